//! What the source of a function says about it. Each answer is worked out from tokens.
//!
//! This is a scanner, not a parser: a parser would be most of the addon's size, for questions that
//! need no syntax tree.

pub mod factory;
pub mod function;
mod own_this;
pub mod private_state;
mod tokens;
