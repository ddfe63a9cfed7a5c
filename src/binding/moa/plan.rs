//! Plans and problems on their way to JavaScript.

use napi_derive::napi;

use crate::moa::{Fault, Finding, Plan, Problem, Routine, Source, Step};
use crate::name::Name;

/// Calls the constructor, or says where the value of the entry at position `entry` comes from.
#[napi(object, object_from_js = false)]
pub struct MoaStep {
    #[napi(ts_type = "'construct' | 'literal' | 'constructor' | 'transient' | 'singleton'")]
    pub op: &'static str,
    pub entry: Option<u32>,
    pub routine: Option<u32>,
}

impl MoaStep {
    fn inject(entry: Option<usize>, source: Source) -> Self {
        let (op, routine) = match source {
            Source::Literal => ("literal", None),
            Source::Constructor => ("constructor", None),
            Source::Transient(routine) => ("transient", Some(routine)),
            Source::Singleton(routine) => ("singleton", routine),
        };
        Self {
            op,
            entry: entry.map(|position| position as u32),
            routine: routine.map(|position| position as u32),
        }
    }
}

impl From<Step> for MoaStep {
    fn from(step: Step) -> Self {
        match step {
            Step::Inject(entry, source) => Self::inject(Some(entry), source),
            Step::Construct => Self {
                op: "construct",
                entry: None,
                routine: None,
            },
        }
    }
}

/// Builds one instance of the named type.
#[napi(object, object_from_js = false)]
pub struct MoaRoutine {
    #[napi(ts_type = "string")]
    pub name: Name,
    pub steps: Vec<MoaStep>,
}

/// Routines that refer only to earlier ones, and the step that gives the result.
#[napi(object, object_from_js = false)]
pub struct MoaPlan {
    pub routines: Vec<MoaRoutine>,
    pub root: MoaStep,
}

impl From<Plan> for MoaPlan {
    fn from(plan: Plan) -> Self {
        let routine = |routine: Routine| MoaRoutine {
            name: routine.name,
            steps: routine.steps.into_iter().map(Into::into).collect(),
        };
        Self {
            routines: plan.routines.into_iter().map(routine).collect(),
            root: MoaStep::inject(None, plan.source),
        }
    }
}

/// A finding: of a `path` for a cycle, otherwise of the owner's `entry` or else its `$current`.
#[napi(object, object_from_js = false)]
pub struct MoaProblem {
    #[napi(ts_type = "'cycle' | 'missing' | 'instance' | 'lifestyle' | 'late'")]
    pub kind: &'static str,
    pub message: String,
    #[napi(ts_type = "string")]
    pub owner: Name,
    pub entry: Option<u32>,
    #[napi(ts_type = "string[]")]
    pub path: Vec<Name>,
}

impl From<Problem> for MoaProblem {
    fn from(problem: Problem) -> Self {
        let message = problem.finding.to_string();
        let (kind, path) = match problem.finding {
            Finding::Fault(Fault::Cycle(path)) => ("cycle", path),
            Finding::Fault(Fault::Missing(_)) => ("missing", Vec::new()),
            Finding::Fault(Fault::Instance(_)) => ("instance", Vec::new()),
            Finding::Fault(Fault::Lifestyle(_)) => ("lifestyle", Vec::new()),
            Finding::Late(_) => ("late", Vec::new()),
        };
        Self {
            kind,
            message,
            owner: problem.owner,
            entry: problem.entry.map(|position| position as u32),
            path,
        }
    }
}
