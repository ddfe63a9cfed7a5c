//! Visits every instance reachable from some others, in the order that mnemonica's ports agree on.

use std::collections::HashSet;

/// The instances that one instance refers to. The caller gives each instance a number.
pub struct Relatives {
    /// The instances found in its values, in the order of the values.
    pub held: Vec<u32>,
    /// The instance that it was made from.
    pub parent: Option<u32>,
}

/// Visits each instance once, depth first: the instance, then those that it holds, then its parent.
/// It does not recurse, because a long chain would overflow the stack.
pub fn walk<Failure>(
    heads: &[u32],
    mut visit: impl FnMut(u32) -> Result<Relatives, Failure>,
) -> Result<(), Failure> {
    let mut visited = HashSet::new();
    let mut pending: Vec<_> = heads.iter().rev().copied().collect();
    while let Some(instance) = pending.pop() {
        if visited.insert(instance) {
            let Relatives { held, parent } = visit(instance)?;
            pending.extend(parent);
            pending.extend(held.into_iter().rev());
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::convert::Infallible;

    use super::*;

    fn order(heads: &[u32], relatives: impl Fn(u32) -> (Vec<u32>, Option<u32>)) -> Vec<u32> {
        let mut order = Vec::new();
        let Ok(()) = walk(heads, |instance| {
            order.push(instance);
            let (held, parent) = relatives(instance);
            Ok::<_, Infallible>(Relatives { held, parent })
        });
        order
    }

    #[test]
    fn what_an_instance_holds_comes_before_its_parent_and_the_next_head() {
        let family = |instance| match instance {
            0 => (vec![3, 4, 0], Some(2)),
            1 | 3 => (vec![], Some(5)),
            _ => (vec![], None),
        };
        assert_eq!(order(&[0, 1, 0], family), [0, 3, 5, 4, 2, 1]);
    }

    #[test]
    fn a_long_run_of_instances_needs_no_stack() {
        let run = |instance: u32| (Vec::from_iter(instance.checked_sub(1)), None);
        assert_eq!(order(&[100_000], run).len(), 100_001);
    }

    #[test]
    fn a_failure_ends_the_walk() {
        assert_eq!(walk(&[7, 8], Err), Err(7));
    }
}
