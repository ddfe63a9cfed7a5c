//! Finds every fault of a registry at once.

use std::collections::HashMap;

use super::cycles::cycles;
use super::registry::Need;
use super::{Fault, Injection, Instance, Lifestyle, Registry};
use crate::name::Name;

/// The list has to be capped: twenty types that all need each other have some 10^17 cycles.
const MAX_CYCLES_PER_TANGLE: usize = 100;

/// What `validate` can find.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Finding {
    /// `resolve` would throw.
    #[error(transparent)]
    Fault(#[from] Fault),
    /// A string is injected as it is, though it has since become the name of a type.
    #[error(
        "Type {0} was defined after the $di that names it, so its name is injected as text: \
         define it first, or ask for it as {{ type }}"
    )]
    Late(Name),
}

/// A finding, and where it is.
#[derive(Debug, PartialEq, Eq)]
pub struct Problem {
    /// The type that declares the faulty entry, or the oldest type on a cycle.
    pub owner: Name,
    /// The position of the entry. Absent for `$current` and for a cycle.
    pub entry: Option<usize>,
    /// What is wrong.
    pub finding: Finding,
}

impl Registry {
    /// Lists the faulty entries, then the cycles. Which singletons exist makes no difference.
    pub fn validate(&self) -> Vec<Problem> {
        let definitions = self.definitions();
        let names: Vec<&Name> = definitions.iter().map(|&(name, _)| name).collect();
        let nodes: HashMap<&Name, usize> = names.iter().copied().zip(0..).collect();
        let mut needs = vec![Vec::new(); names.len()];
        let mut problems = Vec::new();

        for (node, (owner, definition)) in definitions.into_iter().enumerate() {
            let entries = definition.wiring.entries.iter().enumerate();
            let entries =
                entries.filter_map(|(index, entry)| Some((Some(index), entry.injection.as_ref()?)));
            for (entry, injection) in [(None, &definition.wiring.current)]
                .into_iter()
                .chain(entries)
            {
                let (faults, is_built) = self.examine(injection, owner);
                // `$current` is how others reach a type, not something that building it needs.
                if is_built && entry.is_some() {
                    needs[node].push(nodes[&injection.target]);
                }
                problems.extend(faults.into_iter().map(|fault| Problem {
                    owner: owner.clone(),
                    entry,
                    finding: fault.into(),
                }));
            }
        }

        let cycles = cycles(needs, MAX_CYCLES_PER_TANGLE).into_iter();
        problems.extend(cycles.map(|cycle| Problem {
            owner: names[cycle[0]].clone(),
            entry: None,
            finding: Fault::cycle(cycle.iter().map(|&node| names[node])).into(),
        }));
        problems
    }

    /// Lists what [`Self::validate`] does, then the strings that name a type defined too late. Only
    /// the strict check reports those, because they resolve without a fault and may be meant as
    /// text.
    pub fn validate_strictly(&self) -> Vec<Problem> {
        let mut problems = self.validate();
        for (owner, definition) in self.definitions() {
            let entries = definition.wiring.entries.iter().enumerate();
            problems.extend(entries.filter_map(|(index, entry)| {
                let name = entry
                    .unmatched
                    .as_ref()
                    .filter(|name| self.has_type(name))?;
                Some(Problem {
                    owner: owner.clone(),
                    entry: Some(index),
                    finding: Finding::Late(name.clone()),
                })
            }));
        }
        problems
    }

    /// Gives an injection's faults, and whether it would build its target. Each bad option is
    /// set to its default in turn, so that one fault does not hide the next.
    fn examine(&self, injection: &Injection, owner: &Name) -> (Vec<Fault>, bool) {
        let mut mended = injection.clone();
        let mut faults = Vec::new();
        loop {
            match self.need(&mended, owner) {
                Ok(need) => return (faults, matches!(need, Need::Item(_))),
                Err(fault) => {
                    match fault {
                        Fault::Instance(_) => mended.instance = Instance::default(),
                        Fault::Lifestyle(_) => mended.lifestyle = Some(Lifestyle::default()),
                        Fault::Missing(_) | Fault::Cycle(_) => return (vec![fault], false),
                    }
                    faults.push(fault);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::Value;
    use super::super::fixture::{entries, text};
    use super::*;

    #[test]
    fn one_fault_hides_no_other() {
        let mut registry = Registry::default();
        let wrong_thrice = Value::Descriptor {
            target: "a".into(),
            instance: Some(Instance::Invalid),
            lifestyle: Some(Lifestyle::Invalid),
        };
        registry.define("a".into(), &Value::Other, &entries([wrong_thrice]));
        let found: Vec<_> = registry.validate().into_iter().map(|p| p.finding).collect();
        let a = || Name::from("a");
        let cycle = Fault::Cycle(vec![a(), a()]);
        let faults = [Fault::Instance(a()), Fault::Lifestyle(a()), cycle];
        assert_eq!(found, faults.map(Finding::from));
    }

    #[test]
    fn a_string_is_late_only_while_a_later_type_has_it_for_a_name() {
        let mut registry = Registry::default();
        registry.define_needing("early", &[]);
        let written = entries(["early", "late", "never", "owner"].map(text));
        registry.define("owner".into(), &Value::Other, &written);
        assert_eq!(registry.validate_strictly(), []);

        registry.define_needing("late", &[]);
        let late = Problem {
            owner: "owner".into(),
            entry: Some(1),
            finding: Finding::Late("late".into()),
        };
        assert_eq!(registry.validate_strictly(), [late]);
        assert_eq!(registry.validate(), []);

        registry.delete(&"late".into());
        assert_eq!(registry.validate_strictly(), []);
    }

    proptest! {
        #[test]
        fn finds_a_problem_exactly_when_some_type_has_no_plan(
            needs in prop::collection::vec(prop::collection::vec("[0-9]", 0..3), 1..9),
        ) {
            let mut registry = Registry::default();
            for (name, targets) in needs.iter().enumerate() {
                let targets: Vec<&str> = targets.iter().map(String::as_str).collect();
                registry.define_needing(&name.to_string(), &targets);
            }
            let all_planned = (0..needs.len()).all(|n| registry.plan_of(&n.to_string()).is_ok());
            prop_assert_eq!(registry.validate().is_empty(), all_planned);
        }
    }
}
