//! The journal of a pipeline: one SQLite file that tells, for each key, whether its row passed.
//!
//! | Module | Its job |
//! | --- | --- |
//! | [`format`] | the migrations, and telling a journal from any other file |
//! | `lock` | one run at a time |
//! | `descriptor_locks` | sharing the file with another SQLite in the process |
//! | [`journal`] | what a run reads and writes |
//! | [`histories`] | what `results` and `diff` read |
//!
//! To a journal, the pieces of a row's log are text. Only `binding` knows about Node.

pub mod binding;
pub mod format;
pub mod histories;
pub mod journal;

#[cfg_attr(
    not(all(target_os = "linux", target_pointer_width = "64")),
    path = "process_locks.rs"
)]
mod descriptor_locks;
mod error;
mod lock;

pub use error::{Error, Result};
pub use lock::Lock;
