//! The algorithms that read an instance and its prototype chain.
//!
//! Each decides and leaves the bulk copying to JavaScript, where it is several times cheaper.

pub mod fields;
pub mod lineage;
pub mod merge;
pub mod structure;

#[cfg(test)]
mod model;

use crate::error::Error;
use crate::name::Name;

/// The most steps that one chain may have.
pub const MAX_DEPTH: usize = 10_000;

/// Each step adds three prototypes, and the rest is room for the root's own chain. Only a Proxy can
/// produce a longer chain.
pub const MAX_PROTOTYPES: usize = 4 * MAX_DEPTH;

/// Arrays as the algorithms see them. Reading one may run user code, and so may fail.
pub trait Lists {
    /// Any JavaScript value, valid for the length of the algorithm.
    type Value: Copy;
    /// What user code threw.
    type Failure;

    /// The elements of `value`, if it is an array.
    fn elements(&self, value: Self::Value) -> Result<Option<Vec<Self::Value>>, Self::Failure>;
}

/// Prototype chains as the algorithms see them. Any call may run user code, and so may fail.
pub trait Chains {
    /// An object, valid for the length of the algorithm.
    type Object: Copy;
    /// What user code threw, or one of our own errors.
    type Failure: From<Error>;

    /// The prototype of `object`, unless that is `null`.
    fn prototype_of(&self, object: Self::Object) -> Result<Option<Self::Object>, Self::Failure>;
    /// The instance that `object` was built on. `None` for a root, and for any other object.
    fn parent_of(&self, object: Self::Object) -> Result<Option<Self::Object>, Self::Failure>;
    /// The name of the constructor that `object` has or inherits; empty if there is none.
    fn constructor_name(&self, object: Self::Object) -> Result<Name, Self::Failure>;
}
