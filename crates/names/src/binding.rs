//! Carries a [`Name`] across the boundary as UTF-16, so that nothing is replaced on the way.

use napi::bindgen_prelude::{FromNapiValue, ToNapiValue, Utf16String};
use napi::{Result, check_status, sys};

use crate::Name;

impl FromNapiValue for Name {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> Result<Self> {
        // Most names are short, and are read in one call and without an allocation of their own.
        let (mut short, mut length) = ([0; 64], 0);
        // SAFETY: Node writes at most `short.len()` units, the last of them a terminator.
        let status = unsafe {
            sys::napi_get_value_string_utf16(
                env,
                value,
                short.as_mut_ptr(),
                short.len(),
                &mut length,
            )
        };
        if status == sys::Status::napi_ok && length + 1 < short.len() {
            return Ok(Self::from(&short[..length]));
        }
        // SAFETY: the caller's guarantees about `env` and `value` are passed on unchanged.
        let units = unsafe { Utf16String::from_napi_value(env, value) }?;
        Ok(Self::from(&*units))
    }
}

impl ToNapiValue for Name {
    unsafe fn to_napi_value(env: sys::napi_env, name: Self) -> Result<sys::napi_value> {
        let units = name.units();
        let mut value = std::ptr::null_mut();
        // SAFETY: the pointer and the length describe `units`, which Node copies.
        check_status!(unsafe {
            sys::napi_create_string_utf16(
                env,
                units.as_ptr(),
                units.len().cast_signed(),
                &mut value,
            )
        })?;
        Ok(value)
    }
}
