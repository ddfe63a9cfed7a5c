//! The fields that a constructor function declares and assigns.

use mnemonica_names::Name;
use rustc_hash::FxHashMap;

use super::infer::Literals;
use super::instances::Lookup;
use super::ty::{ANY, Field, Root, Shape, Ty, UNKNOWN};
use super::{This, Typer};
use crate::link::{Body, Handler, Value};
use crate::syntax::{Change, Declaration, Expr, Function, Operand};

impl<'m> Typer<'_, 'm> {
    /// What is declared wins over what is assigned.
    pub(super) fn function_shape(&mut self, function: &'m Function, cast: Option<&Ty>) -> Shape {
        let annotation = function.this.as_ref().map(|this| self.resolve(this));
        let mut declared = Shape::default();
        for ty in annotation.into_iter().chain(cast.cloned()) {
            declared.overlay(self.expand(ty));
        }
        declared.retain_mixins(|mixin| !self.is_circular(mixin));
        let mut declared = self.list_instances(declared);
        // What is assigned may be declared in the part that cannot be listed.
        if !declared.mixins.is_empty() {
            return declared;
        }
        self.this.shape = declared.clone();
        let mut assigned = self.assigned_shape(function, false);
        if !declared.is_empty() {
            assigned.close();
        }
        declared.overlay(assigned);
        declared
    }

    /// The fields that running `function` gives to `this`, beyond those that it has.
    pub(super) fn assigned_shape(&mut self, function: &'m Function, in_class: bool) -> Shape {
        let declared = self.this.shape.clone();
        let mut assigned = Shape::default();
        let mut first_writes: FxHashMap<Name, usize> = FxHashMap::default();
        for (index, effect) in function.effects.iter().enumerate() {
            // A declaration says by itself whether its field is optional.
            let is_declared = matches!(&effect.change, Change::Set { key, .. }
                if self.field_name(key).is_some_and(|it| declared.fields.contains_key(&it)));
            let is_certain = !is_declared && self.is_certain(function, index);
            self.this.is_readable = is_certain && !function.narrows_this;
            let mut change = self.step(|typer| typer.change(&effect.change, &declared));
            change
                .fields
                .retain(|key, _| !declared.fields.contains_key(key));
            if !is_certain {
                change = change.partial();
            }
            for key in change.fields.keys() {
                first_writes.entry(key.clone()).or_insert(index);
            }
            let keys: Vec<Name> = change.fields.keys().cloned().collect();
            self.this.shape.mixins.extend(change.mixins.iter().cloned());
            assigned.merge(
                change,
                if self.is_draft {
                    Field::or_known
                } else {
                    Field::or
                },
            );
            // Later assignments may read these.
            for key in keys {
                let field = assigned.fields[&key].clone();
                self.this.shape.fields.insert(key, field);
            }
            if let Change::Delete(key) = &effect.change
                && let Some(name) = self.field_name(key)
            {
                first_writes.entry(name.clone()).or_insert(index);
                assigned.delete(&name, is_certain);
            }
        }
        self.this.is_readable = false;
        // A class has a `this` of its own, which lacks only the parent's fields.
        let has_mixins = !assigned.mixins.is_empty();
        self.bind_this(function, !in_class, |name, effects| {
            match first_writes.get(name) {
                Some(&first) => effects <= first,
                None => in_class && !has_mixins && !declared.fields.contains_key(name),
            }
        });
        self.this.shape = declared;
        assigned.fields.retain(|name, field| {
            match self.field_of(self.this.parent, name).found() {
                // An untyped value is no reason to forget the inherited type.
                Some(_) if field.ty == ANY => return false,
                Some(inherited) if field.optional => *field = inherited.or(std::mem::take(field)),
                _ => {}
            }
            true
        });
        assigned
    }

    fn change(&mut self, change: &'m Change, declared: &Shape) -> Shape {
        match change {
            Change::Set { key, value } | Change::Fill { key, value } => {
                let Some(name) = self.field_name(key) else {
                    return if self.is_symbol(key) {
                        Shape::default()
                    } else {
                        Shape::open()
                    };
                };
                if declared.fields.contains_key(&name) {
                    return Shape::default();
                }
                let inherited = self.field_of(self.this.parent, &name);
                let mut ty = self.assigned_type(&name, value, &inherited);
                if let (Change::Fill { .. }, Some(kept)) = (change, inherited.found()) {
                    ty = Ty::union([kept.ty, ty]);
                }
                Shape::of_field(name, ty)
            }
            Change::Delete(_) => Shape::default(),
            Change::Assign(source) => self.spread(source),
            Change::Delegate(other) => match self.linker.value(other) {
                Value::Handler(Handler {
                    body: Body::Function(other),
                    ..
                }) => {
                    let this = This::of(self.this.ty.clone(), self.this.parent);
                    self.follow(&other.effects, |typer| {
                        typer.with_this(this, |it| it.function_shape(other, None)).0
                    })
                }
                _ => Shape::default(),
            },
        }
    }

    /// The fields that `Object.assign` copies from a value.
    pub(super) fn spread(&mut self, source: &'m Operand) -> Shape {
        let source = match self.widened(&source.expr) {
            Some(ty) if ty.is_object() || matches!(ty, ANY | UNKNOWN) => ty,
            _ => self.ask_about(source, None),
        };
        match source {
            ANY | UNKNOWN | Ty::Keyword("object") => Shape::open(),
            source => self.copied_shape(source),
        }
    }

    /// A literal that an inherited field can hold does not retype it: `'done'` stays a `Status`.
    fn assigned_type(&mut self, name: &Name, value: &'m Operand, inherited: &Lookup) -> Ty {
        self.bind_method(&value.expr);
        let plain = match (self.widened(&value.expr), inherited) {
            (Some(ty), Lookup::Absent) | (Some(ty @ ANY), _) => Some(ty),
            (Some(ty), Lookup::Found(field)) => self.written_over(&field.ty, ty, &value.expr),
            (None, _) | (_, Lookup::Unlisted) => None,
        };
        plain.unwrap_or_else(|| self.ask_about(value, inherited.is_possible().then_some(name)))
    }

    fn written_over(&mut self, inherited: &Ty, widened: Ty, value: &'m Expr) -> Option<Ty> {
        let exact = self.infer(value, Literals::Keep)?;
        let is_literal = exact != widened || exact.is_nullish() || exact == Ty::EmptyArray;
        if widened == *inherited || !is_literal && !matches!(exact, Ty::Object(_) | Ty::Array(_)) {
            return Some(widened);
        }
        let allowed = self.alternatives(inherited.clone());
        let fits = |it: &Ty| {
            *it == exact || *it == widened || exact == Ty::EmptyArray && matches!(it, Ty::Array(_))
        };
        if allowed.iter().any(fits) {
            return Some(inherited.clone());
        }
        let is_primitive = |ty: &Ty| matches!(ty, Ty::Keyword(_) | Ty::Atom(_));
        allowed.iter().all(is_primitive).then_some(widened)
    }

    /// The members of a union, through any aliases.
    fn alternatives(&mut self, ty: Ty) -> Vec<Ty> {
        let mut found = Vec::new();
        for member in ty.into_members() {
            if let Ty::Named(entity, _) = &member
                && let [Declaration::Alias { body, .. }] = self.declarations(entity)
            {
                found.extend(self.follow(body, |typer| {
                    let aliased = typer.resolve(body);
                    typer.alternatives(aliased)
                }));
            }
            found.push(member);
        }
        found
    }

    /// Whether a key is one of `Symbol`'s, or a constant that was made by it.
    fn is_symbol(&mut self, key: &'m Expr) -> bool {
        let made = match self.entity(key).map(|entity| entity.root) {
            Some(Root::Symbol(symbol)) => &self.linker.binding(symbol).value,
            _ => key,
        };
        let maker = match made {
            Expr::Call(call) => &call.callee,
            other => other,
        };
        let name = self.entity(maker).and_then(|it| it.global_name());
        name.is_some_and(|name| name.split('.').next() == Some("Symbol"))
    }
}
