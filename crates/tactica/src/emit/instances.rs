//! Declares the instance types.
//!
//! A type is its members plus the instance methods. The two are kept apart so that a child can
//! drop a member of its parent without touching the methods, whose results depend on `this`.

use mnemonica_names::Name;
use rustc_hash::FxHashMap;

use crate::helpers::Helper;
use crate::model::{Graph, Node};
use crate::names::{Candidate, TypeNames, array_index, join_path, name_types, property, quote};

/// A graph with all that follows from its shape.
pub struct Layout<'g> {
    pub graph: &'g Graph,
    pub names: Vec<TypeNames>,
    pub children: Vec<Vec<usize>>,
    /// For each type, its own members as they are printed.
    members: Vec<FxHashMap<&'g Name, String>>,
    promise: &'static str,
}

impl<'g> Layout<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let candidate = |node: &'g Node| Candidate {
            name: &node.name,
            parent: node.parent,
            collection: node.collection.as_deref(),
        };
        let (names, scope) = name_types(&graph.nodes.iter().map(candidate).collect::<Vec<_>>());
        let mut children = vec![Vec::new(); graph.nodes.len()];
        for (index, node) in graph.nodes.iter().enumerate() {
            node.parent
                .into_iter()
                .for_each(|parent| children[parent].push(index));
        }
        let promise = if scope.has("Promise") {
            "globalThis.Promise"
        } else {
            "Promise"
        };
        let mut layout = Self {
            graph,
            names,
            children,
            members: Vec::new(),
            promise,
        };
        layout.members = (0..graph.nodes.len())
            .map(|index| layout.own_members(index))
            .collect();
        layout
    }

    fn own_members(&self, index: usize) -> FxHashMap<&'g Name, String> {
        let nodes = &self.graph.nodes;
        let subtypes = (self.children[index].iter())
            .map(|&child| (&nodes[child].name, self.subtype(child, self.result(child))));
        // These come last because data wins over a subtype of its name.
        let fields = (nodes[index].properties.iter()).map(|field| {
            (
                &field.name,
                property(&field.name, &field.ty, field.optional, field.readonly),
            )
        });
        subtypes.chain(fields).collect()
    }

    fn subtype(&self, index: usize, result: &str) -> String {
        let Node {
            name, parameters, ..
        } = &self.graph.nodes[index];
        property(
            name,
            &format!("{}<{parameters}, {result}>", Helper::Subtype.name()),
            false,
            false,
        )
    }

    /// What the type's constructor gives.
    pub fn result(&self, index: usize) -> &str {
        let names = &self.names[index];
        if self.graph.nodes[index].is_async {
            &names.pending
        } else {
            &names.main
        }
    }

    /// The type itself, then its ancestors.
    fn lineage(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&index| self.graph.nodes[index].parent)
    }

    pub fn path(&self, index: usize) -> Name {
        let names: Vec<&Name> = self
            .lineage(index)
            .map(|it| &self.graph.nodes[it].name)
            .collect();
        join_path(names.into_iter().rev())
    }

    /// The statements for one type. The names that they need are added to `used`.
    pub fn declare(&self, index: usize, used: &mut Vec<&'g str>) -> String {
        let nodes = &self.graph.nodes;
        let TypeNames {
            main,
            instance,
            members,
            ..
        } = &self.names[index];
        used.extend(nodes[index].uses.iter().map(String::as_str));
        used.extend(self.children[index].first().map(|_| Helper::Subtype.name()));

        let mut parts: Vec<String> = self.inherited(index, used).into_iter().collect();
        parts.extend(nodes[index].mixins.iter().cloned());
        let lines = self.member_lines(index);
        if parts.is_empty() || !lines.is_empty() {
            parts.push(block(lines));
        }
        // Once an ancestor shows the methods, hiding them would make its child a stranger to it.
        let methods = if self.lineage(index).any(|it| nodes[it].exposes_methods) {
            used.push("InstanceResult");
            // The result includes the members, but as a part of an intersection it keeps our name.
            format!(" & InstanceResult<{members}>")
        } else {
            String::new()
        };
        let mut statements = vec![
            format!("type {members} = {};", parts.join(" & ")),
            format!("export type {main} = {members}{methods};"),
            format!("export type {instance} = {main};"),
        ];
        statements.extend(self.pending(index));
        statements.join("\n")
    }

    fn member_lines(&self, index: usize) -> Vec<String> {
        let (nodes, members) = (&self.graph.nodes, &self.members[index]);
        let mut lines = Vec::new();
        for field in nodes[index]
            .properties
            .iter()
            .filter(|field| !field.in_mixin)
        {
            let docs = field
                .docs
                .iter()
                .flat_map(|docs| docs.lines().map(str::trim));
            lines.extend(docs.map(|line| {
                if line.starts_with('*') {
                    format!(" {line}")
                } else {
                    line.to_owned()
                }
            }));
            lines.push(format!("{};", members[&field.name]));
        }
        let subtypes = self.children[index].iter().map(|&child| &nodes[child].name);
        let shown = subtypes.filter(|&name| {
            nodes[index]
                .properties
                .iter()
                .all(|field| field.name != *name)
        });
        lines.extend(shown.map(|name| format!("{};", members[name])));
        lines
    }

    /// The parent's members, less those that this type may retype.
    fn inherited(&self, index: usize, used: &mut Vec<&'g str>) -> Option<String> {
        let nodes = &self.graph.nodes;
        let parent = nodes[index].parent?;
        let is_unlisted = self.lineage(parent).any(|it| !nodes[it].mixins.is_empty());
        let retyped = self.members[index].iter().filter(|&(name, own)| {
            let inherited = self
                .lineage(parent)
                .find_map(|it| self.members[it].get(name));
            inherited.map_or(is_unlisted, |inherited| inherited != own)
        });
        let mut keys: Vec<String> = retyped
            .flat_map(|(name, _)| std::iter::once(quote(name)).chain(array_index(name)))
            .collect();
        keys.sort();
        keys.extend(
            nodes[index]
                .mixins
                .iter()
                .map(|mixin| format!("{}<{mixin}>", Helper::Keys.name())),
        );
        let members = &self.names[parent].members;
        if keys.is_empty() {
            return Some(members.clone());
        }
        used.push(Helper::Without.name());
        Some(format!(
            "{}<{members}, {}>",
            Helper::Without.name(),
            keys.join(" | ")
        ))
    }

    /// From an async type down, a construction gives a promise that offers the subtypes.
    fn pending(&self, index: usize) -> Option<String> {
        let nodes = &self.graph.nodes;
        self.lineage(index).find(|&it| nodes[it].is_async)?;
        let TypeNames { main, pending, .. } = &self.names[index];
        let next: Vec<String> = (self.children[index].iter())
            .map(|&child| self.subtype(child, &self.names[child].pending) + ";")
            .collect();
        let next = if next.is_empty() {
            String::new()
        } else {
            format!(" & {}", block(next))
        };
        Some(format!(
            "export type {pending} = {}<{main}>{next};",
            self.promise
        ))
    }
}

/// Lines between braces.
pub fn block(lines: Vec<String>) -> String {
    if lines.is_empty() {
        return "{}".to_owned();
    }
    format!("{{\n  {}\n}}", lines.join("\n  "))
}
