//! Mends what another copy of SQLite in the process does to the write-ahead log during a run.
//!
//! Where locks belong to the process, as on macOS, that copy takes itself for the journal's only
//! user. When it opens the journal, it rebuilds the log's index, which may become shorter than the
//! part that we have mapped into memory. When it closes, it moves the log into the file and deletes
//! it. We would go on committing to a file without a name, which a kill would take along.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::format;

pub struct WalWatch {
    path: PathBuf,
    wal: File,
    /// Closing this releases SQLite's locks on it, so the watch must last as long as they matter.
    index: File,
    longest_index: u64,
}

impl WalWatch {
    pub fn begin(journal: &Path) -> io::Result<Self> {
        let path = format::beside(journal, "-wal");
        let index = File::options()
            .write(true)
            .open(format::beside(journal, "-shm"))?;
        Ok(Self {
            wal: File::open(&path)?,
            longest_index: index.metadata()?.len(),
            index,
            path,
        })
    }

    /// Gives the index the greatest length that it has had: a write past its end would be a SIGBUS.
    /// Call this before a commit, and after it to note how the index has grown.
    pub fn keep_index_long(&mut self) -> io::Result<()> {
        let length = self.index.metadata()?.len();
        if length < self.longest_index {
            return self.index.set_len(self.longest_index);
        }
        self.longest_index = length;
        Ok(())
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
