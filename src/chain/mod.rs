//! The algorithms that read an instance and its prototype chain.
//!
//! Each decides and leaves the bulk copying to JavaScript, where it is several times cheaper.

pub mod fields;
pub mod merge;
pub mod structure;

#[cfg(test)]
mod model;

use crate::error::Error;
use crate::name::Name;

/// The most steps that one chain may have.
pub const MAX_DEPTH: usize = 10_000;

/// JavaScript values as the algorithms see them. Any call may run user code, and so may fail.
pub trait Values {
    /// A value, valid for the length of the algorithm.
    type Value: Copy;
    /// What user code threw, or a refusal of ours.
    type Failure: From<Error>;

    /// Whether `value` can have properties: an object or a function.
    fn is_object(&self, value: Self::Value) -> Result<bool, Self::Failure>;
    /// Whether `value` is an array.
    fn is_list(&self, value: Self::Value) -> Result<bool, Self::Failure>;
    /// The elements of an array.
    fn elements(&self, list: Self::Value) -> Result<Vec<Self::Value>, Self::Failure>;
    /// A new array.
    fn list_of(&self, elements: &[Self::Value]) -> Result<Self::Value, Self::Failure>;
    /// An array of the enumerable string keys of `object` and its prototypes, nearest first.
    fn visible_keys(&self, object: Self::Value) -> Result<Self::Value, Self::Failure>;
}

/// Prototype chains as the algorithms see them. Any call may run user code, and so may fail.
pub trait Chains {
    /// An object, valid for the length of the algorithm.
    type Object: Copy;
    /// What user code threw, or a refusal of ours.
    type Failure: From<Error>;

    /// The prototype of `object`, unless that is `null`.
    fn prototype_of(&self, object: Self::Object) -> Result<Option<Self::Object>, Self::Failure>;
    /// The name of the constructor that `object` has or inherits; empty if there is none.
    fn constructor_name(&self, object: Self::Object) -> Result<Name, Self::Failure>;
}
