use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

fn define(registry: &mut Registry, path: &str) -> Result<NodeId> {
    let place = registry.locate(ROOT, &path.into())?;
    registry.define(place.parent, place.name, Overrides::default())
}

fn registry_of(paths: &[&str]) -> Registry {
    let mut registry = Registry::new(Options::default());
    for path in paths {
        define(&mut registry, path).unwrap();
    }
    registry
}

#[test]
fn a_lookup_prefers_subtypes_and_falls_back_to_the_collection() {
    let registry = registry_of(&["A", "B", "A.B", "C"]);
    let from_a = |path: &str| registry.lookup(1, &path.into());
    assert_eq!(from_a("B"), Ok(Some(3)));
    assert_eq!(from_a("C"), Ok(Some(4)));
    assert_eq!(from_a("A / B"), Ok(Some(3)));
    assert_eq!(from_a("D"), Ok(None));
    assert_eq!(from_a("."), Ok(None));
    assert_eq!(from_a(""), Err(Error::EmptyPath));
}

#[test]
fn inner_spaces_count_only_where_a_name_has_them() {
    let registry = registry_of(&["Big Box", "Tin"]);
    assert_eq!(registry.lookup(ROOT, &"Big Box".into()), Ok(Some(1)));
    assert_eq!(registry.lookup(ROOT, &"T in".into()), Ok(Some(2)));
}

#[test]
fn brackets_lead_to_a_subtype_unless_they_are_part_of_a_name() {
    let registry = registry_of(&["A", "A[B]", "A[B][C]", "List[T]", "List[T][U]", "List"]);
    let find = |path: &str| registry.lookup(ROOT, &path.into()).unwrap();
    for path in ["A.B.C", "A[B].C", "A.B[C]", "[A] [ B ][C]"] {
        assert_eq!(find(path), Some(3), "{path}");
    }
    assert_eq!([find("List[T]"), find("List[T].U")], [Some(4), Some(5)]);
    for path in ["A[]", "A[B", "A[B]C", "A[[B]]", "A['B']", "A[C]", "List.T"] {
        assert_eq!(find(path), None, "{path}");
    }
}

#[test]
fn a_type_takes_the_options_its_collection_has_at_the_time() {
    let mut registry = registry_of(&["Early"]);
    let changed = registry.configure(ROOT, Overrides { on: 0, off: 1 });
    let late = define(&mut registry, "Early.Late").unwrap();
    assert_ne!(changed, Options::default());
    assert_eq!(registry.options(1), Options::default());
    assert_eq!(registry.options(late), changed);
}

proptest! {
    #[test]
    fn the_trie_agrees_with_a_flat_map_of_paths(
        steps in vec((prop::bool::weighted(0.85), vec("[A-C]", 1..4)), 0..60),
    ) {
        let mut registry = Registry::new(Options::default());
        let mut model = BTreeMap::from([(Vec::new(), ROOT)]);
        for (is_definition, names) in &steps {
            let (last, parents) = names.split_last().unwrap();
            if *is_definition {
                let outcome = define(&mut registry, &names.join("."));
                if let Some(end) = (1..names.len()).find(|&end| !model.contains_key(&names[..end])) {
                    prop_assert_eq!(outcome, Err(Error::MissingParent(names[end - 1].as_str().into())));
                } else if model.contains_key(names) {
                    prop_assert_eq!(outcome, Err(Error::AlreadyDeclared(last.as_str().into())));
                } else {
                    model.insert(names.clone(), outcome.unwrap());
                }
            } else if let Some(&parent) = model.get(parents) {
                prop_assert_eq!(registry.forget(parent, &last.as_str().into()), model.contains_key(names));
                model.retain(|path, _| !path.starts_with(names));
            }
        }
        for (_, names) in &steps {
            let found = registry.lookup(ROOT, &names.join(":").as_str().into());
            prop_assert_eq!(found, Ok(model.get(names).copied()));
        }
    }
}
