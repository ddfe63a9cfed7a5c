//! Keeps a second run out. SQLite's own write lock would not do: it is free between two commits.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use same_file::Handle;

use crate::{Error, Result, format};

const MAX_TRIES: u32 = 1000;
const PAUSE: Duration = Duration::from_millis(1);

/// A lock on the file `JOURNAL-lock`. The system releases it when the process dies.
pub struct Lock {
    path: PathBuf,
    file: Handle,
}

impl Lock {
    /// Takes the lock of the journal at the real path `journal`, without waiting for a run.
    pub fn take(journal: &Path) -> Result<Self> {
        let path = path_for(journal);
        for tries_left in (0..MAX_TRIES).rev() {
            let file = match open(&path) {
                Err(error) if may_be_going(&error) && tries_left > 0 => {
                    thread::sleep(PAUSE);
                    continue;
                }
                opened => opened?,
            };
            match file.as_file().try_lock() {
                Ok(()) if is_at(&file, &path) => return Ok(Self { path, file }),
                // The last holder removed this file while we were opening it.
                Ok(()) => {}
                // Only `is_held` shares the lock, and only for a moment.
                Err(TryLockError::WouldBlock) if file.as_file().try_lock_shared().is_ok() => {
                    drop(file);
                    thread::sleep(PAUSE);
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
        let _ = fs::remove_file(&self.path);
        let _ = self.file.as_file().unlock();
    }
}

fn open(path: &Path) -> io::Result<Handle> {
    let mut options = File::options();
    Handle::from_file(options.create(true).append(true).read(true).open(path)?)
}

fn is_at(file: &Handle, path: &Path) -> bool {
    Handle::from_path(path).is_ok_and(|named| named == *file)
}

/// On Windows a removed file may keep its name until all have closed it, and nobody can open it
/// meanwhile. The error is that of a folder which we may not write to, so only waiting tells.
fn may_be_going(error: &io::Error) -> bool {
    cfg!(windows) && error.kind() == ErrorKind::PermissionDenied
}
