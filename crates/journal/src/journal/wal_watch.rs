//! Notices that SQLite's write-ahead log was deleted during a run.
//!
//! Where locks belong to the process, as on macOS, another copy of SQLite in it takes itself for
//! the journal's last user. When it closes, it moves the log into the file and deletes it. We would
//! go on committing to a file without a name, which a kill would take along.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::format;

pub struct WalWatch {
    path: PathBuf,
    /// SQLite takes no lock on the log, so closing this releases none.
    wal: File,
}

impl WalWatch {
    pub fn begin(journal: &Path) -> io::Result<Self> {
        let path = format::beside(journal, "-wal");
        let wal = File::open(&path)?;
        Ok(Self { path, wal })
    }

    #[cfg(unix)]
    pub fn is_deleted(&self) -> io::Result<bool> {
        use std::os::unix::fs::MetadataExt;
        Ok(self.wal.metadata()?.nlink() == 0)
    }

    /// Here an open file cannot be deleted.
    #[cfg(not(unix))]
    pub fn is_deleted(&self) -> io::Result<bool> {
        Ok(false)
    }

    /// Puts a copy of the deleted log in its place, unless a reader has begun another. A kill while
    /// the log is moved into the file would otherwise leave half of a commit there.
    pub fn put_back(mut self) -> io::Result<()> {
        if self.path.exists() {
            return Ok(());
        }
        // The first part of a log would undo later commits, so it gets its name only when whole.
        let copy = format::beside(&self.path, "-copy");
        let mut target = File::create(&copy)?;
        target.set_permissions(self.wal.metadata()?.permissions())?;
        io::copy(&mut self.wal, &mut target)?;
        fs::rename(copy, self.path)
    }
}
