//! Plans for `merge` and `fork`, and the check of a parent that they share with every other step.

use napi_derive::napi;

use super::error::Result;
use super::registry::Registry;
use crate::chain::merge::{self, Arguments, Parent, Source, Target};
use crate::name::Name;
use crate::registry::ParentType;

/// The type of a parent: its node in the same registry, or else its name. A root's has neither.
#[napi(object, object_to_js = false)]
pub struct TypeOfParent {
    /// For a type of the same collection.
    pub node: Option<u32>,
    /// For a type of another collection.
    #[napi(ts_type = "string")]
    pub name: Option<Name>,
}

impl From<TypeOfParent> for ParentType {
    fn from(TypeOfParent { node, name }: TypeOfParent) -> Self {
        let own = node.map(Self::Own);
        own.or(name.map(Self::Other)).unwrap_or(Self::None)
    }
}

/// What the second argument of `merge` is.
#[napi]
pub enum TargetKind {
    /// Not an object.
    Primitive,
    /// The first argument again.
    Source,
    /// Any other object.
    Other,
}

impl TargetKind {
    fn with(self, target_type: ParentType) -> Target {
        match self {
            Self::Primitive => Target::Primitive,
            Self::Source => Target::Source,
            Self::Other => Target::Other(target_type),
        }
    }
}

/// A merge or a fork of an instance.
#[napi(object, object_to_js = false)]
pub struct MergeRequest {
    /// The source's type.
    pub node: u32,
    /// The type of the source's parent.
    pub parent_type: TypeOfParent,
    /// Whether the source remembers its arguments.
    pub has_arguments: bool,
    /// What the target is.
    pub target: TargetKind,
    /// The target's type.
    pub target_type: TypeOfParent,
    /// Whether the caller gave arguments.
    pub has_given: bool,
}

/// The step to construct.
#[napi(object, object_from_js = false)]
pub struct MergePlan {
    /// Its type.
    pub node: u32,
    /// It stands on the source's parent, not on the target.
    pub is_sibling: bool,
    /// It is made from the source's arguments, not from the caller's.
    pub reuses_arguments: bool,
    /// Why `strictChain` fails it.
    pub misfit: Option<String>,
}

/// Plans a merge whose source has its type in `registry`.
#[napi(catch_unwind)]
pub fn plan_merge(registry: &Registry, request: MergeRequest) -> Result<MergePlan> {
    let source = Source {
        node: request.node,
        parent: request.parent_type.into(),
        has_arguments: request.has_arguments,
    };
    let target = request.target.with(request.target_type.into());
    let plan = registry.read(|it| merge::plan(it, source, target, request.has_given))?;
    Ok(MergePlan {
        node: plan.node,
        is_sibling: plan.parent == Parent::OfSource,
        reuses_arguments: plan.arguments == Arguments::Remembered,
        misfit: plan.misfit.map(|misfit| misfit.to_string()),
    })
}

/// Throws the refusal of a merge whose source is no instance.
#[napi(catch_unwind, ts_return_type = "never")]
pub fn refuse_merge(is_source_an_object: bool, target: TargetKind) -> Result<()> {
    Err(merge::refusal(is_source_an_object, &target.with(ParentType::None)).into())
}

/// Why `strictChain` does not allow the type at `node` on this parent, if it does not.
#[napi(catch_unwind)]
pub fn misfit(registry: &Registry, node: u32, parent: TypeOfParent) -> Option<String> {
    let misfit = registry.read(|it| it.misfit(node, &parent.into()));
    misfit.map(|misfit| misfit.to_string())
}
