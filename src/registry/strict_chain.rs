//! Which parents a type may be built on.

use thiserror::Error;

use super::options::Switch;
use super::path::MNEMONICA;
use super::{NodeId, ROOT, Registry};
use crate::name::Name;

/// The type of the step that another is built on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ParentType {
    /// There is no such step: the new one is a root.
    None,
    /// A type of the same collection.
    Own(NodeId),
    /// A type of another collection, by its name.
    Other(Name),
}

/// A parent that `strictChain` does not allow.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
#[error(
    "should inherit from {expected} but made on {}{actual}",
    if expected == actual { "another " } else { "" }
)]
pub struct Misfit {
    expected: Name,
    actual: Name,
}

impl Registry {
    /// Under `strictChain`, a subtype needs an instance of the very type that it was defined on.
    pub fn misfit(&self, node: NodeId, parent: &ParentType) -> Option<Misfit> {
        let expected = self.node(node).parent;
        if expected == ROOT || !self.options(node).has(Switch::StrictChain) {
            return None;
        }
        let actual = match parent {
            ParentType::Own(actual) if *actual == expected => return None,
            ParentType::Own(actual) => self.name(*actual).clone(),
            ParentType::Other(name) => name.clone(),
            ParentType::None => MNEMONICA.into(),
        };
        Some(Misfit {
            expected: self.name(expected).clone(),
            actual,
        })
    }
}
