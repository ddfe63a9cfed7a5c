//! Keeps a second run out. SQLite's own write lock would not do: it is free between two commits.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use crate::{Error, Result, format};

const MAX_TRIES: u32 = 1000;

/// A lock on the file `JOURNAL-lock`. The system releases it when the process dies.
pub struct Lock {
    path: PathBuf,
    file: File,
}

impl Lock {
    /// Takes the lock of the journal at the real path `journal`, without waiting for a run.
    pub fn take(journal: &Path) -> Result<Self> {
        let path = path_for(journal);
        for _ in 0..MAX_TRIES {
            let file = File::options()
                .create(true)
                .append(true)
                .read(true)
                .open(&path)?;
            match file.try_lock() {
                Ok(()) if is_at(&file, &path)? => return Ok(Self { path, file }),
                // The last holder removed this file while we were opening it.
                Ok(()) => {}
                // Only `is_held` shares the lock, and only for a moment.
                Err(TryLockError::WouldBlock) if file.try_lock_shared().is_ok() => {
                    drop(file);
                    thread::sleep(Duration::from_millis(1));
                }
                Err(TryLockError::WouldBlock) => return Err(Error::Busy),
                Err(TryLockError::Error(error)) => return Err(error.into()),
            }
        }
        Err(Error::Busy)
    }

    /// Whether a run holds the lock of the journal at the real path `journal`. Creates no file.
    pub fn is_held(journal: &Path) -> bool {
        File::open(path_for(journal))
            .is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
    }
}

fn path_for(journal: &Path) -> PathBuf {
    format::beside(journal, "-lock")
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Neither failure matters: a leftover file locks nothing, and closing it unlocks it.
        if cfg!(unix) {
            let _ = fs::remove_file(&self.path);
        }
        let _ = self.file.unlock();
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let inode = file.metadata()?.ino();
    Ok(fs::metadata(path).is_ok_and(|named| named.ino() == inode))
}

/// Here the file is never removed.
#[cfg(not(unix))]
fn is_at(_: &File, _: &Path) -> Result<bool> {
    Ok(true)
}
