//! The types and mixins of one container.

use std::collections::HashMap;

use super::{Fault, Injection, Instance, Lifestyle, Section, Sharing, Value, Wiring, WrittenEntry};
use crate::name::Name;

/// Counts up with every registration.
type Serial = u64;

/// The types and mixins of one container.
#[derive(Default)]
pub struct Registry {
    types: HashMap<Name, Definition>,
    mixins: HashMap<Name, Serial>,
    last_serial: Serial,
}

/// One registration of a type. A redefinition starts anew, which discards its singletons.
pub(super) struct Definition {
    pub(super) wiring: Wiring,
    serial: Serial,
    /// The serial of the name's first definition, so that a redefinition keeps its place in lists.
    rank: Serial,
    has_singleton: bool,
    /// The entries whose values are cached, each with the serial that its target had at the time. A
    /// different serial shows that the target has been redefined since.
    settled: HashMap<usize, Option<Serial>>,
}

/// What an injection asks for, given the types that are registered now.
pub(super) enum Need<'a> {
    Data,
    Constructor,
    Item(&'a Definition),
}

impl Registry {
    /// Registers a type, or replaces the one of that name.
    pub fn define(&mut self, name: Name, current: &Value, written: &[WrittenEntry]) -> &Wiring {
        let wiring = Wiring::normalise(&name, current, written, |other| {
            Some(&self.types.get(other)?.wiring.current)
        });
        let serial = self.next_serial();
        let definition = Definition {
            wiring,
            serial,
            rank: self.types.get(&name).map_or(serial, |old| old.rank),
            has_singleton: false,
            settled: HashMap::new(),
        };
        let registered = self.types.entry(name).insert_entry(definition);
        &registered.into_mut().wiring
    }

    /// Deletes a type, if there is one of that name.
    pub fn delete(&mut self, name: &Name) {
        self.types.remove(name);
    }

    /// Registers a mixin.
    pub fn define_mixin(&mut self, name: Name) {
        let serial = self.next_serial();
        self.mixins.entry(name).or_insert(serial);
    }

    /// Deletes a mixin, if there is one of that name.
    pub fn delete_mixin(&mut self, name: &Name) {
        self.mixins.remove(name);
    }

    /// The names of the types, oldest first.
    pub fn type_names(&self) -> Vec<Name> {
        let definitions = self.definitions().into_iter();
        definitions.map(|(name, _)| name.clone()).collect()
    }

    /// The names of the mixins, oldest first.
    pub fn mixin_names(&self) -> Vec<Name> {
        let mut names: Vec<Name> = self.mixins.keys().cloned().collect();
        names.sort_by_cached_key(|name| self.mixins[name]);
        names
    }

    /// Notes that the type's own singleton exists, so that plans can skip its dependencies.
    pub fn settle_type(&mut self, name: &Name) {
        if let Some(definition) = self.types.get_mut(name) {
            definition.has_singleton = true;
        }
    }

    /// Notes that an entry's value is kept, as the entry's singleton or on the owner's prototype.
    pub fn settle_entry(&mut self, owner: &Name, entry: usize) {
        let target = self.target_of(owner, entry).map(|target| target.serial);
        if let Some(definition) = self.types.get_mut(owner) {
            definition.settled.insert(entry, target);
        }
    }

    pub(super) fn has_type(&self, name: &Name) -> bool {
        self.types.contains_key(name)
    }

    /// The types, oldest first.
    pub(super) fn definitions(&self) -> Vec<(&Name, &Definition)> {
        let mut definitions: Vec<_> = self.types.iter().collect();
        definitions.sort_by_key(|(_, definition)| definition.rank);
        definitions
    }

    /// Checks an injection met in the graph of `requested`, and looks its target up.
    pub(super) fn need(&self, injection: &Injection, requested: &Name) -> Result<Need<'_>, Fault> {
        let Some(target) = self.types.get(&injection.target) else {
            if injection.may_be_data {
                return Ok(Need::Data);
            }
            return Err(Fault::Missing(injection.target.clone()));
        };
        match (injection.instance, injection.lifestyle) {
            (Instance::Invalid, _) => Err(Fault::Instance(requested.clone())),
            (Instance::Ctor, _) => Ok(Need::Constructor),
            (Instance::Item, Some(Lifestyle::Invalid)) => Err(Fault::Lifestyle(requested.clone())),
            (Instance::Item, _) => Ok(Need::Item(target)),
        }
    }

    fn target_of(&self, owner: &Name, entry: usize) -> Option<&Definition> {
        let entry = self.types.get(owner)?.wiring.entries.get(entry)?;
        self.types.get(&entry.injection.as_ref()?.target)
    }

    fn next_serial(&mut self) -> Serial {
        self.last_serial += 1;
        self.last_serial
    }
}

impl Definition {
    /// Whether the entry is on the prototype already, where it stays whatever is redefined.
    pub(super) fn is_filled(&self, entry: usize) -> bool {
        self.wiring.entries[entry].section == Section::Proto && self.settled.contains_key(&entry)
    }

    /// Whether a singleton of this definition is cached already. `user` is the owner and the
    /// position of the entry that asks for it.
    pub(super) fn is_kept(&self, sharing: Sharing, user: Option<(&Self, usize)>) -> bool {
        match sharing {
            Sharing::None => false,
            Sharing::Type => self.has_singleton,
            Sharing::Entry => user.is_some_and(|(owner, entry)| {
                owner.settled.get(&entry) == Some(&Some(self.serial))
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_redefinition_keeps_its_place_and_a_deletion_loses_it() {
        let mut registry = Registry::default();
        for name in ["c", "a", "b", "c"] {
            registry.define_needing(name, &[]);
            registry.define_mixin(name.into());
        }
        registry.delete(&"a".into());
        registry.define_needing("a", &[]);
        registry.delete_mixin(&"b".into());
        assert_eq!(registry.type_names(), ["c", "b", "a"].map(Name::from));
        assert_eq!(registry.mixin_names(), ["c", "a"].map(Name::from));
    }
}
