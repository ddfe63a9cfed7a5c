//! The journal of a pipeline: one SQLite file that tells, for each key, whether its row passed.
//!
//! | Module | Its job |
//! | --- | --- |
//! | `format` | the migrations, and telling a journal from any other file |
//! | `lock` | one run at a time |
//! | `descriptor_locks` | sharing the file with another SQLite in the process |
//! | [`journal`] | what a run reads and writes |
//! | [`failures`] | the reading and counting behind `mnemonica failures` |
//!
//! To a journal, the pieces of a row's log are text. Only the `binding` modules know about Node.

pub mod binding;
pub mod failures;
pub mod journal;

#[cfg_attr(
    not(all(target_os = "linux", target_pointer_width = "64")),
    path = "process_locks.rs"
)]
mod descriptor_locks;
mod error;
mod format;
mod lock;

pub use error::{Error, Result};
