//! What `merge` and `fork` build: the source's type again, on a parent, from some arguments.

use crate::error::{Error, Result};
use crate::name::Name;

/// What an argument of `merge` or `fork` is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    /// Not an object.
    Primitive,
    /// An object that no type made.
    Foreign,
    /// An instance that remembers its arguments.
    Instance,
    /// An instance whose arguments were not saved.
    InstanceWithoutArguments,
}

/// Where the arguments of the new instance come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arguments {
    /// The caller's.
    Given,
    /// Those that made the source.
    Remembered,
}

/// Checks that `source` can be made again on `target`, and chooses the arguments.
pub fn merge(source: Operand, target: Operand, given: usize, type_name: Name) -> Result<Arguments> {
    match (source, target) {
        (Operand::Primitive, _) => Err(Error::MergeOperand("A")),
        (_, Operand::Primitive) => Err(Error::MergeOperand("B")),
        (Operand::Foreign, _) => Err(Error::NotForkable),
        _ if given > 0 => Ok(Arguments::Given),
        (Operand::Instance, _) => Ok(Arguments::Remembered),
        (Operand::InstanceWithoutArguments, _) => Err(Error::ArgumentsNotSaved(type_name)),
    }
}

#[cfg(test)]
mod tests {
    use super::Operand::{Foreign, Instance, InstanceWithoutArguments, Primitive};
    use super::*;

    #[test]
    fn chooses_arguments_or_names_the_fault() {
        for (source, target, given, expected) in [
            (Instance, Instance, 0, Ok(Arguments::Remembered)),
            (Instance, Foreign, 2, Ok(Arguments::Given)),
            (InstanceWithoutArguments, Instance, 1, Ok(Arguments::Given)),
            (
                InstanceWithoutArguments,
                Instance,
                0,
                Err(Error::ArgumentsNotSaved("T".into())),
            ),
            (Primitive, Primitive, 0, Err(Error::MergeOperand("A"))),
            (Foreign, Primitive, 0, Err(Error::MergeOperand("B"))),
            (Foreign, Instance, 1, Err(Error::NotForkable)),
        ] {
            assert_eq!(merge(source, target, given, "T".into()), expected);
        }
    }
}
