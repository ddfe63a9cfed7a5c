//! Carries a [`Graph`] across the boundary, both ways: the module API lets users edit it.
#![allow(
    missing_docs,
    reason = "each field mirrors the one that `model` documents"
)]

use mnemonica_names::Name;
use napi_derive::napi;

use crate::Position;
use crate::model::{Declaration, Graph, Node, Origin, Place, Property, Registry, Removal};

#[napi(object, js_name = "Graph")]
pub struct JsGraph {
    #[napi(ts_type = "Array<Node>")]
    pub nodes: Vec<JsNode>,
    #[napi(ts_type = "Array<Declaration>")]
    pub declarations: Vec<JsDeclaration>,
}

#[napi(object, js_name = "Node")]
pub struct JsNode {
    #[napi(ts_type = "string")]
    pub name: Name,
    pub parent: Option<u32>,
    pub collection: Option<String>,
    #[napi(ts_type = "[file: string, name: string]")]
    pub registry: Option<(String, String)>,
    #[napi(ts_type = "Array<Property>")]
    pub properties: Vec<JsProperty>,
    pub mixins: Vec<String>,
    #[napi(ts_type = "Array<[name: string, isCertain: boolean]>")]
    pub removals: Vec<(Name, bool)>,
    pub parameters: String,
    pub is_async: bool,
    pub exposes_methods: bool,
    pub is_bare: bool,
    pub uses: Vec<String>,
    pub file: String,
    pub line: u32,
    pub column: u32,
}

#[napi(object, js_name = "Property")]
pub struct JsProperty {
    #[napi(ts_type = "string")]
    pub name: Name,
    #[napi(js_name = "type")]
    pub ty: String,
    pub optional: bool,
    pub readonly: bool,
    pub in_mixin: bool,
    pub docs: Option<String>,
}

/// An import if it has `from`, and otherwise a statement.
#[napi(object, js_name = "Declaration")]
pub struct JsDeclaration {
    pub name: String,
    pub uses: Vec<String>,
    pub code: String,
    pub from: Option<String>,
    #[napi(ts_type = "string")]
    pub export: Option<Name>,
    pub unchecked: bool,
}

fn convert<T>(items: Vec<impl Into<T>>) -> Vec<T> {
    items.into_iter().map(Into::into).collect()
}

impl From<Graph> for JsGraph {
    fn from(graph: Graph) -> Self {
        Self {
            nodes: convert(graph.nodes),
            declarations: convert(graph.declarations),
        }
    }
}

impl From<JsGraph> for Graph {
    fn from(graph: JsGraph) -> Self {
        Self {
            nodes: convert(graph.nodes),
            declarations: convert(graph.declarations),
        }
    }
}

impl From<Node> for JsNode {
    fn from(node: Node) -> Self {
        Self {
            name: node.name,
            parent: node.parent.map(|index| index as u32),
            collection: node.collection,
            properties: convert(node.properties),
            mixins: node.mixins,
            registry: node.registry.map(|it| (it.file, it.name)),
            removals: (node.removals.into_iter())
                .map(|it| (it.name, it.is_certain))
                .collect(),
            is_bare: node.is_bare,
            parameters: node.parameters,
            is_async: node.is_async,
            exposes_methods: node.exposes_methods,
            uses: node.uses,
            file: super::text(&node.place.file),
            line: node.place.position.line,
            column: node.place.position.column,
        }
    }
}

impl From<JsNode> for Node {
    fn from(node: JsNode) -> Self {
        let position = Position {
            line: node.line,
            column: node.column,
        };
        Self {
            place: Place {
                file: node.file.into(),
                position,
            },
            uses: node.uses,
            exposes_methods: node.exposes_methods,
            is_async: node.is_async,
            parameters: node.parameters,
            is_bare: node.is_bare,
            removals: (node.removals.into_iter())
                .map(|(name, is_certain)| Removal { name, is_certain })
                .collect(),
            registry: node.registry.map(|(file, name)| Registry { file, name }),
            mixins: node.mixins,
            properties: convert(node.properties),
            collection: node.collection,
            parent: node.parent.map(|index| index as usize),
            name: node.name,
        }
    }
}

impl From<Property> for JsProperty {
    fn from(property: Property) -> Self {
        Self {
            name: property.name,
            ty: property.ty,
            optional: property.optional,
            readonly: property.readonly,
            in_mixin: property.in_mixin,
            docs: property.docs,
        }
    }
}

impl From<JsProperty> for Property {
    fn from(property: JsProperty) -> Self {
        Self {
            name: property.name,
            ty: property.ty,
            optional: property.optional,
            readonly: property.readonly,
            in_mixin: property.in_mixin,
            docs: property.docs,
        }
    }
}

impl From<Declaration> for JsDeclaration {
    fn from(Declaration { name, origin, uses }: Declaration) -> Self {
        let blank = Self {
            name,
            uses,
            code: String::new(),
            from: None,
            export: None,
            unchecked: false,
        };
        match origin {
            Origin::Code(code) => Self { code, ..blank },
            Origin::Import {
                from,
                export,
                unchecked,
            } => Self {
                from: Some(from),
                export,
                unchecked,
                ..blank
            },
        }
    }
}

impl From<JsDeclaration> for Declaration {
    fn from(
        JsDeclaration {
            name,
            uses,
            code,
            from,
            export,
            unchecked,
        }: JsDeclaration,
    ) -> Self {
        let origin = from.map_or(Origin::Code(code), |from| Origin::Import {
            from,
            export,
            unchecked,
        });
        Self { name, origin, uses }
    }
}
