//! The JSON files from which other tools draw a project's types, in format 1.2 of the contract that
//! mnemonica's generators share. Equal sources give equal bytes, so there is no `generatedAt`.

use std::path::Path;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde::de::IgnoredAny;

use crate::link::{Body, Linker, NodeId, Tree};
use crate::model::{Graph, Node, Place};

/// Each file, and the key under which it has its content.
pub const FILES: [(&str, &str); 3] = [
    ("hierarchy.json", "roots"),
    ("definitions.json", "definitions"),
    ("collections.json", "collections"),
];

const VERSION: &str = "1.2";

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Definition {
    #[serde(skip)]
    full_path: String,
    #[serde(skip)]
    children: Vec<usize>,
    name: String,
    location: String,
    kind: &'static str,
    parent: Option<String>,
    strict_chain: bool,
    block_errors: bool,
    fields: Vec<Field>,
}

#[derive(Serialize)]
struct Field {
    name: String,
    r#type: String,
    optional: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Branch<'d> {
    name: &'d str,
    full_path: &'d str,
    location: &'d str,
    children: Vec<Self>,
}

#[derive(Serialize)]
struct Collection {
    id: Option<String>,
    name: String,
    location: Option<String>,
    language: &'static str,
}

/// The name and content of each file. `graph` describes the linker's types, and locations start
/// at `root`.
pub fn files(linker: &mut Linker, graph: &Graph, root: &Path) -> Vec<(&'static str, String)> {
    let collections = collections(linker, root);
    let definitions = definitions(linker, graph, &collections, root);
    let roots = definitions.iter().filter(|it| it.parent.is_none());
    let roots: Vec<_> = roots.map(|root| branch(root, &definitions)).collect();
    let by_path: IndexMap<_, _> = definitions.iter().map(|it| (&it.full_path, it)).collect();
    let collections: Vec<_> = collections.into_iter().map(|(_, it)| it).collect();
    vec![
        document(FILES[0], roots),
        document(FILES[1], by_path),
        document(FILES[2], collections),
    ]
}

/// Whether this is the text of such a file, in any version and from any generator.
pub fn is_report(text: &str) -> bool {
    // Skipped values are not subject to the parser's limit on depth, which a hierarchy may pass.
    let mut document: FxHashMap<String, IgnoredAny> =
        serde_json::from_str(text).unwrap_or_default();
    document.remove("generatedAt");
    document.len() == 2
        && document.contains_key("version")
        && FILES.iter().any(|(_, key)| document.contains_key(*key))
}

fn collections(linker: &Linker, root: &Path) -> Vec<(NodeId, Collection)> {
    let describe = |id, name: &str, location| Collection {
        id,
        name: name.to_owned(),
        location,
        language: "typescript",
    };
    let default = (
        Tree::DEFAULT_COLLECTION,
        describe(None, "defaultTypes", None),
    );
    let mut created: Vec<_> = linker.tree.created_collections().collect();
    created.sort_by_cached_key(|(_, call)| linker.place(call.at));
    let created = (created.into_iter().zip(1..)).map(|((node, call), number)| {
        let id = format!("collection_{number}");
        let name = call.variable.as_deref().unwrap_or(&id);
        let location = location(&linker.place(call.at), root);
        (node, describe(Some(id.clone()), name, Some(location)))
    });
    std::iter::once(default).chain(created).collect()
}

/// Each parent comes before its children.
fn definitions(
    linker: &mut Linker,
    graph: &Graph,
    collections: &[(NodeId, Collection)],
    root: &Path,
) -> Vec<Definition> {
    let ids: FxHashMap<_, _> = collections
        .iter()
        .map(|(node, it)| (*node, &it.id))
        .collect();
    let mut indexes = FxHashMap::default();
    let mut definitions: Vec<Definition> = Vec::new();
    for id in linker.tree.types() {
        let node = linker.tree.node(id);
        let Some(definition) = node.definition else {
            continue;
        };
        let (name, index) = (node.name.to_string(), definitions.len());
        indexes.insert(id, index);
        let parent = node
            .parent
            .and_then(|parent| indexes.get(&parent))
            .map(|&parent| {
                definitions[parent].children.push(index);
                definitions[parent].full_path.clone()
            });
        let is_decorated =
            matches!(definition.handler.body, Body::Class(class) if class.at == definition.at);
        definitions.push(Definition {
            full_path: match (&parent, ids[&node.collection]) {
                (Some(parent), _) => format!("{parent}.{name}"),
                (None, Some(collection)) => format!("{collection}::{name}"),
                (None, None) => name.clone(),
            },
            children: Vec::new(),
            name,
            location: location(&linker.place(definition.at), root),
            kind: if is_decorated { "decorate" } else { "define" },
            parent,
            strict_chain: linker.switch(id, "strictChain").unwrap_or(true),
            block_errors: linker.switch(id, "blockErrors").unwrap_or(true),
            fields: fields(&graph.nodes[index]),
        });
    }
    definitions
}

/// The fields that a type adds or retypes. The contract allows no empty name.
fn fields(node: &Node) -> Vec<Field> {
    let named = node.properties.iter().filter(|it| !it.name.is(""));
    named
        .map(|it| Field {
            name: it.name.to_string(),
            r#type: it.ty.clone(),
            optional: it.optional,
        })
        .collect()
}

fn branch<'d>(definition: &'d Definition, all: &'d [Definition]) -> Branch<'d> {
    let children = definition.children.iter();
    Branch {
        name: &definition.name,
        full_path: &definition.full_path,
        location: &definition.location,
        children: children.map(|&child| branch(&all[child], all)).collect(),
    }
}

/// Relative even outside the project, so that it is the same in every checkout.
fn location(Place { file, position }: &Place, root: &Path) -> String {
    let shared = root
        .ancestors()
        .enumerate()
        .find_map(|(ups, folder)| Some((ups, file.strip_prefix(folder).ok()?)));
    let (ups, rest) = shared.unwrap_or((0, file));
    let rest = rest
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/");
    format!(
        "{}{rest}:{}:{}",
        "../".repeat(ups),
        position.line,
        position.column
    )
}

fn document((file, key): (&'static str, &str), content: impl Serialize) -> (&'static str, String) {
    #[derive(Serialize)]
    struct Document<Content> {
        version: &'static str,
        #[serde(flatten)]
        content: Content,
    }
    let document = Document {
        version: VERSION,
        content: IndexMap::from([(key, content)]),
    };
    let text = serde_json::to_string_pretty(&document).expect("every key is a string");
    (file, text + "\n")
}
