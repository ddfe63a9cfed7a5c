//! The Node-API boundary: converts values and errors, and holds no rules.

mod name;
pub mod panic;

#[cfg(feature = "runtime")]
pub mod moa;

#[cfg(feature = "runtime")]
pub mod chain;
#[cfg(feature = "runtime")]
pub mod error;
#[cfg(feature = "runtime")]
pub mod lineage;
#[cfg(feature = "runtime")]
pub mod realm;
#[cfg(feature = "runtime")]
pub mod registry;
#[cfg(feature = "tactica")]
pub mod tactica;
