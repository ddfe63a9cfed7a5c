//! The members and constructor arguments of a class.

use super::infer::Literals;
use super::ty::{ANY, Field, Shape, Ty, UNDEFINED};
use super::{This, Typer};
use crate::link::{Body, Value};
use crate::syntax::{Change, Class, Declaration, Expr, Key, Member, Operand, Type};

impl<'m> Typer<'_, 'm> {
    /// `own` is what `this` stands for in its members.
    pub(super) fn class_shape(&mut self, class: &'m Class, arguments: &[Ty], own: Ty) -> Shape {
        let parent = self.this.parent.filter(|_| self.this.ty == own);
        let this = This {
            generics: &class.generics,
            ..This::of(own, parent)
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
        // Do not cache an empty shape: a caller may still be working out this same class.
        if self.fuel > 0 && !shape.is_empty() {
            self.classes.insert(class, shape.clone());
        }
        shape
    }

    fn add_class(&mut self, class: &'m Class) {
        if let Some((base, arguments)) = &class.base {
            let base = self.base_type(base, arguments);
            self.this.shape = self.expand_fully(base);
        }
        let late_in_base = self
            .this
            .shape
            .fields
            .extract_if(.., |_, field| field.is_late);
        let late_in_base: Vec<_> = late_in_base.collect();
        let mut own = Shape::default();
        let mut bare = Shape::default();
        for member in &class.members {
            let ty = self.member_type(member);
            // Through `own`, so that a method overloads its namesakes but replaces the base's.
            self.add_member(&mut own, member, ty);
            if let Key::Value(key) = &member.key
                && let Some(name) = self.field_name(key)
                && let Some(field) = own.fields.get_mut(&name)
            {
                field.is_inherited = member.is_on_prototype;
                if matches!(member.ty, Type::Assigned) && !member.is_private {
                    bare.fields.extend(own.fields.shift_remove_entry(&name));
                }
            }
        }
        self.this.shape.overlay(own);
        let constructor = class.constructors.last();
        let mut assigned =
            constructor.map_or_else(Shape::default, |it| self.assigned_shape(it, true));
        if class.members.iter().any(|member| !member.is_on_prototype) {
            assigned.close();
        }
        for (name, field) in &mut bare.fields {
            field.ty = assigned.fields.shift_remove(name).map_or(ANY, |it| it.ty);
        }
        self.this.shape.overlay(bare);
        for (name, field) in late_in_base {
            if !assigned.fields.contains_key(&name) {
                self.this.shape.fields.entry(name).or_insert(field);
            }
        }
        // A base class from a package may have any of the fields.
        if class.is_javascript && self.this.shape.mixins.is_empty() {
            self.add_method_fields(class, &mut assigned);
        }

        // Private members make a class nominal: only the class itself is assignable to it.
        let is_nominal = class.members.iter().any(|member| member.is_private);
        if let Some(itself) = self.class_by_name(class).filter(|_| is_nominal) {
            self.this.shape.mixins.push(itself);
            (self.this.shape.fields.values_mut()).for_each(|field| field.in_mixin = true);
        }
        self.this.shape.overlay(assigned);
        if matches!(self.this.ty, Ty::Instance(_)) {
            let own = self.this.shape.fields.clone();
            for method in &class.methods {
                self.bind_this(method, false, |name, _| !own.contains_key(name));
            }
        }
    }

    /// Types what the methods of a JavaScript class assign, as the compiler does: a field that the
    /// constructor leaves out may be `undefined`, and one that it sets to `null` takes their types.
    fn add_method_fields(&mut self, class: &'m Class, assigned: &mut Shape) {
        let arrows = class.members.iter().filter_map(|member| match &member.ty {
            Type::Inferred(value) if let Expr::Function(function) = &value.expr => {
                function.is_arrow.then_some(function)
            }
            _ => None,
        });
        let mut written = Shape::default();
        for effect in class
            .methods
            .iter()
            .chain(arrows)
            .flat_map(|it| &it.effects)
        {
            if let Change::Set { key, value } | Change::Fill { key, value } = &effect.change
                && let Some(name) = self.field_name(key)
                && !self.this.shape.fields.contains_key(&name)
                && assigned
                    .fields
                    .get(&name)
                    .is_none_or(|it| it.ty.is_nullish())
                && !self.field_of(self.this.parent, &name).is_possible()
            {
                let ty = self.typed(value, Literals::Widen);
                let merge = if self.is_draft {
                    Field::or_known
                } else {
                    Field::or
                };
                written.merge(Shape::of_field(name, ty), merge);
            }
        }
        for (name, Field { ty, .. }) in written.fields {
            let field = assigned.fields.entry(name).or_insert(Field {
                is_late: true,
                ..Field::of(UNDEFINED)
            });
            field.ty = Ty::union([ty, std::mem::take(&mut field.ty)]);
        }
    }

    fn member_type(&mut self, member: &'m Member) -> Ty {
        match &member.ty {
            // It is never printed, so it is not worth a question.
            Type::Inferred(_) | Type::Assigned | Type::Asked(_) if member.is_private => Ty::Open,
            Type::Inferred(value) if member.readonly => self.typed(value, Literals::Keep),
            written => self.resolve(written),
        }
    }

    /// The type of the instances of a base class.
    fn base_type(&mut self, base: &'m Operand, written: &'m [Type]) -> Ty {
        if let Some(entity) = self.settled_entity(&base.expr)
            && let [Declaration::Class(_), ..] = self.declarations(&entity)
        {
            return Ty::Named(entity, self.resolve_all(written));
        }
        match self.linker.value(&base.expr) {
            Value::Node(node) if self.names.contains_key(&node) => Ty::Instance(node),
            // Its type argument only repeats what the parent has.
            Value::FlatStep => Ty::Object(Box::default()),
            _ => self.ask_about(base, None),
        }
    }

    /// The class as a type, if generated code can import it.
    fn class_by_name(&mut self, class: &'m Class) -> Option<Ty> {
        let entity = self.importable(class.symbol?)?;
        let arguments = class.generics.iter().map(|&generic| self.argument(generic));
        Some(Ty::Named(entity, arguments.collect()))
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
        let base = class.base.as_ref();
        let Some((base, arguments)) = base.filter(|(base, _)| !self.is_flat_step(&base.expr))
        else {
            return self.tuple(&[]);
        };
        let inherited = self.base_class(&base.expr).and_then(|base| {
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

    pub(super) fn is_flat_step(&mut self, base: &'m Expr) -> bool {
        matches!(self.linker.value(base), Value::FlatStep)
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
