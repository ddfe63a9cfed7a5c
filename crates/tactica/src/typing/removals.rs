//! The inherited fields that a step of a flat collection deletes.

use indexmap::IndexMap;
use mnemonica_names::Name;

use super::Typer;
use super::ty::{Shape, Ty};
use crate::link::{Body, Handler, Value};
use crate::syntax::{Change, Class, Declaration, Effect, Expr, Function, Key, Type};

/// For each key, whether every instance lacks it.
pub type Removals = IndexMap<Name, bool>;

impl<'m> Typer<'_, 'm> {
    /// Removes from `shape` the fields that the step deletes, and returns the inherited ones it
    /// deletes.
    pub(super) fn remove(&mut self, shape: &mut Shape, body: Body<'m>, is_flat: bool) -> Removals {
        let mut removals = Removals::default();
        match body {
            _ if !is_flat => {}
            Body::Function(function) => self.add_removals(function, 0, &mut removals),
            Body::Class(class) => _ = self.add_class_removals(class, &mut removals),
            _ => {}
        }
        shape.fields.retain(|name, field| {
            let is_declared_gone = matches!(&field.ty, Ty::Named(entity, _)
                if entity.mnemonica_name().as_deref() == Some("Removed"));
            if is_declared_gone && is_flat {
                removals.insert(name.clone(), true);
            }
            !is_declared_gone
        });
        for (name, &is_certain) in &removals {
            shape.delete(name, is_certain);
        }
        removals
    }

    /// Adds what a class and its bases delete, in the order in which they run. Tells whether it
    /// extends `FlatStep`, and so has its parent's fields from `super()` on.
    fn add_class_removals(&mut self, class: &'m Class, removals: &mut Removals) -> bool {
        let is_flat_step = (class.base.as_ref())
            .is_some_and(|(base, written)| self.add_base_removals(&base.expr, written, removals));
        for member in class.members.iter().filter(|member| !member.optional) {
            if let Key::Value(key) = &member.key
                && let Some(name) = self.field_name(key)
            {
                removals.shift_remove(&name);
            }
        }
        if let Some(constructor) = class.constructors.last() {
            let filled = if is_flat_step {
                0
            } else {
                self.filled_after(class, &constructor.effects)
            };
            self.add_removals(constructor, filled, removals);
        }
        is_flat_step
    }

    /// [`Self::add_class_removals`] for `extends base<written>`.
    fn add_base_removals(
        &mut self,
        base: &'m Expr,
        written: &'m [Type],
        removals: &mut Removals,
    ) -> bool {
        if self.is_flat_step(base) {
            // `FlatStep<Parent, 'pin'>` is taken at its word, as `Removed` is.
            if let Some(deleted) = written.get(1) {
                self.add_declared_removals(deleted, removals);
            }
            return true;
        }
        self.base_class(base)
            .is_some_and(|base| self.follow(base, |typer| typer.add_class_removals(base, removals)))
    }

    /// Adds the keys in a union of string literals, through any aliases.
    fn add_declared_removals(&mut self, keys: &'m Type, removals: &mut Removals) {
        match keys {
            Type::Literal(key) => _ = removals.insert(key.clone(), true),
            Type::Union(members) => {
                (members.iter()).for_each(|member| self.add_declared_removals(member, removals));
            }
            Type::Named(name, _)
                if let Some(entity) = self.settled_entity(name)
                    && let [Declaration::Alias { body, .. }] = self.declarations(&entity) =>
            {
                self.follow(body, |typer| typer.add_declared_removals(body, removals));
            }
            _ => {}
        }
    }

    /// How many effects run before a plain class's `this` certainly has its parent's fields. A
    /// `delete` before then may do nothing. The fields are copied at the first assignment to an
    /// undeclared one.
    fn filled_after(&mut self, class: &'m Class, effects: &'m [Effect]) -> usize {
        let keys = class.members.iter().filter_map(|member| match &member.key {
            Key::Value(key) => self.field_name(key),
            _ => None,
        });
        let declared: Vec<Name> = keys.collect();
        let fills = |effect: &'m Effect| {
            matches!(&effect.change, Change::Set { key, .. }
                if effect.is_unconditional && self.field_name(key).is_some_and(|it| !declared.contains(&it)))
        };
        effects.iter().position(fills).unwrap_or(effects.len())
    }

    /// The first `unsure` effects may not take hold, even if they are on every path.
    fn add_removals(&mut self, function: &'m Function, unsure: usize, removals: &mut Removals) {
        for (index, effect) in function.effects.iter().enumerate() {
            let may_remove = matches!(effect.change, Change::Delete(_) | Change::Delegate(_));
            if removals.is_empty() && !may_remove {
                continue;
            }
            let is_certain = index >= unsure && self.is_certain(function, index);
            let mut restored = Vec::new();
            match &effect.change {
                Change::Delete(key) if let Some(name) = self.field_name(key) => {
                    *removals.entry(name).or_default() |= is_certain;
                }
                Change::Set { key, .. } | Change::Fill { key, .. } => {
                    restored.extend(self.field_name(key).map(|name| (name, is_certain)));
                }
                Change::Assign(source) => {
                    let fields = self.spread(source).fields.into_iter();
                    restored.extend(fields.map(|(name, it)| (name, is_certain && !it.optional)));
                }
                Change::Delegate(other)
                    if let Value::Handler(Handler {
                        body: Body::Function(other),
                        ..
                    }) = self.linker.value(other) =>
                {
                    let unsure = if is_certain { 0 } else { usize::MAX };
                    self.follow(other, |it| it.add_removals(other, unsure, removals));
                }
                _ => {}
            }
            for (name, is_certain) in restored {
                if is_certain {
                    removals.shift_remove(&name);
                } else if let Some(is_gone) = removals.get_mut(&name) {
                    *is_gone = false;
                }
            }
        }
    }
}
