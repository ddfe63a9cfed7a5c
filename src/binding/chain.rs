//! The chain algorithms, on real JavaScript objects.

use napi::Env;
use napi_derive::napi;

use super::error::{Code, Result};
use super::realm::{Realm, Value};
use crate::chain::fields::Property;
use crate::chain::merge::{self, Arguments, Operand};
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

/// The keys that `pick` copies.
#[napi(
    catch_unwind,
    ts_args_type = "request: unknown[]",
    ts_return_type = "PropertyKey[]"
)]
pub fn pick_keys<'call>(env: &'call Env, request: Vec<Value<'call>>) -> Result<Vec<Value<'call>>> {
    fields::pick(&Realm::new(env), &request)
}

/// Checks that three objects with these constructor names are one step.
#[napi(
    catch_unwind,
    ts_args_type = "own?: string, layer?: string, link?: string"
)]
pub fn parse_step(own: Option<Name>, layer: Option<Name>, link: Option<Name>) -> Result<()> {
    Ok(structure::parse([own, layer, link])?)
}

/// The constructor's name at each prototype of `object`.
#[napi(
    catch_unwind,
    ts_args_type = "object: object, prototypeOf: (object: object) => object | null, nameOf: (object: object) => string",
    ts_return_type = "string[]"
)]
pub fn constructor_names<'call>(
    env: &'call Env,
    object: Value<'call>,
    prototype_of: Value<'call>,
    name_of: Value<'call>,
) -> Result<Vec<Name>> {
    let realm = Realm::new(env);
    structure::collect_constructors(
        &Walker {
            realm,
            prototype_of,
            name_of,
        },
        object,
    )
}

/// What an argument of `merge` or `fork` is.
#[napi]
pub enum OperandKind {
    /// Not an object.
    Primitive,
    /// An object that no type made.
    Foreign,
    /// An instance that remembers its arguments.
    Instance,
    /// An instance whose arguments were not saved.
    InstanceWithoutArguments,
}

impl From<OperandKind> for Operand {
    fn from(kind: OperandKind) -> Self {
        match kind {
            OperandKind::Primitive => Self::Primitive,
            OperandKind::Foreign => Self::Foreign,
            OperandKind::Instance => Self::Instance,
            OperandKind::InstanceWithoutArguments => Self::InstanceWithoutArguments,
        }
    }
}

/// Checks a merge, and says whether it is made from the source's own arguments.
#[napi(catch_unwind)]
pub fn plan_merge(
    source: OperandKind,
    target: OperandKind,
    given: u32,
    #[napi(ts_arg_type = "string")] type_name: Name,
) -> Result<bool> {
    let arguments = merge::merge(source.into(), target.into(), given as usize, type_name)?;
    Ok(arguments == Arguments::Remembered)
}

/// Follows chains through two JavaScript functions, because `napi_get_prototype` stops at a Proxy
/// and only JavaScript can see an instance's record.
struct Walker<'call> {
    realm: Realm<'call>,
    prototype_of: Value<'call>,
    name_of: Value<'call>,
}

impl<'call> Chains for Walker<'call> {
    type Object = Value<'call>;
    type Failure = napi::Error<Code>;

    fn prototype_of(&self, object: Value<'call>) -> Result<Option<Value<'call>>> {
        self.realm
            .read(self.realm.call(self.prototype_of, [object])?)
    }

    fn constructor_name(&self, object: Value<'call>) -> Result<Name> {
        self.realm.read(self.realm.call(self.name_of, [object])?)
    }
}
