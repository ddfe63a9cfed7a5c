//! What stops a run, and what is reported while the run goes on.

use std::io;
use std::path::PathBuf;

use mnemonica_names::{Name, NameError};

use super::limits::{MAX_FILE_BYTES, MAX_NESTING, MAX_TYPE_DEPTH};

/// A failure after which nothing can be generated.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A tsconfig file, or one that it extends or refers to, is missing or malformed.
    #[error("cannot load {}: {reason}", path.display())]
    Config {
        /// The file whose loading failed.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// A file pattern is malformed.
    #[error(transparent)]
    Pattern(#[from] globset::Error),
    /// A folder that was to be read as a type tree is not there.
    #[error("the type tree {} is not a folder", .0.display())]
    NoTree(PathBuf),
    /// The system refused a thread.
    #[error("cannot start a thread: {0}")]
    Thread(#[from] io::Error),
}

/// A fault in one file or one definition. Everything else is still generated.
#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("cannot read the file: {0}")]
    Unreadable(#[from] io::Error),
    #[error("the folder is skipped: {0}")]
    UnreadableFolder(io::Error),
    #[error("the file is skipped: it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("the file is skipped: it is nested deeper than the limit of {MAX_NESTING} levels")]
    TooDeep,
    #[error("the file is skipped: the system refused the stack to parse it on: {0}")]
    NoStack(io::Error),
    #[error("syntax error: the file is neither UTF-8 nor UTF-16; save it as one of those")]
    Encoding,
    #[error("some text is misread: the file is neither UTF-8 nor UTF-16; save it as one of those")]
    Garbled,
    #[error("the file is taken for empty, as the compiler takes it: {0}")]
    BadManifest(serde_json::Error),
    #[error("{0} is ignored: {1:?} is not one of its values")]
    UnknownValue(String, String),
    #[error("syntax error: {0}")]
    Syntax(String),
    #[error("the type's name is computed; write it as a string literal or hold it in a const")]
    ComputedName,
    #[error("cannot tell the type's name: the constructor has none, or is out of sight")]
    Unnamed,
    #[error("{0:?} is not a type name: {1}")]
    BadName(Name, NameError),
    #[error("cannot resolve the parent of {0:?}; import it from the file that defines it")]
    UnknownParent(Name),
    #[error("cannot resolve the parent of {path:?}: {parent:?} is not defined in this project")]
    UndefinedParent { path: Name, parent: Name },
    #[error("cannot see the constructor of {0:?}, so its fields and arguments are not typed")]
    UnknownHandler(Name),
    #[error("{path:?} is already defined at {first}, and that definition is used")]
    Duplicate { path: Name, first: String },
    #[error("the type is nested deeper than the limit of {MAX_TYPE_DEPTH} subtypes")]
    TooManyAncestors,
    #[error("the fields of {0:?} are too complex to follow; the rest are typed as unknown")]
    TooComplex(Name),
    #[error("{}, since only the compiler can tell and {reason}", match count {
        1 => format!("1 field is typed as unknown ({field:?})"),
        _ => format!("{count} fields are typed as unknown ({field:?} is the first)"),
    })]
    NoCompiler {
        count: usize,
        field: String,
        reason: String,
    },
    #[error(
        "{0:?} is typed as unknown: its value does not compile, or is made from itself, or has a type that cannot be written; declare it in `this`"
    )]
    Unanswered(String),
}
