//! The native half of a Moa container.

mod plan;
mod wiring;

use napi::Either;
use napi_derive::napi;

use self::plan::{MoaPlan, MoaProblem};
use self::wiring::{MoaInjection, MoaValue, MoaWiring, MoaWrittenEntry};
use crate::moa::Registry;
use crate::name::Name;
use crate::table::{Lease, Table};

static REGISTRIES: Table<Registry> = Table::new();

/// The names and wiring of one Moa container's types. It is freed when this object is collected.
#[napi]
pub struct MoaRegistry {
    lease: Lease<Registry>,
}

#[napi]
impl MoaRegistry {
    /// An empty registry.
    #[napi(constructor, catch_unwind)]
    pub fn empty() -> Self {
        let lease = REGISTRIES.lease(Registry::default());
        Self { lease }
    }

    /// How many registries the process holds. Lets the test suite prove that they are freed.
    #[napi(catch_unwind)]
    pub fn live_count() -> u32 {
        REGISTRIES.live_entries() as u32
    }

    /// Registers or replaces a type, and gives its normalised `$di`.
    #[napi(catch_unwind)]
    pub fn define(
        &self,
        #[napi(ts_arg_type = "string")] name: Name,
        current: MoaValue,
        entries: Vec<MoaWrittenEntry>,
    ) -> MoaWiring {
        let entries: Vec<_> = entries.into_iter().map(Into::into).collect();
        self.lease
            .write(|registry| registry.define(name, &current.into(), &entries).into())
    }

    /// Deletes a type.
    #[napi(catch_unwind)]
    pub fn delete(&self, #[napi(ts_arg_type = "string")] name: Name) {
        self.lease.write(|registry| registry.delete(&name));
    }

    /// Registers a mixin.
    #[napi(catch_unwind)]
    pub fn define_mixin(&self, #[napi(ts_arg_type = "string")] name: Name) {
        self.lease.write(|registry| registry.define_mixin(name));
    }

    /// Deletes a mixin.
    #[napi(catch_unwind)]
    pub fn delete_mixin(&self, #[napi(ts_arg_type = "string")] name: Name) {
        self.lease.write(|registry| registry.delete_mixin(&name));
    }

    /// Deletes every type and mixin.
    #[napi(catch_unwind)]
    pub fn clear(&self) {
        self.lease.write(|registry| *registry = Registry::default());
    }

    /// The names of the types, oldest first.
    #[napi(catch_unwind, ts_return_type = "string[]")]
    pub fn type_names(&self) -> Vec<Name> {
        self.lease.read(Registry::type_names)
    }

    /// The names of the mixins, oldest first.
    #[napi(catch_unwind, ts_return_type = "string[]")]
    pub fn mixin_names(&self) -> Vec<Name> {
        self.lease.read(Registry::mixin_names)
    }

    /// Notes that the type's own singleton exists.
    #[napi(catch_unwind)]
    pub fn settle_type(&self, #[napi(ts_arg_type = "string")] name: Name) {
        self.lease.write(|registry| registry.settle_type(&name));
    }

    /// Notes that an entry's value is kept, as the entry's singleton or on the owner's prototype.
    #[napi(catch_unwind)]
    pub fn settle_entry(&self, #[napi(ts_arg_type = "string")] owner: Name, entry: u32) {
        self.lease
            .write(|registry| registry.settle_entry(&owner, entry as usize));
    }

    /// Plans an injection that is needed to resolve `requested`, or gives the message to throw.
    #[napi(catch_unwind)]
    pub fn plan(
        &self,
        injection: MoaInjection,
        #[napi(ts_arg_type = "string")] requested: Name,
    ) -> Either<MoaPlan, String> {
        let plan = |registry: &Registry| registry.plan(&injection.into(), &requested);
        match self.lease.read(plan) {
            Ok(plan) => Either::A(plan.into()),
            Err(fault) => Either::B(fault.to_string()),
        }
    }

    /// Every fault of every type, and if `strict`, every string that names a later type.
    #[napi(catch_unwind)]
    pub fn validate(&self, strict: bool) -> Vec<MoaProblem> {
        let problems = self.lease.read(if strict {
            Registry::validate_strictly
        } else {
            Registry::validate
        });
        problems.into_iter().map(Into::into).collect()
    }
}
