//! The Node-API boundary: converts values and errors, and holds no rules.

pub mod chain;
pub mod error;
pub mod lineage;
pub mod merge;
pub mod moa;
pub mod panic;
pub mod realm;
pub mod registry;
pub mod source;

#[cfg(target_family = "wasm")]
mod wasm;
