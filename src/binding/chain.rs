//! The chain algorithms, on real JavaScript objects.

use napi::Env;
use napi::bindgen_prelude::FromNapiValue;
use napi_derive::napi;

use super::error::{Code, Result};
use super::realm::{Realm, Value};
use crate::chain::fields::Property;
use crate::chain::{self, Chains, fields, structure};
use crate::name::Name;

/// The most steps that one chain may have.
#[napi(catch_unwind)]
pub fn max_depth() -> u32 {
    chain::MAX_DEPTH as u32
}

/// The most prototypes that are followed from one object.
#[napi(catch_unwind)]
pub fn max_prototypes() -> u32 {
    chain::MAX_PROTOTYPES as u32
}

/// The positions of the fields that `extract` copies, given a chain's properties nearest first.
#[napi(catch_unwind)]
pub fn visible_fields(
    #[napi(ts_arg_type = "string[]")] names: Vec<Name>,
    are_listed: Vec<bool>,
) -> Vec<u32> {
    let pairs = names.into_iter().zip(are_listed);
    let properties: Vec<_> = pairs
        .map(|(name, is_listed)| Property { name, is_listed })
        .collect();
    // The positions are those of a JavaScript array, so they fit.
    fields::extract(&properties)
        .into_iter()
        .map(|position| position as u32)
        .collect()
}

/// Whether `extract` copies every enumerable key of a chain of so many objects.
#[napi(catch_unwind)]
pub fn takes_every_key(objects: u32) -> bool {
    fields::takes_every_key(objects as usize)
}

/// The keys that `pick` copies.
#[napi(
    catch_unwind,
    ts_args_type = "request: unknown[]",
    ts_return_type = "PropertyKey[]"
)]
pub fn pick_keys<'call>(env: &'call Env, request: Vec<Value<'call>>) -> Result<Vec<Value<'call>>> {
    fields::pick(&Realm::new(env), &request)
}

/// The objects that make up one step.
#[napi(object, object_from_js = false)]
pub struct StepParts<'call> {
    /// The name of its type.
    #[napi(ts_type = "string")]
    pub name: Name,
    /// It has the step's own fields.
    #[napi(ts_type = "object")]
    pub instance: Value<'call>,
    /// The instance's prototype.
    #[napi(ts_type = "object")]
    pub layer: Option<Value<'call>>,
    /// The layer's prototype.
    #[napi(ts_type = "object")]
    pub link: Option<Value<'call>>,
    /// It has the type's members.
    #[napi(ts_type = "object")]
    pub members: Option<Value<'call>>,
}

impl<'call> From<structure::Step<Value<'call>>> for StepParts<'call> {
    fn from(step: structure::Step<Value<'call>>) -> Self {
        Self {
            name: step.name,
            instance: step.instance,
            layer: step.layer,
            link: step.link,
            members: step.members,
        }
    }
}

/// Takes apart the step that `instance` heads.
#[napi(
    catch_unwind,
    ts_args_type = "instance: object, ask: (object: object, question: Question) => unknown"
)]
pub fn parse_step<'call>(
    env: &'call Env,
    instance: Value<'call>,
    ask: Value<'call>,
) -> Result<StepParts<'call>> {
    structure::parse(&Walker(Realm::new(env), ask), instance).map(Into::into)
}

/// Takes apart every step of a chain, from `leaf` to the root.
#[napi(
    catch_unwind,
    ts_args_type = "leaf: object, ask: (object: object, question: Question) => unknown"
)]
pub fn parse_steps<'call>(
    env: &'call Env,
    leaf: Value<'call>,
    ask: Value<'call>,
) -> Result<Vec<StepParts<'call>>> {
    let steps = structure::deep_parse(&Walker(Realm::new(env), ask), leaf)?;
    Ok(steps.into_iter().map(Into::into).collect())
}

/// The constructor's name at each prototype of `object`.
#[napi(
    catch_unwind,
    ts_args_type = "object: object, ask: (object: object, question: Question) => unknown",
    ts_return_type = "string[]"
)]
pub fn constructor_names<'call>(
    env: &'call Env,
    object: Value<'call>,
    ask: Value<'call>,
) -> Result<Vec<Name>> {
    structure::collect_constructors(&Walker(Realm::new(env), ask), object)
}

/// What a walk asks about an object.
#[napi]
pub enum Question {
    /// Its prototype, or `null`.
    Prototype,
    /// The instance that it was built on, if any.
    Parent,
    /// The name of its constructor.
    ConstructorName,
}

/// Follows chains by asking a JavaScript function, because `napi_get_prototype` stops at a Proxy
/// and only JavaScript can see an instance's record.
struct Walker<'call>(Realm<'call>, Value<'call>);

impl<'call> Walker<'call> {
    fn ask<T: FromNapiValue>(&self, object: Value<'call>, question: Question) -> Result<T> {
        let Self(realm, ask) = *self;
        realm.read(realm.call(ask, [object, realm.value(question)?])?)
    }
}

impl<'call> Chains for Walker<'call> {
    type Object = Value<'call>;
    type Failure = napi::Error<Code>;

    fn prototype_of(&self, object: Value<'call>) -> Result<Option<Value<'call>>> {
        self.ask(object, Question::Prototype)
    }

    fn parent_of(&self, object: Value<'call>) -> Result<Option<Value<'call>>> {
        self.ask(object, Question::Parent)
    }

    fn constructor_name(&self, object: Value<'call>) -> Result<Name> {
        self.ask(object, Question::ConstructorName)
    }
}
