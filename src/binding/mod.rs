//! The Node-API boundary: converts values and errors, and holds no rules.

pub mod panic;

#[cfg(feature = "runtime")]
pub mod moa;
#[cfg(feature = "runtime")]
mod name;
