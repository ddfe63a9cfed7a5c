//! The members that a type's instances get from its prototype.

use mnemonica_names::Name;
use mnemonica_names::options::Switch;

use super::Typer;
use super::infer::Literals;
use super::ty::{Field, Shape, Ty};
use crate::link::{Handler, NodeId, Owner, Value};
use crate::syntax::{Entry, Expr, Operand};

impl<'m> Typer<'_, 'm> {
    /// The members that the definition's settings and later assignments put on the prototype.
    pub(super) fn prototype_shape(
        &mut self,
        node: NodeId,
        handler: Handler<'m>,
        settings: &'m [Expr],
    ) -> Shape {
        let mut shape = Shape::default();
        for given in settings {
            shape.overlay(self.literal_members(given, is_option).unwrap_or_default());
        }
        for owner in handler.body.owner().into_iter().chain([Owner::Type(node)]) {
            let additions = self.linker.prototypes.get(&owner).cloned();
            for (key, value) in additions.unwrap_or_default() {
                shape.overlay(self.prototype_members(key, value));
            }
        }
        shape.fields.shift_remove(&Name::from("constructor"));
        shape
    }

    /// `prototype[key] = value`, or without a key `prototype = value`.
    fn prototype_members(&mut self, key: Option<Name>, value: &'m Operand) -> Shape {
        if let Some(key) = key {
            self.bind_method(&value.expr);
            return Shape::of_field(key, self.typed(value, Literals::Widen));
        }
        let is_link = |key: &Name| key.is("constructor");
        self.literal_members(&value.expr, is_link)
            .unwrap_or_else(|| {
                let whole = self.typed(value, Literals::Widen);
                self.expand(whole)
            })
    }

    /// The members of a value that is written somewhere as an object literal.
    fn literal_members(&mut self, object: &'m Expr, skips: fn(&Name) -> bool) -> Option<Shape> {
        let Value::Object(entries) = self.linker.value(object) else {
            let copied = self.widened(object).filter(Ty::is_object);
            let mut fields = self.copied_shape(copied?).fields;
            fields.retain(|key, _| !skips(key));
            return Some(Shape {
                fields,
                mixins: Vec::new(),
            });
        };
        let mut shape = Shape::default();
        for entry in entries {
            match entry {
                Entry::Spread(source) => {
                    let spread = self.follow(entry, |typer| typer.literal_members(source, skips));
                    shape.overlay(spread.unwrap_or_default());
                }
                Entry::Property { key, value, probe } => {
                    if let Some(name) = self.field_name(key).filter(|name| !skips(name)) {
                        self.bind_method(value);
                        let ty = self.widened(value).unwrap_or_else(|| self.ask(probe, None));
                        shape.fields.insert(name, Field::of(ty));
                    }
                }
            }
        }
        Some(shape)
    }
}

/// Any other key of a settings object is a member for the prototype.
fn is_option(key: &Name) -> bool {
    let switches = Switch::of_types().map(|(_, name)| name);
    switches
        .chain(["asClass", "ModificationConstructor"])
        .any(|option| key.is(option))
}
