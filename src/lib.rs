//! The Rust core of mnemonica.
//!
//! Rust decides and JavaScript holds the objects: the modules here keep ids, never JavaScript
//! references. Only [`binding`] knows about Node, so everything else runs under `cargo test`.

pub mod binding;

#[cfg(feature = "runtime")]
pub mod moa;
#[cfg(feature = "runtime")]
pub mod name;
#[cfg(feature = "runtime")]
pub mod table;
