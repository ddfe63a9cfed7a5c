//! Lets our copy of SQLite share a journal with another copy in the process, such as better-sqlite3.
//!
//! A process loses all its POSIX locks on a file when any part of it closes that file, and its
//! locks never keep one another out. So either copy could take itself for the last user and delete
//! the write-ahead log, with the commits that follow. We replace three of SQLite's system calls:
//!
//! - `fcntl` takes Linux's "open file description" locks, which have neither flaw.
//! - `close` keeps a descriptor open while anyone has a lock on its file, so the other copy's stay.
//! - `open` takes such a descriptor into use again, so that they do not pile up.
//!
//! In return, this copy must not have two connections to one file, whose locks SQLite would pool.

use std::ffi::{CStr, OsStr, c_char, c_int};
use std::fs::{self, File};
use std::os::fd::{AsRawFd, FromRawFd, IntoRawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::{io, mem, ptr};

use rusqlite::ffi;

/// Files that we no longer need, but cannot close yet, because someone had a lock on them.
static KEPT: Mutex<Vec<File>> = Mutex::new(Vec::new());

static WERE_REFUSED: AtomicBool = AtomicBool::new(false);

/// Call this before opening a connection.
pub fn install() {
    static INSTALLED: Once = Once::new();
    let calls = [
        (c"fcntl", fcntl as *const ()),
        (c"open", open as *const ()),
        (c"close", close as *const ()),
    ];
    // SAFETY: no connection is open yet. SQLite casts each pointer back to its call's type. That of
    // `fcntl` is variadic, but 64-bit Linux passes its integers and pointers in the same registers.
    INSTALLED.call_once(|| unsafe {
        let vfs = ffi::sqlite3_vfs_find(ptr::null());
        if let Some(set_system_call) = vfs.as_ref().and_then(|vfs| vfs.xSetSystemCall) {
            for (name, call) in calls {
                let call = mem::transmute::<*const (), unsafe extern "C" fn()>(call);
                set_system_call(vfs, name.as_ptr(), Some(call));
            }
        }
    });
}

/// Whether we are using descriptor locks. Linux before 3.15 does not have them.
pub fn are_in_use() -> bool {
    !WERE_REFUSED.load(Ordering::Relaxed)
}

/// Calls `read` with the open file. The descriptor may be a reused one, so seek before reading.
pub fn with_file<T>(path: &Path, read: impl FnOnce(&File) -> io::Result<T>) -> io::Result<T> {
    let file = take_kept(path, libc::O_RDONLY).map_or_else(|| File::open(path), Ok)?;
    let outcome = read(&file);
    release(file);
    outcome
}

unsafe extern "C" fn fcntl(file: c_int, command: c_int, argument: usize) -> c_int {
    let for_descriptor = match command {
        libc::F_GETLK => Some(libc::F_OFD_GETLK),
        libc::F_SETLK => Some(libc::F_OFD_SETLK),
        _ => None,
    };
    // SAFETY: SQLite's arguments are passed on as they are. With these two commands the last one
    // points to a `flock` that may be written.
    unsafe {
        if let Some(command) = for_descriptor {
            (*(argument as *mut libc::flock)).l_pid = 0;
            let result = libc::fcntl(file, command, argument);
            if result != -1 || io::Error::last_os_error().raw_os_error() != Some(libc::EINVAL) {
                return result;
            }
            WERE_REFUSED.store(true, Ordering::Relaxed);
        }
        libc::fcntl(file, command, argument)
    }
}

unsafe extern "C" fn open(path: *const c_char, flags: c_int, mode: c_int) -> c_int {
    // SAFETY: SQLite gives a C string, and its arguments are passed on as they are.
    unsafe {
        let name = OsStr::from_bytes(CStr::from_ptr(path).to_bytes());
        take_kept(name.as_ref(), flags & libc::O_ACCMODE)
            .map_or_else(|| libc::open(path, flags, mode), File::into_raw_fd)
    }
}

unsafe extern "C" fn close(file: c_int) -> c_int {
    // SAFETY: SQLite owns the descriptor, and gives it up.
    release(unsafe { File::from_raw_fd(file) });
    0
}

/// Gives up our locks on `file`, and closes each kept file that nobody has a lock on.
fn release(file: File) {
    lock_whole(&file, libc::F_OFD_SETLK, libc::F_UNLCK);
    let mut kept = kept();
    kept.push(file);
    kept.retain(|file| {
        lock_whole(file, libc::F_OFD_GETLK, libc::F_WRLCK).is_some_and(|met| met != libc::F_UNLCK)
    });
}

fn take_kept(path: &Path, access: c_int) -> Option<File> {
    let mut kept = kept();
    let identity = |found: fs::Metadata| (found.dev(), found.ino());
    let wanted = identity(fs::metadata(path).ok()?);
    let index = kept.iter().position(|file| {
        // SAFETY: this command takes no argument, and changes nothing.
        let flags = unsafe { libc::fcntl(file.as_raw_fd(), libc::F_GETFL) };
        flags & libc::O_ACCMODE == access && file.metadata().map(identity).ok() == Some(wanted)
    })?;
    Some(kept.swap_remove(index))
}

fn kept() -> MutexGuard<'static, Vec<File>> {
    KEPT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs a lock `command` on all of `file`, and gives the kind of lock that the system answered with.
fn lock_whole(file: &File, command: c_int, kind: c_int) -> Option<c_int> {
    // SAFETY: a `flock` is integers, and zeros mean the whole file. It outlives the call.
    unsafe {
        let mut lock: libc::flock = mem::zeroed();
        lock.l_type = kind as libc::c_short;
        let result = libc::fcntl(file.as_raw_fd(), command, &raw mut lock);
        (result != -1).then_some(lock.l_type.into())
    }
}
