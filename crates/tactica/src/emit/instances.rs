//! Declares the instance types.
//!
//! A type is its members plus the instance methods. The two are kept apart so that a child can
//! drop a member of its parent without touching the methods, whose results depend on `this`.

use mnemonica_names::Name;
use rustc_hash::FxHashMap;

use crate::helpers::Helper;
use crate::model::{Graph, Node, Property};
use crate::names::{Candidate, TypeNames, array_index, join_path, name_types, property, quote};

/// A graph, with the names, children and members that are derived from it.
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
            registry: node.registry.as_ref().map(|registry| &*registry.name),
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
        // Fields come last, because a field hides a subtype of the same name.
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

    pub fn root_of(&self, index: usize) -> &'g Node {
        &self.graph.nodes[self.lineage(index).last().unwrap_or(index)]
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
            qualified,
            members,
            ..
        } = &self.names[index];
        used.extend(nodes[index].uses.iter().map(String::as_str));
        used.extend(self.children[index].first().map(|_| Helper::Subtype.name()));

        let mut parts = self.inherited(index, used);
        let deleted = self.deleted(index, |_| true);
        let mixins = nodes[index].mixins.iter();
        parts.extend(mixins.map(|mixin| applied(Helper::Without, mixin, &deleted, used)));
        let lines = self.member_lines(index);
        if parts.is_empty() || !lines.is_empty() {
            parts.push(block(lines));
        }
        let methods = self.methods(index, used);
        let mut statements = vec![
            format!("type {members} = {};", parts.join(" & ")),
            format!("export type {main} = {members}{methods};"),
            format!("export type {instance} = {main};"),
        ];
        statements.extend(
            qualified
                .iter()
                .map(|name| format!("export type {name} = {main};")),
        );
        statements.extend(self.pending(index));
        statements.join("\n")
    }

    /// The part of an instance's type that declares the instance methods.
    fn methods(&self, index: usize, used: &mut Vec<&'g str>) -> String {
        let nodes = &self.graph.nodes;
        if nodes[index].is_bare {
            used.push("BareInstance");
            let lacking = self.deleted(index, |is_certain| is_certain);
            if lacking.is_empty() {
                return " & BareInstance".to_owned();
            }
            used.push("Lacking");
            return format!(" & BareInstance & Lacking<{}>", lacking.join(" | "));
        }
        // If an ancestor shows the methods, so must its child, or it would not be assignable to it.
        if !self.lineage(index).any(|it| nodes[it].exposes_methods) {
            return String::new();
        }
        used.push("InstanceResult");
        // `InstanceResult` includes the members. Within an intersection, editors still show our
        // name.
        format!(" & InstanceResult<{}>", self.names[index].members)
    }

    /// The keys that a type deletes, of those whose certainty passes `test`.
    fn deleted(&self, index: usize, test: fn(bool) -> bool) -> Vec<String> {
        let removals = self.graph.nodes[index].removals.iter();
        let chosen = removals.filter(|removal| test(removal.is_certain));
        chosen.flat_map(|removal| keys_of(&removal.name)).collect()
    }

    /// Whether a field is optional, and only TypeScript can tell if the parent has it too.
    fn may_be_inherited(&self, index: usize, field: &Property) -> bool {
        let nodes = &self.graph.nodes;
        let ancestors = || self.lineage(index).skip(1);
        field.optional
            && !field.in_mixin
            && ancestors().any(|it| !nodes[it].mixins.is_empty())
            && ancestors().all(|it| !self.members[it].contains_key(&field.name))
            && nodes[index].removals.iter().all(|it| it.name != field.name)
    }

    fn field_lines(&self, index: usize, test: impl Fn(&Property) -> bool) -> Vec<String> {
        let mut lines = Vec::new();
        for field in self.graph.nodes[index]
            .properties
            .iter()
            .filter(|it| test(it))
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
            lines.push(format!("{};", self.members[index][&field.name]));
        }
        lines
    }

    fn member_lines(&self, index: usize) -> Vec<String> {
        let (nodes, members) = (&self.graph.nodes, &self.members[index]);
        let mut lines = self.field_lines(index, |it| {
            !it.in_mixin && !self.may_be_inherited(index, it)
        });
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

    /// The parent's members, less those that this type deletes or may retype.
    fn inherited(&self, index: usize, used: &mut Vec<&'g str>) -> Vec<String> {
        let nodes = &self.graph.nodes;
        let Some(parent) = nodes[index].parent else {
            return Vec::new();
        };
        let is_unlisted = self.lineage(parent).any(|it| !nodes[it].mixins.is_empty());
        let retyped = self.members[index].iter().filter(|&(name, own)| {
            let inherited = self
                .lineage(parent)
                .find_map(|it| self.members[it].get(name));
            inherited.map_or(is_unlisted, |inherited| inherited != own)
        });
        let mut keys: Vec<String> = retyped
            .flat_map(|(name, _)| keys_of(name))
            .chain(self.deleted(index, |_| true))
            .collect();
        keys.sort();
        keys.dedup();
        keys.extend(
            nodes[index]
                .mixins
                .iter()
                .map(|mixin| format!("{}<{mixin}>", Helper::Keys.name())),
        );
        let members = &self.names[parent].members;
        let mut parts = vec![applied(Helper::Without, members, &keys, used)];
        let mut loose = self.deleted(index, |is_certain| !is_certain);
        loose.retain(|key| {
            !self.members[index]
                .keys()
                .flat_map(|it| keys_of(it))
                .any(|own| own == *key)
        });
        if !loose.is_empty() {
            parts.push(applied(Helper::Optional, members, &loose, used));
        }
        let unsure = self.field_lines(index, |field| self.may_be_inherited(index, field));
        if !unsure.is_empty() {
            parts.push(applied(Helper::Over, members, &[block(unsure)], used));
        }
        parts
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

/// Prints `helper<subject, a | b>`, or just `subject` if `union` is empty.
fn applied(helper: Helper, subject: &str, union: &[String], used: &mut Vec<&str>) -> String {
    if union.is_empty() {
        return subject.to_owned();
    }
    used.push(helper.name());
    format!("{}<{subject}, {}>", helper.name(), union.join(" | "))
}

/// The literal types that a key may have in `keyof`.
fn keys_of(name: &Name) -> impl Iterator<Item = String> {
    std::iter::once(quote(name)).chain(array_index(name))
}

/// Lines between braces.
pub fn block(lines: Vec<String>) -> String {
    if lines.is_empty() {
        return "{}".to_owned();
    }
    format!("{{\n  {}\n}}", lines.join("\n  "))
}
