//! Lets the test suite prove, on the binary that ships, that a panic becomes an exception.

use napi_derive::napi;

/// Panics with `message`. The package never calls or re-exports it.
#[napi(catch_unwind)]
pub fn panic_probe(message: String) {
    panic!("{message}");
}
