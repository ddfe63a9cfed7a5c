//! Stands in for `descriptor_locks` on other systems, where SQLite's system calls stay as they are.

use std::fs::File;
use std::io;
use std::path::Path;

pub fn install() {}

/// On Windows a lock belongs to its handle anyway.
pub fn are_in_use() -> bool {
    cfg!(windows)
}

pub fn with_file<T>(path: &Path, read: impl FnOnce(&File) -> io::Result<T>) -> io::Result<T> {
    read(&File::open(path)?)
}
