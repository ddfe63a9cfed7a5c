//! The fields that a constructor function declares and assigns.

use mnemonica_names::Name;

use super::infer::Literals;
use super::ty::{ANY, Field, Shape, Ty, UNKNOWN};
use super::{This, Typer};
use crate::link::{Body, Handler, Value};
use crate::syntax::{Change, Declaration, Expr, Function};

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
        let mut assigned = self.assigned_shape(function);
        if !declared.is_empty() {
            assigned.close();
        }
        declared.merge(assigned, |declared, _| declared);
        declared
    }

    /// The fields that running `function` gives to `this`.
    pub(super) fn assigned_shape(&mut self, function: &'m Function) -> Shape {
        let declared = self.this.shape.clone();
        let mut assigned = Shape::default();
        for effect in &function.effects {
            let mut change = self.step(|typer| typer.change(&effect.change));
            if !effect.certain {
                change = change.partial();
            }
            let keys: Vec<Name> = change.fields.keys().cloned().collect();
            assigned.merge(change, Field::or);
            // Later assignments may read these.
            for key in keys {
                if declared
                    .fields
                    .get(&key)
                    .is_none_or(|field| field.ty == UNKNOWN)
                {
                    self.this
                        .shape
                        .fields
                        .insert(key.clone(), assigned.fields[&key].clone());
                }
            }
        }
        self.this.shape = declared;
        assigned
            .fields
            .retain(|name, field| match self.parent_field(name) {
                // A value of no known type is no reason to forget the inherited one.
                Some(_) if matches!(field.ty, ANY | UNKNOWN) => false,
                Some(inherited) if field.optional => {
                    *field = inherited.or(std::mem::take(field));
                    true
                }
                _ => true,
            });
        assigned
    }

    fn change(&mut self, change: &'m Change) -> Shape {
        match change {
            Change::Set { key, value } => match self.field_name(key) {
                Some(name) => Shape::of_field(name.clone(), self.assigned_type(&name, value)),
                None if self.infer(key, Literals::Widen) == Ty::Keyword("symbol") => {
                    Shape::default()
                }
                None => Shape::open(),
            },
            Change::Assign(source) => match self.infer(source, Literals::Widen) {
                ANY | UNKNOWN | Ty::Keyword("object") => Shape::open(),
                source => self.copied_shape(source),
            },
            Change::Delegate(other) => match self.linker.value(other) {
                Value::Handler(Handler {
                    body: Body::Function(other),
                    ..
                }) => {
                    let this = This {
                        ty: self.this.ty.clone(),
                        shape: Shape::default(),
                        parent: self.this.parent,
                    };
                    self.follow(&other.effects, |typer| {
                        typer.with_this(this, |it| it.function_shape(other, None)).0
                    })
                }
                _ => Shape::default(),
            },
        }
    }

    /// A value that an inherited field can hold does not retype it: `'done'` stays a `Status`.
    fn assigned_type(&mut self, name: &Name, value: &'m Expr) -> Ty {
        let inferred = self.infer(value, Literals::Widen);
        let Some(inherited) = self.parent_field(name) else {
            return inferred;
        };
        let allowed = self.alternatives(inherited.ty.clone());
        let fits = |given: &Ty| {
            allowed.iter().any(|allowed| match (given, allowed) {
                (Ty::EmptyArray, Ty::Array(_)) => true,
                (Ty::Named(class, _), Ty::Named(same, _)) if given.has_gaps() => class == same,
                _ => given == allowed,
            })
        };
        let exact = self.infer(value, Literals::Keep).into_members();
        if exact.iter().all(fits) {
            inherited.ty
        } else {
            inferred
        }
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
}
