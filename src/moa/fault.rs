//! Why a type cannot be resolved.

use crate::name::Name;

/// Why a type cannot be resolved. JavaScript throws the message as a plain `Error`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    /// The named target of an injection is not registered.
    #[error("Type {0} not found")]
    Missing(Name),
    /// An `instance` in the graph of the named type is neither `item` nor `ctor`.
    #[error("Wrong parameter {0}::$di::$current::instance in resolve")]
    Instance(Name),
    /// A `lifestyle` in the graph of the named type is neither `transient` nor `singleton`.
    #[error("Wrong parameter {0}::$di::$current::lifestyle in resolve")]
    Lifestyle(Name),
    /// Each of these types needs the next. The last is the first again.
    #[error("Circular dependency: {}", arrows(.0))]
    Cycle(Vec<Name>),
}

impl Fault {
    /// The cycle that visits `members` in order and returns to the first.
    pub(super) fn cycle<'a>(members: impl Iterator<Item = &'a Name>) -> Self {
        let mut path: Vec<Name> = members.cloned().collect();
        path.extend(path.first().cloned());
        Self::Cycle(path)
    }
}

fn arrows(path: &[Name]) -> String {
    let names: Vec<String> = path.iter().map(Name::to_string).collect();
    names.join(" -> ")
}
