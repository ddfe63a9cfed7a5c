//! The structure of a snapshot: whether its chains can exist, and the order to build them in.

use std::collections::{HashMap, VecDeque};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

use super::Fault;
use crate::chain::MAX_DEPTH;
use crate::name::Name;

/// A type that a snapshot names.
pub struct Type {
    /// Its dotted path.
    pub path: Name,
    /// The path of the only type that it may stand on, if `strictChain` sets one.
    pub required_parent: Option<Name>,
}

/// A step of a snapshot.
pub struct Step {
    /// A position in [`Outline::types`].
    pub type_index: usize,
    /// A position in [`Outline::steps`], unless this is a root.
    pub parent: Option<usize>,
    /// What a replay makes it from.
    pub kind: Kind,
}

/// What a snapshot has of a step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Only its fields, so it can be restored but not replayed.
    Fields,
    /// Its arguments as well.
    Arguments,
    /// Its error. It comes back as a failure, and its constructor is not run.
    Failure,
    /// Only a name, under which the live instance is supplied.
    Live,
}

/// A snapshot without its values. Every position in it is in range.
pub struct Outline {
    /// The types, each once.
    pub types: Vec<Type>,
    /// The steps, in any order.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy)]
enum Visit {
    NotYet,
    Climbing,
    AtDepth(usize),
}

impl Outline {
    /// Checks every chain, and gives all the steps, each after its parent.
    pub fn restore_order(&self) -> Result<Vec<usize>, Fault> {
        let mut order = Vec::with_capacity(self.steps.len());
        let mut visits = vec![Visit::NotYet; self.steps.len()];
        let mut climbed = Vec::new();
        for start in 0..self.steps.len() {
            let mut next = Some(start);
            let mut depth = loop {
                let Some(step) = next else { break 0 };
                match visits[step] {
                    Visit::AtDepth(depth) => break depth,
                    Visit::Climbing => return Err(Fault::OwnAncestor(self.path(step), step)),
                    Visit::NotYet => visits[step] = Visit::Climbing,
                }
                climbed.push(step);
                next = self.steps[step].parent;
            };
            while let Some(step) = climbed.pop() {
                depth += 1;
                self.check_place(step, depth)?;
                visits[step] = Visit::AtDepth(depth);
                order.push(step);
            }
        }
        Ok(order)
    }

    /// The steps that must be constructed to get the `wanted` ones, each after its parent and after
    /// the instances in its arguments.
    ///
    /// Each pair in `holds` is `(holder, held)`. A number below `steps.len()` is a step; a higher
    /// one is a value that several places share. Shared values may form cycles, but steps may not.
    ///
    /// What a failure holds is made after the failure. No constructor runs for it, so nothing has
    /// to wait, and an error often refers to the very instance that failed.
    pub fn replay_order(
        &self,
        wanted: &[usize],
        holds: impl Iterator<Item = (usize, usize)>,
    ) -> Result<Vec<usize>, Fault> {
        let node = NodeIndex::new;
        let parents = self.steps.iter().enumerate();
        let parents = parents.filter_map(|(step, it)| Some((step, it.parent?)));
        let mut needs = DiGraph::<(), ()>::new();
        for _ in &self.steps {
            needs.add_node(());
        }
        needs.extend_with_edges(parents.map(|(step, parent)| (node(step), node(parent))));
        let mut later: HashMap<usize, Vec<usize>> = HashMap::new();
        for (holder, held) in holds {
            if self.kind_of(holder) == Some(Kind::Failure) {
                later.entry(holder).or_default().push(held);
                while needs.node_count() <= held {
                    needs.add_node(());
                }
            } else {
                needs.extend_with_edges([(node(holder), node(held))]);
            }
        }

        let mut is_circular = vec![false; needs.node_count()];
        for members in kosaraju_scc(&needs) {
            for &member in &members {
                is_circular[member.index()] =
                    members.len() > 1 || needs.contains_edge(member, member);
            }
        }

        let mut order = Vec::new();
        let mut search = DfsPostOrder::empty(&needs);
        let mut starts = VecDeque::from(wanted.to_vec());
        while let Some(start) = starts.pop_front() {
            search.move_to(node(start));
            while let Some(index) = search.next(&needs).map(NodeIndex::index) {
                starts.extend(later.remove(&index).unwrap_or_default());
                match self.kind_of(index) {
                    None => {}
                    Some(Kind::Fields) => return Err(Fault::NoArguments(self.path(index))),
                    Some(_) if is_circular[index] => {
                        return Err(Fault::NeedsItself(self.path(index)));
                    }
                    Some(_) => order.push(index),
                }
            }
        }
        Ok(order)
    }

    fn check_place(&self, step: usize, depth: usize) -> Result<(), Fault> {
        if depth > MAX_DEPTH {
            return Err(Fault::TooDeep(self.path(step), step));
        }
        let parent = self.steps[step].parent;
        match &self.type_of(step).required_parent {
            Some(required) if parent.is_none_or(|it| self.type_of(it).path != *required) => {
                Err(Fault::WrongParent(self.path(step), step, required.clone()))
            }
            _ => Ok(()),
        }
    }

    /// `None` for a shared value.
    fn kind_of(&self, thing: usize) -> Option<Kind> {
        self.steps.get(thing).map(|step| step.kind)
    }

    fn type_of(&self, step: usize) -> &Type {
        &self.types[self.steps[step].type_index]
    }

    fn path(&self, step: usize) -> Name {
        self.type_of(step).path.clone()
    }
}

#[cfg(test)]
mod tests;
