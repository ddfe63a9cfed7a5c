//! Lineage: who set a field, what a family of instances looks like, and whether and in which order
//! a snapshot can be built.
//!
//! Steps are known here by their positions in a list. Their values stay in JavaScript.

pub mod explain;
pub mod graph;
pub mod outline;
pub mod walk;

use thiserror::Error;

use super::MAX_DEPTH;
use crate::name::Name;

/// Why a lineage cannot be drawn or built. Types are named by their paths.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
pub enum Fault {
    /// `graph` was asked for a language that it does not write.
    #[error("the format of a graph should be 'mermaid' or 'dot', not '{0}'")]
    UnknownLanguage(Name),
    /// Following the parents from a step leads back to it.
    #[error("the snapshot has a cycle: [ {0} ] at steps[{1}] is its own ancestor")]
    OwnAncestor(Name, usize),
    /// A chain is longer than any that instances can form.
    #[error(
        "the snapshot is too deep: [ {0} ] at steps[{1}] passes the limit of {MAX_DEPTH} steps in one chain"
    )]
    TooDeep(Name, usize),
    /// A step stands where `strictChain` would not let it be constructed.
    #[error("[ {0} ] at steps[{1}] of the snapshot should inherit from {2}")]
    WrongParent(Name, usize, Name),
    /// A step that has to be replayed has no arguments.
    #[error(
        "[ {0} ] cannot be replayed: its arguments were not saved; take the snapshot with {{ args: true }}"
    )]
    NoArguments(Name),
    /// A step could be constructed only after itself.
    #[error(
        "[ {0} ] cannot be replayed: its arguments form a cycle, by holding it or an instance that is made from it"
    )]
    NeedsItself(Name),
}
