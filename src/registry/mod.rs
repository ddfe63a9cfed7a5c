//! The type registry: one [`Registry`] for each collection, and one for each namespace.

mod strict_chain;

use std::collections::HashMap;

pub use mnemonica_names::{options, path};

use self::options::{Options, Overrides};
use self::path::{NameError, Path};
pub use self::strict_chain::{Misfit, ParentType};
use crate::error::{Error, Result};
use crate::hooks::Hooks;
use crate::name::Name;

/// A node of the trie: a type, or at [`ROOT`] the collection itself.
pub type NodeId = u32;

/// The collection or namespace that owns the registry.
pub const ROOT: NodeId = 0;

struct Node {
    name: Name,
    parent: NodeId,
    children: HashMap<Name, NodeId>,
    options: Options,
    hooks: Hooks,
}

/// Where a definition's path leads.
#[derive(Debug, PartialEq, Eq)]
pub struct Place {
    /// The node that holds, or is to hold, the type.
    pub parent: NodeId,
    /// The last name of the path.
    pub name: Name,
    /// The type that has this name already.
    pub occupant: Option<NodeId>,
}

/// A trie of types, with the options and hooks of each.
///
/// Nodes sit in one vector and are never reused: an id stays valid for as long as the registry
/// lives, and dropping a deep trie does not recurse.
pub struct Registry {
    nodes: Vec<Node>,
}

impl Registry {
    /// A registry without types.
    pub fn new(options: Options) -> Self {
        let mut registry = Self { nodes: Vec::new() };
        registry.add_node(Name::default(), ROOT, options);
        registry
    }

    /// Follows a definition's `path` from `from`; every name but the last must exist.
    pub fn locate(&self, from: NodeId, path: &Name) -> Result<Place> {
        let (parents, name) = Path::new(path).split_last();
        if name.is_empty() {
            return Err(NameError::Empty.into());
        }
        let parent = self
            .descend(from, parents)
            .map_err(|missing| Error::MissingParent(missing.into()))?;
        let (parent, name) = self.enter_subscripts(parent, name);
        let occupant = self.node(parent).children.get(name).copied();
        Ok(Place {
            parent,
            name: name.into(),
            occupant,
        })
    }

    /// Adds a type. It takes its collection's options as they are now, not its parent type's.
    pub fn define(&mut self, parent: NodeId, name: Name, overrides: Overrides) -> Result<NodeId> {
        path::check_name(&name)?;
        if self.node(parent).children.contains_key(&name) {
            return Err(Error::AlreadyDeclared(name));
        }
        let options = self.options(ROOT).with(overrides.for_type());
        let id = self.add_node(name.clone(), parent, options);
        self.node_mut(parent).children.insert(name, id);
        Ok(id)
    }

    /// Frees a name. Code that still holds the type can use it, with its subtypes, options and
    /// hooks.
    pub fn forget(&mut self, parent: NodeId, name: &Name) -> bool {
        self.node_mut(parent).children.remove(name).is_some()
    }

    /// Finds the type at `path` below `from` or, failing that, below the collection.
    pub fn lookup(&self, from: NodeId, path: &Name) -> Result<Option<NodeId>> {
        let path = Path::new(path);
        if path.is_unfinished() {
            return Err(Error::EmptyPath);
        }
        if path.segments().next().is_none() {
            return Ok(None);
        }
        Ok(self
            .descend(from, path)
            .or_else(|_| self.descend(ROOT, path))
            .ok())
    }

    /// The name of a type.
    pub fn name(&self, id: NodeId) -> &Name {
        &self.node(id).name
    }

    /// The options of a node.
    pub fn options(&self, id: NodeId) -> Options {
        self.node(id).options
    }

    /// Changes the options of a node, and of no type that exists below it.
    pub fn configure(&mut self, id: NodeId, overrides: Overrides) -> Options {
        let options = &mut self.node_mut(id).options;
        *options = options.with(if id == ROOT {
            overrides
        } else {
            overrides.for_type()
        });
        *options
    }

    /// The hooks of a node.
    pub fn hooks(&self, id: NodeId) -> &Hooks {
        &self.node(id).hooks
    }

    /// The hooks of a node, to change.
    pub fn hooks_mut(&mut self, id: NodeId) -> &mut Hooks {
        &mut self.node_mut(id).hooks
    }

    /// The node at the end of `path`, or the first name on the way that does not exist.
    fn descend<'a>(&self, from: NodeId, path: Path<'a>) -> std::result::Result<NodeId, &'a [u16]> {
        path.segments().try_fold(from, |id, segment| {
            let (parent, name) = self.enter_subscripts(id, segment);
            self.child(parent, name).ok_or(name)
        })
    }

    /// Reads `Shelf[Book]` as the name `Book` below `Shelf`. Brackets may also be part of a name,
    /// so the segment is not split if a type is called `Shelf[Book]`, or if there is no `Shelf`.
    fn enter_subscripts<'a>(&self, from: NodeId, segment: &'a [u16]) -> (NodeId, &'a [u16]) {
        let mut names = Vec::new();
        let mut head = segment;
        while let Some((before, name)) = path::split_subscript(head)
            && self.child(from, head).is_none()
        {
            names.push(name);
            head = before;
        }
        names.extend((!head.is_empty()).then_some(head));
        let entered = names.split_first().and_then(|(&last, parents)| {
            let mut outermost_first = parents.iter().rev();
            Some((
                outermost_first.try_fold(from, |id, name| self.child(id, name))?,
                last,
            ))
        });
        entered.unwrap_or((from, segment))
    }

    fn child(&self, parent: NodeId, name: &[u16]) -> Option<NodeId> {
        let children = &self.node(parent).children;
        let unspaced = || children.get(&*path::without_spaces(name)?);
        children.get(name).or_else(unspaced).copied()
    }

    fn add_node(&mut self, name: Name, parent: NodeId, options: Options) -> NodeId {
        let id = NodeId::try_from(self.nodes.len()).expect("memory runs out long before ids do");
        self.nodes.push(Node {
            name,
            parent,
            children: HashMap::new(),
            options,
            hooks: Hooks::default(),
        });
        id
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    fn node_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id as usize]
    }
}

#[cfg(test)]
mod tests;
