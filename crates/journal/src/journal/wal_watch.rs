//! Mends what another copy of SQLite in the process does to the write-ahead log during a run.
//!
//! Where locks belong to the process, as on macOS, that copy believes that it is the journal's only
//! user. When it opens the journal, it rebuilds the log's index, which may become shorter than the
//! part that we have mapped into memory. When it closes, it moves the log into the file and deletes
//! it. We would go on committing to a deleted file, and a kill would lose those commits.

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

    /// Restores the index's length if it has been truncated: a write past its end would be a
    /// SIGBUS. Call this before a commit, and again after it to note how the index has grown.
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

    /// Recreates the deleted log from our open handle, unless a reader has started a new one.
    /// Without it, a kill during the next WAL checkpoint would leave half of a commit in the file.
    pub fn put_back(mut self) -> io::Result<()> {
        if self.path.exists() {
            return Ok(());
        }
        // Copy, then rename: SQLite would replay a partial log, and so undo later commits.
        let copy = format::beside(&self.path, "-copy");
        let mut target = File::create(&copy)?;
        target.set_permissions(self.wal.metadata()?.permissions())?;
        io::copy(&mut self.wal, &mut target)?;
        fs::rename(copy, self.path)
    }
}
