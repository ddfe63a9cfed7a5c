//! Normalises a `$di` as it was written into a [`Wiring`].

use std::collections::HashMap;

use super::{Injection, Instance, Lifestyle, Sharing};
use crate::name::Name;

/// Where an entry is injected, in the order in which the sections are resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Section {
    /// Into the constructor's argument.
    Ctor,
    /// Into the prototype, once.
    Proto,
    /// Into the new instance.
    Prop,
}

/// The parts of a value in `$di` that normalisation looks at.
#[derive(Clone, Debug)]
pub enum Value {
    /// A string.
    Text(Name),
    /// An object with a `type`.
    Descriptor {
        /// Its `type`.
        target: Name,
        /// Its `instance`, if any.
        instance: Option<Instance>,
        /// Its `lifestyle`, if any.
        lifestyle: Option<Lifestyle>,
    },
    /// Anything else, or nothing.
    Other,
}

/// An entry as it was written.
#[derive(Clone, Debug)]
pub struct WrittenEntry {
    /// Absent for a key at the top level of `$di`.
    pub section: Option<Section>,
    /// Stands for the property key, which may be a symbol: equal keys have equal numbers.
    pub key: u32,
    /// What the key holds.
    pub value: Value,
}

/// A normalised entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The position of the [`WrittenEntry`] that this came from.
    pub written: usize,
    /// Where it is injected.
    pub section: Section,
    /// Absent for a literal.
    pub injection: Option<Injection>,
    /// A string that named no type when the owner was defined, and so is injected as text.
    pub unmatched: Option<Name>,
}

/// A normalised `$di`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wiring {
    /// What `resolve` and string references give for the type.
    pub current: Injection,
    /// In the order in which they are resolved.
    pub entries: Vec<Entry>,
}

impl Wiring {
    /// Normalises the `$di` of `owner`. `current_of` gives the `$current` of a registered type.
    pub(super) fn normalise<'a>(
        owner: &Name,
        current: &Value,
        written: &[WrittenEntry],
        current_of: impl Fn(&Name) -> Option<&'a Injection>,
    ) -> Self {
        let entry = |(section, index): (Section, usize)| {
            let (injection, unmatched) = match written[index].value {
                Value::Text(ref text) if text != owner => match current_of(text) {
                    Some(current) => (Some(reference(current, section)), None),
                    None => (None, Some(text.clone())),
                },
                Value::Descriptor {
                    ref target,
                    instance,
                    lifestyle,
                } => (Some(described(target, instance, lifestyle, section)), None),
                Value::Text(_) | Value::Other => (None, None),
            };
            Entry {
                written: index,
                section,
                injection,
                unmatched,
            }
        };
        Self {
            current: normalise_current(owner, current),
            entries: arrange(written).into_iter().map(entry).collect(),
        }
    }
}

/// Sorts the entries by section. A top-level key goes into `$prop`, replacing the same key there.
fn arrange(written: &[WrittenEntry]) -> Vec<(Section, usize)> {
    let (sectioned, top_level): (Vec<_>, Vec<_>) =
        (0..written.len()).partition(|&index| written[index].section.is_some());
    let mut arranged = Vec::with_capacity(written.len());
    let mut places = HashMap::new();
    for index in sectioned.into_iter().chain(top_level) {
        let section = written[index].section.unwrap_or(Section::Prop);
        let place = *places
            .entry((section, written[index].key))
            .or_insert(arranged.len());
        match arranged.get_mut(place) {
            Some(loser) => *loser = (section, index),
            None => arranged.push((section, index)),
        }
    }
    arranged.sort_by_key(|&(section, _)| section);
    arranged
}

fn normalise_current(owner: &Name, current: &Value) -> Injection {
    let (target, instance, lifestyle) = match *current {
        Value::Text(ref alias) => (alias, None, None),
        Value::Descriptor {
            instance,
            lifestyle,
            ..
        } => (owner, instance, lifestyle),
        Value::Other => (owner, None, None),
    };
    let instance = instance.unwrap_or_default();
    Injection {
        target: target.clone(),
        instance,
        lifestyle: lifestyle.or((instance != Instance::Ctor).then(Lifestyle::default)),
        sharing: match lifestyle {
            Some(Lifestyle::Singleton) => Sharing::Type,
            _ => Sharing::None,
        },
        may_be_data: false,
    }
}

/// A string that names a type takes over that type's `$current`.
fn reference(current: &Injection, section: Section) -> Injection {
    let mut injection = current.clone();
    if section == Section::Proto {
        injection.lifestyle = Some(Lifestyle::Singleton);
        if injection.sharing == Sharing::None {
            injection.sharing = Sharing::Entry;
        }
    }
    injection
}

/// An object with a `type` has defaults of its own, whatever the target's `$current` says.
fn described(
    target: &Name,
    instance: Option<Instance>,
    lifestyle: Option<Lifestyle>,
    section: Section,
) -> Injection {
    let instance = instance.unwrap_or_default();
    let is_built_once = lifestyle == Some(Lifestyle::Singleton) || section == Section::Proto;
    Injection {
        target: target.clone(),
        instance,
        lifestyle: (instance != Instance::Ctor).then(|| lifestyle.unwrap_or_default()),
        sharing: if is_built_once {
            Sharing::Entry
        } else {
            Sharing::None
        },
        may_be_data: true,
    }
}

#[cfg(test)]
mod tests {
    use super::super::Registry;
    use super::super::fixture::{descriptor, singleton, text};
    use super::*;

    fn normalised(registry: &mut Registry, section: Section, value: Value) -> Option<Injection> {
        let written = WrittenEntry {
            section: Some(section),
            key: 0,
            value,
        };
        let wiring = registry.define("owner".into(), &Value::Other, &[written]);
        wiring.entries[0].injection.clone()
    }

    #[test]
    fn a_top_level_key_takes_the_place_of_its_namesake_in_prop() {
        let (prop, ctor) = (Some(Section::Prop), Some(Section::Ctor));
        let written = [(None, 0), (None, 2), (prop, 0), (prop, 1), (ctor, 0)];
        let written = written.map(|(section, key)| WrittenEntry {
            section,
            key,
            value: Value::Other,
        });
        let order: Vec<usize> = arrange(&written).iter().map(|&(_, index)| index).collect();
        assert_eq!(order, [4, 0, 3, 1]);
    }

    #[test]
    fn the_own_name_is_a_literal_even_when_it_is_registered() {
        let mut registry = Registry::default();
        registry.define_needing("owner", &[]);
        for section in [Section::Ctor, Section::Proto, Section::Prop] {
            assert_eq!(normalised(&mut registry, section, text("owner")), None);
        }
    }

    #[test]
    fn sharing_follows_from_where_the_lifestyle_is_declared() {
        let mut registry = Registry::default();
        registry.define_needing("plain", &[]);
        registry.define("one".into(), &singleton("one"), &[]);
        for (section, value, expected) in [
            (Section::Prop, text("plain"), Sharing::None),
            (Section::Prop, text("one"), Sharing::Type),
            (Section::Prop, descriptor("one"), Sharing::None),
            (Section::Prop, singleton("one"), Sharing::Entry),
            (Section::Proto, text("plain"), Sharing::Entry),
            (Section::Proto, text("one"), Sharing::Type),
            (Section::Proto, descriptor("one"), Sharing::Entry),
        ] {
            let injection = normalised(&mut registry, section, value.clone()).unwrap();
            assert_eq!(injection.sharing, expected, "{value:?} in {section:?}");
        }
    }
}
