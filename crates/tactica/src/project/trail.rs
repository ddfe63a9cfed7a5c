//! What the search for a project's files collects on the way: folders to watch, and warnings.

use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::PathBuf;

use walkdir::DirEntry;

use crate::error::Problem;
use crate::model::{Diagnostic, Place};
use crate::source::Position;

#[derive(Default)]
pub struct Trail {
    /// The folders in which a change may alter the result.
    pub folders: BTreeSet<PathBuf>,
    pub warnings: Vec<Diagnostic>,
}

impl Trail {
    /// Runs a walk, and gives all but the folders that cannot be read, for which it warns.
    pub fn follow(
        &mut self,
        walk: impl Iterator<Item = walkdir::Result<DirEntry>>,
    ) -> Vec<DirEntry> {
        let mut entries = Vec::new();
        for step in walk {
            match step {
                Ok(entry) => {
                    if entry.file_type().is_dir() {
                        self.folders.insert(entry.path().to_owned());
                    }
                    entries.push(entry);
                }
                Err(error) => self.skip(error),
            }
        }
        entries
    }

    pub fn warn(&mut self, file: PathBuf, problem: &Problem) {
        self.warnings.push(Diagnostic {
            place: Place {
                file,
                position: Position::START,
            },
            message: problem.to_string(),
        });
    }

    /// Warns of a folder that cannot be read. A broken or circular link hides no source, so is
    /// ignored.
    fn skip(&mut self, error: walkdir::Error) {
        let (Some(folder), Some(cause)) = (error.path().map(PathBuf::from), error.into_io_error())
        else {
            return;
        };
        if cause.kind() == ErrorKind::PermissionDenied {
            self.folders.remove(&folder);
            self.warn(folder, &Problem::UnreadableFolder(cause));
        }
    }
}
