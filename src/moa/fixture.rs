//! Shorthands for the tests of this module.

use super::{Fault, Lifestyle, Plan, Registry, Value, WrittenEntry};
use crate::name::Name;

pub fn text(text: &str) -> Value {
    Value::Text(text.into())
}

pub fn descriptor(target: &str) -> Value {
    Value::Descriptor {
        target: target.into(),
        instance: None,
        lifestyle: None,
    }
}

pub fn singleton(target: &str) -> Value {
    Value::Descriptor {
        target: target.into(),
        instance: None,
        lifestyle: Some(Lifestyle::Singleton),
    }
}

/// Top-level entries with distinct keys.
pub fn entries(values: impl IntoIterator<Item = Value>) -> Vec<WrittenEntry> {
    let entry = |(key, value)| WrittenEntry {
        section: None,
        key,
        value,
    };
    (0..).zip(values).map(entry).collect()
}

impl Registry {
    pub(super) fn define_needing(&mut self, name: &str, targets: &[&str]) {
        let written = entries(targets.iter().copied().map(descriptor));
        self.define(name.into(), &Value::Other, &written);
    }

    pub(super) fn plan_of(&self, name: &str) -> Result<Plan, Fault> {
        let name = Name::from(name);
        let mut definitions = self.definitions().into_iter();
        let (_, definition) = definitions.find(|(other, _)| **other == name).unwrap();
        self.plan(&definition.wiring.current, &name)
    }
}
