//! The members and constructor arguments of a class.

use super::ty::{ANY, Entity, Field, Root, Shape, Template, Ty, UNKNOWN};
use super::{This, Typer};
use crate::helpers::Helper;
use crate::link::{Body, Value};
use crate::syntax::{Class, Expr, Key, Member, Type};

impl<'m> Typer<'_, 'm> {
    /// `own` is what `this` stands for in its members.
    pub(super) fn class_shape(&mut self, class: &'m Class, arguments: &[Ty], own: Ty) -> Shape {
        let parent = self.this.parent.filter(|_| self.this.ty == own);
        let this = This {
            ty: own,
            shape: Shape::default(),
            parent,
        };
        let arguments = class
            .generics
            .iter()
            .copied()
            .zip(arguments.iter().cloned());
        self.follow(class, |typer| {
            typer.with_arguments(arguments, |typer| {
                typer.with_this(this, |it| it.add_class(class)).1.shape
            })
        })
    }

    /// Remembered, because classes that use each other would otherwise take exponential time.
    pub(super) fn plain_class_shape(&mut self, class: &'m Class, own: Ty) -> Shape {
        if let Some(known) = self.classes.get(&std::ptr::from_ref(class)).cloned() {
            self.spend(known.size());
            return known;
        }
        let shape = self.class_shape(class, &[], own);
        // An empty answer may only mean that the class is being worked out further up.
        if self.fuel > 0 && !shape.is_empty() {
            self.classes.insert(class, shape.clone());
        }
        shape
    }

    fn add_class(&mut self, class: &'m Class) {
        let itself = self.class_by_name(class);
        let mut inherited = Shape::default();
        if let Some((base, arguments)) = &class.base {
            let base = self.instance_of(base, arguments);
            inherited = self.expand_fully(base);
        }
        // Each group may be inferred from those before it.
        let mut members: Vec<&Member> = class.members.iter().collect();
        members.sort_by_key(|member| rank(member));
        let (fields, methods) =
            members.split_at(members.partition_point(|member| rank(member) < 2));
        let mut own = Shape::default();
        let mut undeclared = Vec::new();
        self.this.shape = inherited;
        self.add_members(fields, &mut own, itself.as_ref());
        if let Some(constructor) = class.constructors.last() {
            let mut assigned = self.assigned_shape(constructor);
            if !fields.is_empty() {
                assigned.close();
            }
            undeclared.extend(
                assigned
                    .fields
                    .keys()
                    .filter(|key| !self.this.shape.fields.contains_key(*key))
                    .cloned(),
            );
            self.this
                .shape
                .merge(assigned, |declared, assigned| match declared.ty {
                    UNKNOWN => Field {
                        ty: assigned.ty,
                        ..declared
                    },
                    _ => declared,
                });
        }
        self.add_members(methods, &mut own, itself.as_ref());
        // Private members make a class nominal: only the class itself is assignable to it.
        if let Some(itself) =
            itself.filter(|_| class.members.iter().any(|member| member.is_private))
        {
            self.this.shape.mixins.push(itself);
            for (key, field) in &mut self.this.shape.fields {
                field.in_mixin = !undeclared.contains(key);
            }
        }
    }

    fn add_members(&mut self, members: &[&'m Member], own: &mut Shape, class: Option<&Ty>) {
        for member in members {
            let name = match &member.key {
                Key::Value(key) => self.field_name(key),
                _ => None,
            };
            let mut ty = self.resolve(&member.ty);
            if let (Some(class), Some(name), Type::Inferred(_)) = (class, &name, &member.ty)
                && ty.has_gaps()
                && !member.is_private
            {
                ty = Ty::Helper(Helper::Get, vec![class.clone(), Ty::literal(name)]);
            }
            // Through `own`, so that a method overloads its namesakes but replaces the base's.
            self.add_member(own, member, ty);
            self.this.shape.mixins.append(&mut own.mixins);
            if let Some((name, field)) = name.and_then(|name| own.fields.get_key_value(&name)) {
                let field = Field {
                    is_inherited: rank(member) >= 2,
                    ..field.clone()
                };
                self.this.shape.fields.insert(name.clone(), field);
            }
        }
    }

    /// The type of the class itself, without its statics.
    pub(super) fn constructor_type(&mut self, class: &'m Class) -> Ty {
        let instance = match class.symbol {
            Some(symbol) if self.is_reachable(&Entity::of(Root::Symbol(symbol))) => {
                return Ty::Query(Entity::of(Root::Symbol(symbol)));
            }
            Some(symbol) => {
                let arguments = class.generics.iter().map(|&generic| self.argument(generic));
                Ty::Named(Entity::of(Root::Symbol(symbol)), arguments.collect())
            }
            None => Ty::Object(Box::new(self.class_shape(class, &[], UNKNOWN))),
        };
        let parameters = self.class_parameters(class);
        Template::default()
            .text("new (...args: ")
            .ty(parameters)
            .text(") => ")
            .ty(instance)
            .finish_loose()
    }

    /// The class as a type, if generated code can import it.
    fn class_by_name(&mut self, class: &'m Class) -> Option<Ty> {
        let entity =
            Some(Entity::of(Root::Symbol(class.symbol?))).filter(|it| self.is_reachable(it))?;
        Some(Ty::Named(
            entity,
            class
                .generics
                .iter()
                .map(|&generic| self.argument(generic))
                .collect(),
        ))
    }

    /// The constructor's arguments as a tuple, or a union of them if it is overloaded.
    pub(super) fn class_parameters(&mut self, class: &'m Class) -> Ty {
        let signatures = match &class.constructors[..] {
            [overloads @ .., _] if !overloads.is_empty() => overloads,
            all => all,
        };
        if !signatures.is_empty() {
            return Ty::union(
                signatures
                    .iter()
                    .map(|signature| self.tuple(&signature.parameters)),
            );
        }
        let Some((base, arguments)) = &class.base else {
            return self.tuple(&[]);
        };
        let inherited = self.base_class(base).and_then(|base| {
            let arguments = base
                .generics
                .iter()
                .copied()
                .zip(self.resolve_all(arguments));
            self.follow(base, |typer| {
                Some(typer.with_arguments(arguments, |it| it.class_parameters(base)))
            })
        });
        inherited.unwrap_or_else(|| Ty::Array(Box::new(ANY)))
    }

    pub(super) fn base_class(&mut self, base: &'m Expr) -> Option<&'m Class> {
        let handler = match self.linker.value(base) {
            Value::Handler(handler) => handler,
            Value::Node(node) => self.linker.tree.node(node).definition?.handler,
            _ => return None,
        };
        match handler.body {
            Body::Class(class) => Some(class),
            _ => None,
        }
    }
}

/// Annotated fields, inferred fields, then what lives on the prototype.
fn rank(member: &Member) -> u8 {
    match &member.ty {
        _ if member.is_method => 2,
        Type::Inferred(value) => match &**value {
            Expr::Call(call) if matches!(call.callee, Expr::Function(_)) => 2,
            _ => 1,
        },
        _ => 0,
    }
}
