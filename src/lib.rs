//! The Rust core of mnemonica.
//!
//! Rust decides and JavaScript holds the objects: the modules here keep ids, never JavaScript
//! references. Only [`binding`] knows about Node, so everything else runs under `cargo test`.

pub mod binding;
pub mod chain;
pub mod error;
pub mod hooks;
pub mod moa;
pub mod registry;
pub mod source;
pub mod table;

pub use mnemonica_names::name;
