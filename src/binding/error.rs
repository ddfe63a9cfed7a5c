//! Turns a failure into the exception that the JavaScript layer expects.

use crate::error::Error;

/// The result of an export.
pub type Result<T> = napi::Result<T, Code>;

/// The `code` of a thrown error: a Node-API status, or `mnemonica:` and a public class name.
///
/// The JavaScript layer makes the public error from it, so that it belongs to the caller's realm.
pub struct Code(String);

impl AsRef<str> for Code {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl From<napi::Status> for Code {
    fn from(status: napi::Status) -> Self {
        Self(status.as_ref().to_owned())
    }
}

impl From<Error> for napi::Error<Code> {
    fn from(error: Error) -> Self {
        Self::new(Code(format!("mnemonica:{}", error.class())), error)
    }
}

/// Checks the status of a Node-API call. What JavaScript threw stays pending, and so reaches the
/// caller untouched.
pub fn check(status: napi::sys::napi_status) -> Result<()> {
    match napi::Status::from(status) {
        napi::Status::Ok => Ok(()),
        failed => Err(napi::Error::new(failed.into(), "a Node-API call failed")),
    }
}

/// Converts an error of the `napi` crate to one whose status is a [`Code`].
pub fn recode(error: napi::Error) -> napi::Error<Code> {
    napi::Error::new(error.status.into(), &error.reason)
}
