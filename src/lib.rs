//! The Rust core of mnemonica.
//!
//! Rust decides and JavaScript holds the objects: the modules here keep ids, never JavaScript
//! references. Only [`binding`] knows about Node, so everything else runs under `cargo test`.

pub mod binding;
pub mod error;
pub mod hooks;
pub mod name;
pub mod registry;

#[cfg(feature = "runtime")]
pub mod chain;
#[cfg(feature = "runtime")]
pub mod moa;
#[cfg(feature = "runtime")]
pub mod table;
#[cfg(feature = "tactica")]
pub mod tactica;

/// Settings that make a property test repeat exactly.
#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(2026),
        failure_persistence: None,
        ..Default::default()
    }
}
