//! JavaScript values for the length of one call.
//!
//! `napi`'s own `Function::call` converts what a callback throws, which loses primitives and runs
//! user code. The calls here leave the exception pending.

use std::marker::PhantomData;
use std::ptr;

use napi::bindgen_prelude::{FromNapiValue, ToNapiValue, TypeName};
use napi::{Env, ValueType, sys};

use super::error::{Code, Result, check, recode};
use crate::chain::Lists;

/// A handle that cannot outlive the call that received or made it.
#[derive(Clone, Copy)]
pub struct Value<'call>(sys::napi_value, PhantomData<&'call ()>);

impl TypeName for Value<'_> {
    fn type_name() -> &'static str {
        "unknown"
    }

    fn value_type() -> ValueType {
        ValueType::Unknown
    }
}

impl FromNapiValue for Value<'_> {
    unsafe fn from_napi_value(_: sys::napi_env, raw: sys::napi_value) -> napi::Result<Self> {
        Ok(Self(raw, PhantomData))
    }
}

impl ToNapiValue for Value<'_> {
    unsafe fn to_napi_value(_: sys::napi_env, value: Self) -> napi::Result<sys::napi_value> {
        Ok(value.0)
    }
}

/// The environment of the current call.
#[derive(Clone, Copy)]
pub struct Realm<'call>(sys::napi_env, PhantomData<&'call ()>);

/// Calls a Node-API function whose first parameter is the environment and whose last receives the
/// result, which starts as `$initial`.
macro_rules! ask {
    ($realm:expr, $initial:expr, $function:ident($($argument:expr),*)) => {{
        let mut answer = $initial;
        // SAFETY: the lifetimes of `Realm` and `Value` keep the environment and the handles within
        // the current call, and `answer` outlives the write to it.
        let status = unsafe { sys::$function($realm.0, $($argument,)* &raw mut answer) };
        check(status).map(|()| answer)
    }};
}

impl<'call> Realm<'call> {
    /// The realm of the call that received `env`.
    pub fn new(env: &'call Env) -> Self {
        Self(env.raw(), PhantomData)
    }

    /// Converts a Rust value.
    pub fn value(self, value: impl ToNapiValue) -> Result<Value<'call>> {
        // SAFETY: the environment is that of the current call.
        let raw = unsafe { ToNapiValue::to_napi_value(self.0, value) };
        raw.map(Self::handle).map_err(recode)
    }

    /// Converts to a Rust value.
    pub fn read<T: FromNapiValue>(self, value: Value<'call>) -> Result<T> {
        // SAFETY: the environment and the handle are those of the current call.
        unsafe { T::from_napi_value(self.0, value.0) }.map_err(recode)
    }

    /// Calls `function` without a receiver.
    pub fn call<const N: usize>(
        self,
        function: Value<'call>,
        arguments: [Value<'call>; N],
    ) -> Result<Value<'call>> {
        let receiver = self.value(())?.0;
        let arguments = arguments.map(|value| value.0);
        let first = arguments.as_ptr();
        ask!(
            self,
            ptr::null_mut(),
            napi_call_function(receiver, function.0, N, first)
        )
        .map(Self::handle)
    }

    fn handle(raw: sys::napi_value) -> Value<'call> {
        Value(raw, PhantomData)
    }
}

impl<'call> Lists for Realm<'call> {
    type Value = Value<'call>;
    type Failure = napi::Error<Code>;

    fn elements(&self, value: Value<'call>) -> Result<Option<Vec<Value<'call>>>> {
        if !ask!(self, false, napi_is_array(value.0))? {
            return Ok(None);
        }
        let element = |index| ask!(self, ptr::null_mut(), napi_get_element(value.0, index));
        let length = ask!(self, 0, napi_get_array_length(value.0))?;
        (0..length)
            .map(|index| element(index).map(Self::handle))
            .collect::<Result<_>>()
            .map(Some)
    }
}
