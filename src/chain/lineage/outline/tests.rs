use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;

use super::*;

const FORM: usize = 0;
const SAFE: usize = 1;

fn outline(steps: impl IntoIterator<Item = (usize, Option<usize>)>) -> Outline {
    let types = [("Form", None), ("Form.Safe", Some("Form"))].map(|(path, parent)| Type {
        path: path.into(),
        required_parent: parent.map(Name::from),
    });
    let steps = steps.into_iter().map(|(type_index, parent)| Step {
        type_index,
        parent,
        kind: Kind::Arguments,
    });
    Outline {
        types: types.into(),
        steps: steps.collect(),
    }
}

fn forms(parents: &[Option<usize>]) -> Outline {
    outline(parents.iter().map(|&parent| (FORM, parent)))
}

#[test]
fn parents_come_first_wherever_they_are_listed() {
    let steps = forms(&[Some(2), None, Some(1), Some(1)]);
    assert_eq!(steps.restore_order(), Ok(vec![1, 2, 0, 3]));
}

#[test]
fn a_cycle_is_named_by_a_step_that_is_in_it() {
    let refusal = |step| Err(Fault::OwnAncestor("Form".into(), step));
    assert_eq!(forms(&[Some(0)]).restore_order(), refusal(0));
    let behind = forms(&[Some(1), Some(2), Some(1)]);
    assert_eq!(behind.restore_order(), refusal(1));
}

#[test]
fn the_deepest_chain_passes_and_a_longer_one_does_not() {
    let chain = |length| outline((0..length).map(|step: usize| (FORM, step.checked_sub(1))));
    assert_eq!(chain(MAX_DEPTH).restore_order().unwrap().len(), MAX_DEPTH);
    let refusal = Fault::TooDeep("Form".into(), MAX_DEPTH);
    assert_eq!(chain(MAX_DEPTH + 1).restore_order(), Err(refusal));
}

#[test]
fn a_strict_subtype_stands_only_on_its_parent_type() {
    let with_last = |parent| outline([(FORM, None), (SAFE, Some(0)), (SAFE, parent)]);
    assert_eq!(with_last(Some(0)).restore_order(), Ok(vec![0, 1, 2]));
    for parent in [None, Some(1)] {
        let refusal = Fault::WrongParent("Form.Safe".into(), 2, "Form".into());
        assert_eq!(with_last(parent).restore_order(), Err(refusal));
    }
}

#[test]
fn a_replay_takes_only_the_steps_that_it_needs() {
    let mut steps = forms(&[None, Some(0), None, None]);
    steps.steps[2].kind = Kind::Fields;
    // The root's arguments hold the last step, through two shared values that hold each other.
    let holds = [(0, 4), (4, 5), (5, 4), (5, 3)];
    let order = |wanted: &[usize]| steps.replay_order(wanted, holds.into_iter());
    assert_eq!(order(&[1, 1, 0]), Ok(vec![3, 0, 1]));
    assert_eq!(order(&[2]), Err(Fault::NoArguments("Form".into())));
}

/// Whether a path of at least one edge leads from `from` to `to`.
fn leads(edges: &[(usize, usize)], from: usize, to: usize) -> bool {
    let mut reached = vec![from];
    let mut next = 0;
    while let Some(&node) = reached.get(next) {
        for &(_, target) in edges.iter().filter(|&&(source, _)| source == node) {
            if !reached[1..].contains(&target) {
                reached.push(target);
            }
        }
        next += 1;
    }
    reached[1..].contains(&to)
}

#[test]
fn a_failure_needs_no_arguments_and_what_it_holds_comes_after_it() {
    let mut steps = forms(&[None, Some(0), Some(1), None]);
    steps.steps[0].kind = Kind::Live;
    steps.steps[1].kind = Kind::Failure;
    let holds = [(1, 1), (1, 5), (1, 4), (4, 2)];
    assert_eq!(
        steps.replay_order(&[1], holds.into_iter()),
        Ok(vec![0, 1, 2])
    );
}

proptest! {
    #[test]
    fn a_replay_puts_each_step_after_all_that_it_needs_or_finds_a_cycle(
        parents in vec(option::weighted(0.2, 0..5_usize), 5),
        holds in vec((0..9_usize, 0..9_usize), 0..10),
    ) {
        let links = parents.iter().enumerate().filter_map(|(step, &parent)| Some((step, parent?)));
        let edges: Vec<_> = links.chain(holds.iter().copied()).collect();
        let all = [0, 1, 2, 3, 4];
        let has_cycle = all.iter().any(|&step| leads(&edges, step, step));
        match forms(&parents).replay_order(&all, holds.into_iter()) {
            Ok(order) => {
                prop_assert!(!has_cycle);
                prop_assert_eq!(order.len(), all.len());
                for (at, &step) in order.iter().enumerate() {
                    prop_assert!(order[at..].iter().all(|&later| !leads(&edges, step, later)));
                }
            }
            Err(fault) => {
                prop_assert!(has_cycle);
                prop_assert_eq!(fault, Fault::NeedsItself("Form".into()));
            }
        }
    }
}
