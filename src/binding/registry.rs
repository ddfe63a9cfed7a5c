//! The registry and its hooks, as one native class.

use napi::Env;
use napi_derive::napi;

use super::error::Result;
use super::realm::{Realm, Value};
use crate::hooks::pipeline::{Level, Pipeline};
use crate::hooks::{CallbackId, Phase};
use crate::name::Name;
use crate::registry::options::{Overrides, Switch};
use crate::registry::path::{self, Path};
use crate::registry::{self, ROOT};
use crate::table::{Lease, Table};

static REGISTRIES: Table<registry::Registry> = Table::new();

/// The types, options and hooks of one collection or namespace. Node 0 is the owner itself.
///
/// Its entry in the process-wide table goes when it is collected or its environment ends.
#[napi]
pub struct Registry(Lease<registry::Registry>);

/// Where a definition's path leads.
#[napi(object, object_from_js = false)]
pub struct Place {
    /// The node that holds, or is to hold, the type.
    pub parent: u32,
    /// The last name of the path.
    #[napi(ts_type = "string")]
    pub name: Name,
    /// The type that has this name already.
    pub occupant: Option<u32>,
}

impl Registry {
    /// Reads the registry. The closure must not run JavaScript: see [`Lease`].
    pub fn read<R>(&self, read: impl FnOnce(&registry::Registry) -> R) -> R {
        self.0.read(read)
    }
}

#[napi]
impl Registry {
    /// A collection in `namespace`, with its options as they are now, or else a new namespace.
    #[napi(constructor, catch_unwind)]
    pub fn new(namespace: Option<&Registry>) -> Self {
        let inherited = namespace.map(|owner| owner.0.read(|it| it.options(ROOT)));
        Self(REGISTRIES.lease(registry::Registry::new(inherited.unwrap_or_default())))
    }

    /// Names this registry to `runPhase`, for as long as it lives.
    #[napi(catch_unwind)]
    pub fn key(&self) -> i64 {
        self.0.key().cast_signed()
    }

    /// Follows a definition's path.
    #[napi(catch_unwind)]
    pub fn locate(&self, from: u32, #[napi(ts_arg_type = "string")] path: Name) -> Result<Place> {
        let registry::Place {
            parent,
            name,
            occupant,
        } = self.0.read(|it| it.locate(from, &path))?;
        Ok(Place {
            parent,
            name,
            occupant,
        })
    }

    /// Adds a type, with the switches to turn `on` and `off`, and gives its node.
    #[napi(catch_unwind)]
    pub fn define(
        &self,
        parent: u32,
        #[napi(ts_arg_type = "string")] name: Name,
        on: u8,
        off: u8,
    ) -> Result<u32> {
        Ok(self
            .0
            .write(|it| it.define(parent, name, Overrides { on, off }))?)
    }

    /// Frees a name, and says whether it was taken.
    #[napi(catch_unwind)]
    pub fn forget(&self, parent: u32, #[napi(ts_arg_type = "string")] name: Name) -> bool {
        self.0.write(|it| it.forget(parent, &name))
    }

    /// Finds a type below `from` or, failing that, below the collection.
    #[napi(catch_unwind)]
    pub fn lookup(
        &self,
        from: u32,
        #[napi(ts_arg_type = "string")] path: Name,
    ) -> Result<Option<u32>> {
        Ok(self.0.read(|it| it.lookup(from, &path))?)
    }

    /// Turns switches of a node `on` and `off`, and gives all that are then on.
    #[napi(catch_unwind)]
    pub fn configure(&self, node: u32, on: u8, off: u8) -> u8 {
        self.0
            .write(|it| it.configure(node, Overrides { on, off }))
            .bits()
    }

    /// Appends a hook.
    #[napi(catch_unwind)]
    pub fn register_hook(&self, node: u32, phase: u8, callback: u32) {
        self.0
            .write(|it| it.hooks_mut(node).register(phase_at(phase), callback));
    }

    /// Removes a hook, and says whether it was there.
    #[napi(catch_unwind)]
    pub fn unregister_hook(&self, node: u32, phase: u8, callback: u32) -> bool {
        self.0
            .write(|it| it.hooks_mut(node).unregister(phase_at(phase), callback))
    }

    /// Sets a node's flow checker.
    #[napi(catch_unwind)]
    pub fn set_flow_checker(&self, node: u32, callback: u32) {
        self.0
            .write(|it| it.hooks_mut(node).set_flow_checker(callback));
    }

    /// Whether a node still has a use for a callback.
    #[napi(catch_unwind)]
    pub fn uses_callback(&self, node: u32, callback: u32) -> bool {
        self.0.read(|it| it.hooks(node).uses(callback))
    }

    /// A node's hooks for one phase.
    #[napi(catch_unwind, ts_return_type = "number[]")]
    pub fn hooks_of(&self, node: u32, phase: u8) -> Vec<CallbackId> {
        self.0
            .read(|it| it.hooks(node).of(phase_at(phase)).to_vec())
    }

    /// A bit for each phase in which constructing the type at `node` would call something.
    #[napi(catch_unwind)]
    pub fn active_phases(&self, namespace: &Registry, node: u32) -> u8 {
        let of = |owner: &Self, node| owner.0.read(|it| it.hooks(node).active_phases());
        of(namespace, ROOT) | of(self, ROOT) | of(self, node)
    }

    /// Runs a phase for `node` alone, as the innermost level.
    #[napi(catch_unwind)]
    pub fn run_own_hooks<'call>(
        &self,
        env: &'call Env,
        node: u32,
        phase: u8,
        #[napi(
            ts_arg_type = "(level: number, callback: number, isFlowChecker: boolean) => boolean"
        )]
        invoke: Value<'call>,
    ) -> Result<bool> {
        let mut pipeline = Pipeline::new(phase_at(phase));
        self.0.read(|it| pipeline.push(Level::Type, it.hooks(node)));
        drive(Realm::new(env), pipeline, invoke)
    }
}

/// Runs a phase for the type at `node`, and says whether a hook took over the error.
///
/// It takes the registries by key because unwrapping a class instance would double its cost.
#[napi(catch_unwind)]
pub fn run_phase<'call>(
    env: &'call Env,
    namespace: i64,
    collection: i64,
    node: u32,
    phase: u8,
    #[napi(ts_arg_type = "(level: number, callback: number, isFlowChecker: boolean) => boolean")]
    invoke: Value<'call>,
) -> Result<bool> {
    let phase = phase_at(phase);
    let mut pipeline = Pipeline::new(phase);
    for level in Level::in_order(phase) {
        let (key, node) = match level {
            Level::Namespace => (namespace, ROOT),
            Level::Collection => (collection, ROOT),
            Level::Type => (collection, node),
        };
        REGISTRIES.read(key.cast_unsigned(), |it| {
            pipeline.push(level, it.hooks(node))
        });
    }
    drive(Realm::new(env), pipeline, invoke)
}

fn phase_at(index: u8) -> Phase {
    Phase::ALL[usize::from(index)].0
}

fn drive<'call>(realm: Realm<'call>, pipeline: Pipeline, invoke: Value<'call>) -> Result<bool> {
    pipeline.run(|step| {
        let arguments = [
            realm.value(step.level as u8)?,
            realm.value(step.callback)?,
            realm.value(step.is_flow_checker)?,
        ];
        realm.read(realm.call(invoke, arguments)?)
    })
}

/// How many registries are alive in the whole process; for the tests of leaks.
#[napi(catch_unwind)]
pub fn live_registries() -> u32 {
    u32::try_from(REGISTRIES.live_entries()).unwrap_or(u32::MAX)
}

/// The names of the switches, in the order of their bits.
#[napi(catch_unwind)]
pub fn switch_names() -> Vec<&'static str> {
    Switch::ALL.iter().map(|&(_, name)| name).collect()
}

/// The names of the switches that a single type may set.
#[napi(catch_unwind)]
pub fn type_switch_names() -> Vec<&'static str> {
    Switch::of_types().map(|(_, name)| name).collect()
}

/// The names of the phases, in the order of their numbers.
#[napi(catch_unwind)]
pub fn phase_names() -> Vec<&'static str> {
    Phase::ALL.iter().map(|&(_, name)| name).collect()
}

/// The number of the phase that users call `name`.
#[napi(catch_unwind)]
pub fn phase_named(#[napi(ts_arg_type = "string")] name: Name) -> Result<u8> {
    Ok(Phase::named(&name)? as u8)
}

/// The names in a path, outermost first.
#[napi(catch_unwind, ts_return_type = "string[]")]
pub fn path_segments(#[napi(ts_arg_type = "string")] path: Name) -> Vec<Name> {
    Path::new(&path).segments().map(Name::from).collect()
}

/// Whether a type may be called `name`.
#[napi(catch_unwind)]
pub fn is_type_name(#[napi(ts_arg_type = "string")] name: Name) -> bool {
    path::check_name(&name).is_ok()
}
