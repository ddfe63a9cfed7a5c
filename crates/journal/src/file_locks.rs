//! Makes our copy of SQLite lock a file for its own descriptor, and not for the whole process.
//!
//! A process loses all its POSIX locks on a file when any part of it closes that file, and its
//! locks never keep one another out. So if the program looked at its running journal through
//! better-sqlite3, that reader would take itself for the last user and delete the write-ahead
//! log, with all our later commits. Linux's "open file description" locks have neither flaw.
//!
//! In return, this copy must not have two connections to one file, whose locks SQLite would pool.

use std::ffi::c_int;
use std::sync::Once;
use std::{io, mem, ptr};

use rusqlite::ffi;

type Fcntl = unsafe extern "C" fn(c_int, c_int, usize) -> c_int;

/// Call this before opening a connection.
pub fn install() {
    static INSTALLED: Once = Once::new();
    // SAFETY: no connection is open yet. SQLite casts the pointer back to `fcntl`'s variadic type,
    // whose integer and pointer arguments 64-bit Linux passes in the same registers as `Fcntl`'s.
    INSTALLED.call_once(|| unsafe {
        let vfs = ffi::sqlite3_vfs_find(ptr::null());
        if let Some(set_system_call) = vfs.as_ref().and_then(|vfs| vfs.xSetSystemCall) {
            let call = mem::transmute::<Fcntl, unsafe extern "C" fn()>(fcntl);
            set_system_call(vfs, c"fcntl".as_ptr(), Some(call));
        }
    });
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
            // Linux before 3.15 does not know the command.
            if result != -1 || io::Error::last_os_error().raw_os_error() != Some(libc::EINVAL) {
                return result;
            }
        }
        libc::fcntl(file, command, argument)
    }
}
