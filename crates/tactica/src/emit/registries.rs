//! Fills the interfaces through which mnemonica's declarations learn of the types.
//!
//! The default collection has `TypeRegistry`. Any other has the interface that it was created with.
//! Those created without one share `CollectionRegistry`, since TypeScript cannot tell them apart.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Options;
use super::instances::{Layout, block};
use super::preamble::specifier;
use crate::model::Registry;
use crate::names::{constructor_type, quote};

/// `$Constructors` and `$Collections`: the constructors by path, the latter for each collection.
pub fn constructors(layout: &Layout) -> Vec<String> {
    let mut by_collection: IndexMap<Option<&str>, Vec<String>> = [(None, Vec::new())].into();
    for (index, node) in layout.graph.nodes.iter().enumerate() {
        let (path, result) = (quote(&layout.path(index)), layout.result(index));
        let entry = format!("{path}: new (...args: {}) => {result};", node.parameters);
        let entries = by_collection.entry(node.collection.as_deref()).or_default();
        entries.push(entry);
    }
    let (mut statements, mut others) = (Vec::new(), Vec::new());
    for (collection, entries) in by_collection {
        match collection {
            None => statements.push(format!("export interface $Constructors {}", block(entries))),
            Some(label) => others.push(format!("{}: {};", quote(&label.into()), nested(entries))),
        }
    }
    if !others.is_empty() {
        statements.push(format!("export interface $Collections {}", block(others)));
    }
    statements
}

/// The `declare module` statements, and which of [`constructors`] they refer to.
///
/// The files of both modes may be in one program, where an entry must not be declared twice. So
/// with `is_global` the registries inherit their entries.
pub fn augmentations(
    layout: &Layout,
    options: &Options,
    is_global: bool,
) -> (String, Vec<&'static str>) {
    let nodes = &layout.graph.nodes;
    let mut roots: FxHashMap<_, usize> = FxHashMap::default();
    for root in nodes
        .iter()
        .filter(|it| it.parent.is_none() && it.collection.is_some())
    {
        *roots.entry((&root.registry, &root.name)).or_default() += 1;
    }
    let mut default = Vec::new();
    let mut others: BTreeMap<&Option<Registry>, Vec<String>> = BTreeMap::new();
    for (index, node) in nodes.iter().enumerate() {
        let (path, root) = (layout.path(index), layout.root_of(index));
        let entry = format!(
            "{}: {};",
            quote(&path),
            constructor_type(node.collection.as_deref(), &path)
        );
        if node.collection.is_none() {
            default.push(entry);
        // Two roots of one name in one registry cannot be told apart, so neither gets an entry.
        } else if roots.get(&(&root.registry, &root.name)) == Some(&1) {
            others.entry(&root.registry).or_default().push(entry);
        }
    }

    let tables = [
        ("$Constructors", default.is_empty()),
        ("$Collections", others.is_empty()),
    ];
    let used = tables
        .into_iter()
        .filter(|it| !it.1)
        .map(|it| it.0)
        .collect();
    let mut bases = Vec::new();
    let mut filled = |name: &str, entries| {
        if !is_global {
            return format!(
                "interface {name} extends GeneratedRegistry {}",
                nested(entries)
            );
        }
        let base = format!("$Entries{}", bases.len());
        bases.push(format!("interface {base} {}", block(entries)));
        format!("interface {name} extends GeneratedRegistry, {base} {{}}")
    };
    let mut ours = vec![
        filled("TypeRegistry", default),
        "interface GeneratorOutput { isLoaded: true }".to_owned(),
    ];
    let mut statements = Vec::new();
    for (registry, entries) in others {
        match registry {
            None => ours.push(filled("CollectionRegistry", entries)),
            Some(Registry { file, name }) => statements.push(format!(
                "declare module {} {}",
                specifier(file, options),
                block(vec![filled(name, entries)])
            )),
        }
    }
    // Within mnemonica's own block the name needs no import.
    let clause = if statements.is_empty() {
        "{}"
    } else {
        "{ GeneratedRegistry }"
    };
    let head = [
        format!("import type {clause} from 'mnemonica';"),
        format!("declare module 'mnemonica' {}", block(ours)),
    ];
    let all: Vec<String> = head.into_iter().chain(statements).chain(bases).collect();
    (all.join("\n\n"), used)
}

/// A block within a block.
fn nested(lines: Vec<String>) -> String {
    block(lines).replace('\n', "\n  ")
}
