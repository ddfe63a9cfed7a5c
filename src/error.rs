//! Every way in which the registry, the hooks and the chain algorithms refuse a request.

use thiserror::Error;

use crate::name::Name;
use crate::registry::path::NameError;

/// The result of an operation that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a request was refused. In the message that users see, this text follows the title of the
/// [public class](Self::class).
///
/// Programs match on the original library's messages, so its wording is kept where it has one.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
pub enum Error {
    /// A type cannot have this name.
    #[error(transparent)]
    BadName(#[from] NameError),
    /// A path to look up is empty or ends in a separator.
    #[error("arg : type nested path has no path")]
    EmptyPath,
    /// A definition's path runs through a type that does not exist.
    #[error("parent {0} definition is not yet exists!")]
    MissingParent(Name),
    /// The name is taken.
    #[error("{0}")]
    AlreadyDeclared(Name),
    /// A hook was registered for something that is not a phase.
    #[error("")]
    UnknownPhase,
    /// `parse` was given one of the prototypes between two instances.
    #[error("have to use \"instance\" itself: '{0}' vs '{1}'")]
    NotTheInstance(Name, Name),
    /// The named argument of `merge` is a primitive.
    #[error("{0} should be an object")]
    MergeOperand(&'static str),
    /// The first argument of `merge` is an object that no type made.
    #[error("A should have A.fork()")]
    NotForkable,
    /// The arguments to construct with are gone.
    #[error("the arguments that made this {0} were not saved, so pass new ones")]
    ArgumentsNotSaved(Name),
    /// A chain of prototypes is longer than any that instances can form.
    #[error("the prototype chain has more than {0} objects")]
    EndlessChain(usize),
    /// A lineage cannot be drawn or built.
    #[error(transparent)]
    Lineage(#[from] crate::chain::lineage::Fault),
}

impl Error {
    /// The name of the class in the package's `errors` export that users receive.
    pub fn class(&self) -> &'static str {
        match self {
            Self::BadName(_) | Self::EmptyPath | Self::MissingParent(_) => "WRONG_TYPE_DEFINITION",
            Self::AlreadyDeclared(_) => "ALREADY_DECLARED",
            Self::UnknownPhase => "WRONG_HOOK_TYPE",
            Self::NotTheInstance(..)
            | Self::MergeOperand(_)
            | Self::NotForkable
            | Self::ArgumentsNotSaved(_)
            | Self::EndlessChain(_)
            | Self::Lineage(_) => "WRONG_ARGUMENTS_USED",
        }
    }
}
