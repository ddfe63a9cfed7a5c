//! The order in which one phase's callbacks run.

use super::{CallbackId, Hooks, Phase};

/// Who registered a callback.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Level {
    /// The namespace of the type's collection.
    Namespace,
    /// The type's collection.
    Collection,
    /// The type under construction.
    Type,
}

impl Level {
    /// The levels in running order: inwards before the handler, outwards after it.
    pub fn in_order(phase: Phase) -> [Self; 3] {
        match phase {
            Phase::PreCreation => [Self::Namespace, Self::Collection, Self::Type],
            _ => [Self::Type, Self::Collection, Self::Namespace],
        }
    }
}

/// One call to make.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Step {
    /// Who registered the callback.
    pub level: Level,
    /// The callback, among those of its level.
    pub callback: CallbackId,
    /// Whether it is the level's flow checker, and not a hook.
    pub is_flow_checker: bool,
}

/// The calls of one phase, copied out of the registries: callbacks may register more hooks, and
/// no lock may be held while they run.
pub struct Pipeline {
    phase: Phase,
    steps: Vec<Step>,
}

impl Pipeline {
    /// A pipeline with nothing to call yet.
    pub fn new(phase: Phase) -> Self {
        Self {
            phase,
            steps: Vec::new(),
        }
    }

    /// Appends a level: its flow checker, then its hooks.
    pub fn push(&mut self, level: Level, hooks: &Hooks) {
        let step = |is_flow_checker| {
            move |&callback| Step {
                level,
                callback,
                is_flow_checker,
            }
        };
        self.steps.extend(hooks.flow_checker.iter().map(step(true)));
        self.steps
            .extend(hooks.of(self.phase).iter().map(step(false)));
    }

    /// Makes the calls, and stops at the first that fails. `call` says whether the callback
    /// returned `true`, which is how a `creationError` hook takes over the error. Returns whether
    /// one did.
    pub fn run<E>(self, mut call: impl FnMut(Step) -> Result<bool, E>) -> Result<bool, E> {
        let mut claimed = false;
        for step in self.steps {
            claimed |= call(step)? && !step.is_flow_checker;
        }
        Ok(claimed && self.phase == Phase::CreationError)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CHECKER: CallbackId = 9;

    /// Every level has a checker, and the hooks 1 and 2 in `phase`.
    fn pipeline(phase: Phase) -> Pipeline {
        let mut hooks = Hooks::default();
        for callback in [1, 2, 1, 3] {
            hooks.register(phase, callback);
        }
        assert!(hooks.unregister(phase, 3));
        assert_eq!(hooks.active_phases(), 1 << phase as u8);
        hooks.set_flow_checker(8);
        hooks.set_flow_checker(CHECKER);
        assert_eq!(hooks.active_phases(), 0b111);
        assert_eq!(
            [1, 3, 8, CHECKER].map(|id| hooks.uses(id)),
            [true, false, false, true]
        );
        let mut pipeline = Pipeline::new(phase);
        for level in Level::in_order(phase) {
            pipeline.push(level, &hooks);
        }
        pipeline
    }

    fn trace(phase: Phase) -> String {
        let mut calls = Vec::new();
        let outcome = pipeline(phase).run(|step| {
            calls.push(format!(
                "{}{}",
                ["n", "c", "t"][step.level as usize],
                step.callback
            ));
            Ok::<_, ()>(false)
        });
        assert_eq!(outcome, Ok(false));
        calls.join(" ")
    }

    #[test]
    fn runs_inwards_before_the_handler_and_outwards_after_it() {
        assert_eq!(trace(Phase::PreCreation), "n9 n1 n2 c9 c1 c2 t9 t1 t2");
        assert_eq!(trace(Phase::PostCreation), "t9 t1 t2 c9 c1 c2 n9 n1 n2");
    }

    #[test]
    fn only_a_creation_error_hook_can_claim_the_error() {
        let claims = |phase, by| pipeline(phase).run(|step| Ok::<_, ()>(step.callback == by));
        assert_eq!(claims(Phase::CreationError, 1), Ok(true));
        assert_eq!(claims(Phase::CreationError, CHECKER), Ok(false));
        assert_eq!(claims(Phase::PostCreation, 1), Ok(false));
    }

    #[test]
    fn stops_at_the_first_failure() {
        let mut calls = 0;
        let outcome = pipeline(Phase::PreCreation).run(|step| {
            calls += 1;
            if step.callback == 1 {
                Err("thrown")
            } else {
                Ok(false)
            }
        });
        assert_eq!((outcome, calls), (Err("thrown"), 2));
    }
}
