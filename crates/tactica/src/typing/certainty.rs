//! Decides whether a function assigns or deletes a field on every path that returns.

use mnemonica_names::Name;

use super::Typer;
use super::ty::Ty;
use crate::syntax::{Change, Flow, Function, Probe, Step};

/// What is to hold when a function returns.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Goal {
    Has(Name),
    Lacks(Name),
    /// The effect with this index has run.
    Ran(usize),
}

impl<'m> Typer<'_, 'm> {
    /// Whether an effect happens on every path. `this.a = 1` in an `if` does, if the `else` sets
    /// `a` too.
    pub(super) fn is_certain(&mut self, function: &'m Function, index: usize) -> bool {
        let effect = &function.effects[index];
        let Some(flow) = function.flow.as_ref().filter(|_| !effect.is_unconditional) else {
            return effect.is_unconditional;
        };
        let goal = self.outcome(&effect.change).unwrap_or(Goal::Ran(index));
        let key = (std::ptr::from_ref(function), goal);
        if let Some(&known) = self.certainties.get(&key) {
            return known;
        }
        // The compiler is asked only if its answers can make a difference.
        let mut holds = |ends: fn(&mut Self, &Probe, Ty) -> bool| {
            self.holds_on_all_paths(function, flow, &key.1, ends)
        };
        let is_certain = holds(|_, _, _| false)
            || holds(|_, _, _| true) && holds(|typer, probe, ty| typer.ask(probe, None) == ty);
        self.certainties.insert(key, is_certain);
        is_certain
    }

    /// Whether a change leaves its field present or absent. `None` unless it names exactly one
    /// field.
    fn outcome(&mut self, change: &'m Change) -> Option<Goal> {
        match change {
            Change::Set { key, .. } | Change::Fill { key, .. } => {
                self.field_name(key).map(Goal::Has)
            }
            Change::Delete(key) => self.field_name(key).map(Goal::Lacks),
            Change::Assign(_) | Change::Delegate(_) => None,
        }
    }

    /// Walks each path back from the function's end, up to the last effect that bears on the goal.
    /// `ends` tells whether a probe has a type that makes its path impossible, such as `never`.
    fn holds_on_all_paths(
        &mut self,
        function: &'m Function,
        Flow(points): &Flow,
        goal: &Goal,
        ends: fn(&mut Self, &Probe, Ty) -> bool,
    ) -> bool {
        let (mut seen, mut pending) = (vec![false; points.len()], vec![points.len() - 1]);
        let mut holds = true;
        // It goes on after a failure, so that the compiler gets all the questions in one round.
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut seen[index], true) {
                continue;
            }
            let verdict = match &points[index].step {
                Step::Start => Some(false),
                Step::Join => None,
                Step::Effect(effect) if *goal == Goal::Ran(*effect) => Some(true),
                Step::Effect(effect) => self.bearing(&function.effects[*effect].change, goal),
                Step::Call(probe) => ends(self, probe, Ty::Keyword("never")).then_some(true),
                Step::NoCase(probe) => ends(self, probe, Ty::Atom("1".into())).then_some(true),
            };
            match verdict {
                Some(is_met) => holds &= is_met,
                None => pending.extend(&points[index].from),
            }
        }
        holds
    }

    /// Whether a change meets the goal or undoes it, if it does either.
    fn bearing(&mut self, change: &'m Change, goal: &Goal) -> Option<bool> {
        match (goal, self.outcome(change)) {
            (_, Some(outcome)) if outcome == *goal => Some(true),
            (Goal::Has(name), Some(Goal::Lacks(other)))
            | (Goal::Lacks(name), Some(Goal::Has(other))) => (*name == other).then_some(false),
            // It may bring back any field.
            (Goal::Lacks(_), None) if !matches!(change, Change::Delete(_)) => Some(false),
            _ => None,
        }
    }
}
