//! Moa's registry: which types and mixins exist, how types are wired, and how to build them.
//!
//! - An **entry** is one key of a type's `$di`. It holds a literal or an **injection**, which
//!   asks for an instance or the constructor of a **target** type. The type that declares an
//!   entry is its **owner**.
//! - A type's **wiring** is its normalised `$di`.
//! - A **plan** says how to satisfy one injection, with one **routine** per type to be built.

mod cycles;
mod fault;
mod injection;
mod plan;
mod registry;
mod validate;
mod wiring;

#[cfg(test)]
mod fixture;

pub use fault::Fault;
pub use injection::{Injection, Instance, Lifestyle, Sharing};
pub use plan::{Plan, Routine, Source, Step};
pub use registry::Registry;
pub use validate::{Finding, Problem};
pub use wiring::{Entry, Section, Value, Wiring, WrittenEntry};
