//! What a flat step did. It holds a copy of every field, so that is told from its parent's.

use std::collections::HashMap;

use crate::name::Name;

/// How the fields of a step differ from those of its parent.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Changes {
    /// The positions, among the step's fields, of those that are new or have another value.
    pub set: Vec<usize>,
    /// The positions, among the parent's fields, of those that the step lacks.
    pub removed: Vec<usize>,
}

/// Compares two lists of fields, in which no name repeats. Each result keeps its list's order.
pub fn changes<Value, Failure>(
    parent: &[(Name, Value)],
    step: &[(Name, Value)],
    is_same: impl Fn(&Value, &Value) -> Result<bool, Failure>,
) -> Result<Changes, Failure> {
    let numbered = parent.iter().enumerate();
    let mut unmatched: HashMap<_, _> = numbered.map(|(at, (name, _))| (name, at)).collect();
    let mut set = Vec::new();
    for (position, (name, value)) in step.iter().enumerate() {
        match unmatched.remove(name) {
            Some(at) if is_same(&parent[at].1, value)? => {}
            _ => set.push(position),
        }
    }
    let mut removed: Vec<_> = unmatched.into_values().collect();
    removed.sort_unstable();
    Ok(Changes { set, removed })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;
    use std::convert::Infallible;

    use proptest::collection::btree_map;
    use proptest::prelude::*;

    use super::*;

    fn compare(parent: &[(Name, u8)], step: &[(Name, u8)]) -> Changes {
        let Ok(found) = changes(parent, step, |a, b| Ok::<_, Infallible>(a == b));
        found
    }

    #[test]
    fn a_copied_field_is_no_change_wherever_it_stands() {
        let named = |(name, value): (&str, u8)| (name.into(), value);
        let parent = [("pin", 1), ("id", 2), ("mail", 3), ("token", 4)].map(named);
        let step = [("mail", 5), ("hash", 1), ("id", 2)].map(named);
        let expected = Changes {
            set: vec![0, 1],
            removed: vec![0, 3],
        };
        assert_eq!(compare(&parent, &step), expected);
    }

    fn fields() -> impl Strategy<Value = BTreeMap<Name, u8>> {
        btree_map("[a-f]".prop_map(|it| Name::from(&*it)), 0..3_u8, 0..6)
    }

    proptest! {
        #[test]
        fn the_changes_turn_the_parent_into_the_step(mut built in fields(), wanted in fields()) {
            let (parent, step) = (Vec::from_iter(built.clone()), Vec::from_iter(wanted.clone()));
            let Changes { set, removed } = compare(&parent, &step);
            for at in removed {
                prop_assert!(built.remove(&parent[at].0).is_some());
            }
            for (name, value) in set.into_iter().map(|at| step[at].clone()) {
                prop_assert_ne!(built.insert(name, value), Some(value));
            }
            prop_assert_eq!(built, wanted);
        }
    }
}
