//! The names on which the runtime and the type generator must agree: those of types, the paths
//! that they form, and those of options.

pub mod name;
pub mod options;
pub mod path;

mod binding;

pub use name::Name;
pub use path::NameError;
