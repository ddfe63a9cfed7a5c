//! The collections and the types in them.
//!
//! Files run in an order that cannot be known, so a path may be used before its definition is
//! met. A node is therefore made for any path that is mentioned, and is a type only if it ends up
//! with a definition.

use std::collections::BTreeMap;

use mnemonica_names::Name;
use rustc_hash::FxHashMap;

use super::Handler;
use crate::error::Problem;
use crate::names::{Scope, join_path};
use crate::syntax::{Call, Expr, Location};

pub type NodeId = usize;

pub struct Tree<'m> {
    nodes: Vec<Node<'m>>,
    collections: FxHashMap<*const Call, NodeId>,
    labels: Scope,
    guessed_wrong: bool,
}

#[derive(Default)]
pub struct Node<'m> {
    /// A type's name, or a collection's label.
    pub name: Name,
    /// A collection has none.
    pub parent: Option<NodeId>,
    pub collection: NodeId,
    pub depth: usize,
    pub definition: Option<Definition<'m>>,
    /// The call that created a collection.
    pub call: Option<&'m Call>,
    /// The arguments that a collection was created with.
    pub settings: &'m [Expr],
    children: BTreeMap<Name, NodeId>,
    /// Whether a definition of this very path was met, in any round.
    is_claimed: bool,
    was_missed: bool,
}

#[derive(Clone, Copy)]
pub struct Definition<'m> {
    pub at: Location,
    pub handler: Handler<'m>,
    /// The arguments after the handler: options, and members for the prototype.
    pub settings: &'m [Expr],
}

impl<'m> Tree<'m> {
    pub const DEFAULT_COLLECTION: NodeId = 0;

    pub fn new() -> Self {
        Self {
            nodes: vec![Node::default()],
            collections: FxHashMap::default(),
            labels: Scope::default(),
            guessed_wrong: false,
        }
    }

    pub fn node(&self, id: NodeId) -> &Node<'m> {
        &self.nodes[id]
    }

    /// The collection that `call` creates.
    pub fn collection(&mut self, call: &'m Call) -> NodeId {
        *self.collections.entry(call).or_insert_with(|| {
            let label = self
                .labels
                .claim(call.variable.as_deref().unwrap_or("collection"));
            let collection = self.nodes.len();
            let (name, settings) = (label.as_str().into(), &call.arguments);
            self.nodes.push(Node {
                name,
                collection,
                call: Some(call),
                settings,
                ..Node::default()
            });
            collection
        })
    }

    /// The collections besides the default one, in the order in which they were met.
    pub fn created_collections(&self) -> impl Iterator<Item = (NodeId, &'m Call)> {
        (self.nodes.iter().enumerate()).filter_map(|(id, node)| Some((id, node.call?)))
    }

    pub fn child(&mut self, parent: NodeId, name: &Name) -> NodeId {
        let next = self.nodes.len();
        let Node {
            collection,
            depth,
            ref mut children,
            ..
        } = self.nodes[parent];
        let child = *children.entry(name.clone()).or_insert(next);
        if child == next {
            let (name, parent) = (name.clone(), Some(parent));
            self.nodes.push(Node {
                name,
                parent,
                collection,
                depth: depth + 1,
                ..Node::default()
            });
        }
        child
    }

    pub fn descendant(&mut self, start: NodeId, path: &[Name]) -> NodeId {
        path.iter()
            .fold(start, |parent, name| self.child(parent, name))
    }

    /// The dotted path.
    pub fn path(&self, id: NodeId) -> Name {
        let lineage = std::iter::successors(Some(&self.nodes[id]), |node| {
            Some(&self.nodes[node.parent?])
        });
        let names: Vec<&Name> = lineage
            .filter(|node| node.depth > 0)
            .map(|node| &node.name)
            .collect();
        join_path(names.into_iter().rev())
    }

    /// Whether a type is defined anywhere. Until all sites have been seen, "no" is a guess. If a
    /// guess turns out wrong, all sites are evaluated again.
    pub fn exists(&mut self, id: NodeId) -> bool {
        let node = &mut self.nodes[id];
        node.was_missed |= !node.is_claimed;
        node.is_claimed || node.definition.is_some()
    }

    /// Notes that some site defines this type, whatever else exists.
    pub fn claim(&mut self, id: NodeId) {
        let node = &mut self.nodes[id];
        self.guessed_wrong |= node.was_missed && !node.is_claimed;
        node.is_claimed = true;
    }

    pub fn define(&mut self, id: NodeId, definition: Definition<'m>) {
        self.nodes[id].definition = Some(definition);
    }

    pub fn guessed_wrong(&self) -> bool {
        self.guessed_wrong
    }

    pub fn start_round(&mut self) {
        self.guessed_wrong = false;
        for node in &mut self.nodes {
            node.definition = None;
        }
    }

    /// The types whose ancestors are all defined: depth first, by name, the default collection first.
    pub fn types(&self) -> Vec<NodeId> {
        let mut stack: Vec<NodeId> = (0..self.nodes.len())
            .rev()
            .filter(|&id| self.nodes[id].depth == 0)
            .collect();
        let mut types = Vec::new();
        while let Some(id) = stack.pop() {
            let node = &self.nodes[id];
            types.extend(node.definition.map(|_| id));
            let children = node.children.values().rev();
            stack.extend(children.filter(|&&child| self.nodes[child].definition.is_some()));
        }
        types
    }

    /// A problem for each definition whose parent has none.
    pub fn orphans(&self) -> Vec<(Location, Problem)> {
        let orphan = |(id, node): (NodeId, &Node)| {
            let (at, parent) = (node.definition?.at, node.parent?);
            let is_missing = node.depth > 1 && self.nodes[parent].definition.is_none();
            is_missing.then(|| {
                (
                    at,
                    Problem::UndefinedParent {
                        path: self.path(id),
                        parent: self.path(parent),
                    },
                )
            })
        };
        self.nodes.iter().enumerate().filter_map(orphan).collect()
    }
}
