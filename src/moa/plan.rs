//! Compiles the dependency graph behind an injection into a flat plan.

use std::collections::HashMap;

use super::registry::{Definition, Need};
use super::{Fault, Injection, Registry, Section, Sharing};
use crate::name::Name;

/// Where the value of an entry comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// It is the value as written.
    Literal,
    /// It is the target's constructor.
    Constructor,
    /// The routine at this position builds it for every use.
    Transient(usize),
    /// The routine at this position builds it on first use. `None` if it has been built already.
    Singleton(Option<usize>),
}

/// One instruction of a routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Obtains the value of the entry at this position and puts it where its section says.
    Inject(usize, Source),
    /// Calls the constructor.
    Construct,
}

/// Builds one instance of a type.
#[derive(Debug, PartialEq, Eq)]
pub struct Routine {
    /// The type.
    pub name: Name,
    /// What to do, in order.
    pub steps: Vec<Step>,
}

/// How to satisfy one injection, until a definition changes.
///
/// A type has one routine, however many types need it. With a copy for each use, every diamond (A
/// needs B and C, which both need D) would double the rest of the plan.
#[derive(Debug, PartialEq, Eq)]
pub struct Plan {
    /// Each routine refers only to earlier ones.
    pub routines: Vec<Routine>,
    /// Where the result comes from.
    pub source: Source,
}

impl Registry {
    /// Plans an injection that is needed to resolve `requested`, or finds its first fault.
    pub fn plan(&self, injection: &Injection, requested: &Name) -> Result<Plan, Fault> {
        let mut compiler = Compiler {
            registry: self,
            requested,
            drafts: Vec::new(),
            progress: HashMap::new(),
            routines: Vec::new(),
        };
        loop {
            if let Some(source) = compiler.source_of(injection, None)? {
                let routines = compiler.routines;
                return Ok(Plan { routines, source });
            }
            compiler.finish_drafts()?;
        }
    }
}

/// Walks the dependencies depth first. It does not recurse: a long chain would overflow the stack.
struct Compiler<'a> {
    registry: &'a Registry,
    requested: &'a Name,
    /// The path from the root to the type being compiled.
    drafts: Vec<Draft<'a>>,
    progress: HashMap<&'a Name, Progress>,
    routines: Vec<Routine>,
}

struct Draft<'a> {
    name: &'a Name,
    definition: &'a Definition,
    /// One for each entry compiled so far. `None` for an entry that is on the prototype already.
    sources: Vec<Option<Source>>,
}

#[derive(Clone, Copy)]
enum Progress {
    Draft(usize),
    Routine(usize),
}

impl<'a> Compiler<'a> {
    fn finish_drafts(&mut self) -> Result<(), Fault> {
        while let Some(draft) = self.drafts.last() {
            let depth = self.drafts.len() - 1;
            let (owner, index) = (draft.definition, draft.sources.len());
            let source = match owner.wiring.entries.get(index).map(|next| &next.injection) {
                None => {
                    self.close_draft();
                    continue;
                }
                Some(_) if owner.is_filled(index) => None,
                Some(None) => Some(Source::Literal),
                Some(Some(injection)) => match self.source_of(injection, Some((owner, index)))? {
                    None => continue,
                    known => known,
                },
            };
            self.drafts[depth].sources.push(source);
        }
        Ok(())
    }

    /// Returns `None` if the target must be compiled first. A draft has then been opened for it,
    /// and the caller asks again when that draft is finished.
    fn source_of(
        &mut self,
        injection: &'a Injection,
        user: Option<(&Definition, usize)>,
    ) -> Result<Option<Source>, Fault> {
        let definition = match self.registry.need(injection, self.requested)? {
            Need::Data => return Ok(Some(Source::Literal)),
            Need::Constructor => return Ok(Some(Source::Constructor)),
            Need::Item(target) if target.is_kept(injection.sharing, user) => {
                return Ok(Some(Source::Singleton(None)));
            }
            Need::Item(target) => target,
        };
        let name = &injection.target;
        match self.progress.get(name) {
            Some(&Progress::Routine(routine)) => Ok(Some(match injection.sharing {
                Sharing::None => Source::Transient(routine),
                Sharing::Entry | Sharing::Type => Source::Singleton(Some(routine)),
            })),
            Some(&Progress::Draft(depth)) => {
                let members = self.drafts[depth..].iter().map(|draft| draft.name);
                Err(Fault::cycle(members))
            }
            None => {
                let depth = self.drafts.len();
                self.progress.insert(name, Progress::Draft(depth));
                self.drafts.push(Draft {
                    name,
                    definition,
                    sources: Vec::new(),
                });
                Ok(None)
            }
        }
    }

    fn close_draft(&mut self) {
        if let Some(draft) = self.drafts.pop() {
            let position = Progress::Routine(self.routines.len());
            self.progress.insert(draft.name, position);
            self.routines.push(draft.into_routine());
        }
    }
}

impl Draft<'_> {
    fn into_routine(self) -> Routine {
        let entries = &self.definition.wiring.entries;
        let first_prop = entries.partition_point(|entry| entry.section < Section::Prop);
        let inject = |index: usize| Some(Step::Inject(index, self.sources[index]?));
        let steps = (0..first_prop)
            .filter_map(inject)
            .chain([Step::Construct])
            .chain((first_prop..entries.len()).filter_map(inject));
        Routine {
            name: self.name.clone(),
            steps: steps.collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{descriptor, entries, singleton, text};
    use super::super::{Value, WrittenEntry};
    use super::*;

    #[test]
    fn constructs_between_the_prototype_and_the_properties() {
        let mut registry = Registry::default();
        registry.define_needing("leaf", &[]);
        let written = [
            (Section::Prop, text("leaf")),
            (Section::Proto, text("leaf")),
            (Section::Ctor, descriptor("nothing")),
        ];
        let written = written.map(|(section, value)| WrittenEntry {
            section: Some(section),
            key: 0,
            value,
        });
        registry.define("top".into(), &Value::Other, &written);
        let plan = registry.plan_of("top").unwrap();
        assert_eq!(plan.source, Source::Transient(1));
        let mut expected = vec![
            Step::Inject(0, Source::Literal),
            Step::Inject(1, Source::Singleton(Some(0))),
            Step::Construct,
            Step::Inject(2, Source::Transient(0)),
        ];
        assert_eq!(plan.routines[1].steps, expected);

        registry.settle_entry(&"top".into(), 1);
        registry.define_needing("leaf", &[]);
        expected.remove(1);
        assert_eq!(registry.plan_of("top").unwrap().routines[1].steps, expected);
    }

    #[test]
    fn a_ladder_of_diamonds_has_one_routine_per_type() {
        let mut registry = Registry::default();
        registry.define_needing("0", &[]);
        for rung in 1..=50_000 {
            let below = (rung - 1).to_string();
            registry.define_needing(&rung.to_string(), &[&below, &below]);
        }
        assert_eq!(registry.plan_of("50000").unwrap().routines.len(), 50_001);
    }

    #[test]
    fn names_only_the_types_on_a_cycle() {
        let mut registry = Registry::default();
        registry.define_needing("top", &["a"]);
        registry.define_needing("a", &["b"]);
        registry.define_needing("b", &["a"]);
        let fault = registry.plan_of("top").unwrap_err();
        assert_eq!(fault.to_string(), "Circular dependency: a -> b -> a");
    }

    #[test]
    fn looks_behind_a_kept_singleton_only_once_its_type_is_redefined() {
        let mut registry = Registry::default();
        registry.define_needing("pool", &["driver"]);
        registry.define("top".into(), &Value::Other, &entries([singleton("pool")]));
        registry.settle_entry(&"top".into(), 0);
        registry.define_needing("driver", &["driver"]);
        let steps = &registry.plan_of("top").unwrap().routines[0].steps;
        assert_eq!(steps[1], Step::Inject(0, Source::Singleton(None)));

        registry.define_needing("pool", &["driver"]);
        assert!(matches!(registry.plan_of("top"), Err(Fault::Cycle(_))));
    }
}
