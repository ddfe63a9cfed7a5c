//! Lists the members of a type, as far as they can be known without TypeScript.

use super::ty::{Entity, Field, Shape, Ty, UNDEFINED};
use super::{This, Typer};
use crate::syntax::{Declaration, Symbol};

impl Typer<'_, '_> {
    /// Whatever cannot be listed, instances of the project's types included, is kept as a mixin.
    pub(super) fn expand(&mut self, ty: Ty) -> Shape {
        self.step(|typer| match ty {
            Ty::Object(shape) => *shape,
            Ty::Keyword("any" | "unknown" | "object" | "never" | "void" | "null" | "undefined") => {
                Shape::default()
            }
            Ty::Intersection(parts) => {
                parts.into_iter().fold(Shape::default(), |mut shape, part| {
                    shape.merge(typer.expand(part), intersect);
                    shape
                })
            }
            Ty::Named(ref entity, ref arguments) => {
                let listed = typer.expand_declared(entity, arguments);
                let listed = listed.or_else(|| typer.expand_utility(entity, arguments));
                listed.unwrap_or_else(|| Shape::of_mixin(ty))
            }
            other => Shape::of_mixin(other),
        })
    }

    pub(super) fn expand_declared(&mut self, entity: &Entity, arguments: &[Ty]) -> Option<Shape> {
        let bind = |generics: &[Symbol]| -> Vec<_> {
            generics.iter().copied().zip(arguments.to_vec()).collect()
        };
        let mut whole: Option<Shape> = None;
        for declaration in self.declarations(entity) {
            let own = Ty::Named(entity.clone(), arguments.to_vec());
            let part = match declaration {
                Declaration::Alias { generics, body } => {
                    let body = self.with_arguments(bind(generics), |typer| typer.resolve(body));
                    // A conditional or mapped type changes its meaning if arguments are pasted in.
                    if matches!(body, Ty::Verbatim { .. }) && !self.is_circular(&body) {
                        return None;
                    }
                    self.follow(declaration, |typer| typer.expand(body))
                }
                Declaration::Interface {
                    generics,
                    bases,
                    members,
                } => self.follow(declaration, |typer| {
                    typer.with_arguments(bind(generics), |typer| {
                        let mut shape = Shape::default();
                        for base in typer.resolve_all(bases) {
                            shape.overlay(typer.expand(base));
                        }
                        let this = This::of(own, None);
                        shape.overlay(typer.with_this(this, |typer| typer.shape_of(members)).0);
                        shape
                    })
                }),
                Declaration::Class(class) if class.generics.is_empty() => {
                    self.plain_class_shape(class, own)
                }
                Declaration::Class(class) => self.class_shape(class, arguments, own),
                _ => continue,
            };
            whole.get_or_insert_default().overlay(part);
        }
        whole
    }

    /// `Partial<T>` and its kin, and mnemonica's own types.
    fn expand_utility(&mut self, entity: &Entity, arguments: &[Ty]) -> Option<Shape> {
        match (entity.mnemonica_name().as_deref(), arguments) {
            (Some("MnemonicaInstance"), _) => return Some(Shape::default()),
            (Some("InstanceResult"), [fields]) => return Some(self.expand(fields.clone())),
            (Some("Proto" | "ProtoFlat"), [parent, child]) => {
                let mut shape = self.expand(parent.clone());
                shape.overlay(self.expand(child.clone()));
                return Some(shape);
            }
            _ => {}
        }
        let name = entity.global_name()?;
        if !matches!(
            &*name,
            "Partial" | "Required" | "Readonly" | "Pick" | "Omit"
        ) {
            return None;
        }
        let mut shape = Some(self.expand_fully(arguments.first()?.clone()))
            .filter(|it| it.mixins.is_empty())?;
        let keys = arguments
            .get(1)
            .cloned()
            .map(Ty::into_members)
            .unwrap_or_default();
        if !keys
            .iter()
            .all(|key| matches!(key, Ty::Atom(text) if text.starts_with('\'')))
        {
            return None;
        }
        // Whether `Required` takes away a written `undefined` depends on the compiler's options.
        let is_undefined = &mut |part: &Ty| *part == UNDEFINED;
        if name == "Required" && shape.fields.values().any(|it| it.ty.contains(is_undefined)) {
            return None;
        }
        shape.fields.retain(|key, field| {
            match &*name {
                "Partial" | "Required" => field.optional = name == "Partial",
                "Readonly" => field.readonly = true,
                _ => return keys.contains(&Ty::literal(key)) == (name == "Pick"),
            }
            true
        });
        Some(shape)
    }

    /// [`Self::expand`], with the fields of the project's own types listed too.
    pub(super) fn expand_fully(&mut self, ty: Ty) -> Shape {
        let shape = self.expand(ty);
        self.list_instances(shape)
    }

    pub(super) fn list_instances(&mut self, mut shape: Shape) -> Shape {
        let mut whole = Shape::default();
        for mixin in shape
            .mixins
            .extract_if(.., |mixin| matches!(mixin, Ty::Instance(_)))
        {
            if let Ty::Instance(node) = mixin {
                whole.overlay(self.inherited_shape(node));
            }
        }
        whole.overlay(shape);
        whole
    }

    /// The members that spreading or `Object.assign` copies from a value of this type.
    pub(super) fn copied_shape(&mut self, source: Ty) -> Shape {
        let may_be_absent =
            matches!(&source, Ty::Union(members) if members.iter().any(Ty::is_nullish));
        let mut shape = self.expand_fully(source.non_null());
        shape
            .fields
            .retain(|_, field| !field.is_private && !field.is_inherited);
        shape
            .fields
            .values_mut()
            .for_each(|field| field.readonly = false);
        shape.retain_mixins(|mixin| !self.is_class(mixin));
        if may_be_absent {
            shape.partial()
        } else {
            shape
        }
    }

    /// Whether a mixin mentions the type at hand or one in its line of descent. TypeScript rejects
    /// a type that is made of itself, and an ancestor's fields come anyway.
    pub(super) fn is_circular(&self, mixin: &Ty) -> bool {
        let Ty::Instance(own) = self.this.ty else {
            return false;
        };
        let is_related =
            |other| self.lineage(own).contains(&other) || self.lineage(other).contains(&own);
        !mixin.is_index_signature()
            && mixin.contains(&mut |part| matches!(part, Ty::Instance(other) if is_related(*other)))
    }

    pub(super) fn is_class(&self, ty: &Ty) -> bool {
        matches!(ty, Ty::Named(entity, _) if matches!(self.declarations(entity), [Declaration::Class(_), ..]))
    }
}

fn intersect(first: Field, second: Field) -> Field {
    let ty = if first.ty == second.ty {
        first.ty
    } else {
        Ty::Intersection(vec![first.ty, second.ty])
    };
    Field {
        ty,
        optional: first.optional && second.optional,
        ..second
    }
}
