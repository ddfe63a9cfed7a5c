//! Infers the type of an expression.

use mnemonica_names::Name;

use super::Typer;
use super::ty::{ANY, BOOLEAN, Entity, Field, NUMBER, Root, STRING, Shape, Template, Ty, UNKNOWN};
use crate::helpers::Helper;
use crate::syntax::{Declaration, Entry, EnumMember, Expr};

/// What becomes of a literal such as `'red'`.
#[derive(Clone, Copy, PartialEq)]
pub enum Literals {
    /// It is a `string`, as in a mutable field.
    Widen,
    /// It is `'red'`, as in a `const`; those within objects and arrays are widened.
    Keep,
    /// It is `'red'` at any depth, as under `as const`.
    Freeze,
}

impl<'m> Typer<'_, 'm> {
    pub(super) fn infer(&mut self, expr: &'m Expr, literals: Literals) -> Ty {
        let widen = literals == Literals::Widen;
        self.step(|typer| match expr {
            Expr::Unknown => UNKNOWN,
            Expr::Class(class) => typer.constructor_type(class),
            Expr::This => typer.this.ty.clone(),
            Expr::Text(_) | Expr::Template(_) if widen => STRING,
            Expr::Number(_) if widen => NUMBER,
            Expr::Boolean(_) if widen => BOOLEAN,
            Expr::Text(text) => Ty::literal(text),
            Expr::Number(digits) => Ty::Atom(digits.to_string()),
            Expr::Boolean(flag) => Ty::Atom(flag.to_string()),
            Expr::Template(_) => STRING,
            Expr::Typed(ty) => typer.resolve(ty),
            Expr::Cast(parts) => typer.resolve(&parts.1),
            Expr::AsConst(inner) => typer.infer(inner, Literals::Freeze),
            Expr::NonNull(inner) => typer.infer(inner, literals).non_null(),
            Expr::Await(inner) => awaited(typer.infer(inner, literals)),
            Expr::Spread(list) => element_of(typer.infer(list, Literals::Widen)),

            Expr::Symbol(_)
            | Expr::Global(_)
            | Expr::Import(..)
            | Expr::Exports(_)
            | Expr::Member(_) => match (typer.settled_entity(expr), expr) {
                (Some(entity), _) => typer.type_of(entity, literals),
                (None, Expr::Member(parts)) => typer.read(&parts.0, &parts.1),
                (None, _) => UNKNOWN,
            },
            Expr::Call(call) => typer.call_result(call),
            Expr::New(call) => typer.new_result(call),
            Expr::Function(function) => typer.function_type(function),
            Expr::Object(entries) => Ty::Object(Box::new(typer.object(entries, literals))),
            Expr::Array(elements) => typer.array(elements, literals),
            Expr::Rest(whole, taken) => typer.rest(whole, taken),

            Expr::Either(parts) => Ty::union([
                typer.infer(&parts.0, literals),
                typer.infer(&parts.1, literals),
            ]),
            Expr::Fallback(parts) => typer.fallback(&parts.0, &parts.1),
            Expr::Guarded(parts) => {
                let guard = typer.infer(&parts.0, Literals::Widen).into_members();
                // Only a primitive can be falsy.
                let falsy = guard
                    .into_iter()
                    .filter(|member| matches!(member, Ty::Keyword(_)));
                Ty::union(falsy.chain([typer.infer(&parts.1, literals)]))
            }
            Expr::Plus(parts) => {
                match [&parts.0, &parts.1].map(|operand| typer.infer(operand, Literals::Widen)) {
                    [STRING, _] | [_, STRING] => STRING,
                    [ANY, _] | [_, ANY] => ANY,
                    [left @ Ty::Keyword(_), right] if left == right => left,
                    [left, right] => Ty::Helper(Helper::Sum, vec![left, right]),
                }
            }
            Expr::Arithmetic(operand) => match typer.infer(operand, Literals::Widen) {
                bigint @ Ty::Keyword("bigint") => bigint,
                _ => NUMBER,
            },
        })
    }

    /// The type of a value that has a name.
    pub(super) fn type_of(&mut self, entity: Entity, literals: Literals) -> Ty {
        let whole = match entity.root {
            Root::Symbol(symbol) => {
                let binding = self.linker.binding(symbol);
                if let (Some(Declaration::Enum { .. }), [_]) =
                    (binding.declarations.first(), &entity.path[..])
                {
                    let named = if literals == Literals::Widen {
                        Entity::of(entity.root)
                    } else {
                        entity
                    };
                    return Ty::Named(named, Vec::new());
                }
                let inferred = match binding.declarations.first() {
                    Some(Declaration::Enum { members, .. }) => {
                        self.enum_object(&entity.root, members)
                    }
                    None if self.arguments.iter().any(|(given, _)| *given == symbol) => {
                        self.argument(symbol)
                    }
                    _ => self.follow(&binding.value, |typer| {
                        typer.infer(&binding.value, literals)
                    }),
                };
                let root = Entity::of(entity.root);
                if inferred.has_gaps() && self.is_reachable(&root) {
                    Ty::Query(root)
                } else {
                    inferred
                }
            }
            Root::Global => match entity.global_name().unwrap_or_default().as_str() {
                "NaN" | "Infinity" | "Math.PI" | "Math.E" => return NUMBER,
                // Asked through `globalThis`, a global that TypeScript does not know is no error.
                _ => Ty::Atom("typeof globalThis".into()),
            },
            Root::File(file)
                if let Some(export) = entity
                    .path
                    .first()
                    .and_then(|it| self.linker.export(file, it)) =>
            {
                let value = self.follow(export, |typer| typer.infer(export, literals));
                return entity.path[1..]
                    .iter()
                    .fold(value, |object, key| self.member_type(object, key));
            }
            _ if self.is_reachable(&entity) => return Ty::Query(entity),
            _ => UNKNOWN,
        };
        entity
            .path
            .iter()
            .fold(whole, |object, key| self.member_type(object, key))
    }

    fn enum_object(&self, root: &Root, members: &[EnumMember]) -> Ty {
        let field = |name: &Name| {
            let member = Entity {
                root: root.clone(),
                path: vec![name.clone()],
            };
            Field {
                readonly: true,
                ..Field::of(Ty::Named(member, Vec::new()))
            }
        };
        let fields = members
            .iter()
            .map(|member| (member.name.clone(), field(&member.name)))
            .collect();
        Ty::Object(Box::new(Shape {
            fields,
            mixins: Vec::new(),
        }))
    }

    /// `object[key]`
    fn read(&mut self, object: &'m Expr, key: &'m Expr) -> Ty {
        let Some(name) = self.field_name(key) else {
            return match self.infer(object, Literals::Widen) {
                list @ (Ty::Array(_) | ANY) => element_of(list),
                other => Ty::Helper(Helper::Get, vec![other, self.infer(key, Literals::Widen)]),
            };
        };
        if !matches!(object, Expr::This) {
            let object = self.infer(object, Literals::Widen);
            return self.member_type(object, &name);
        }
        let field = self.this.shape.fields.get(&name).cloned();
        match field.or_else(|| self.inherited_field(self.this.parent?, &name)) {
            Some(field) => self.copy(&field.into_value()),
            None => UNKNOWN,
        }
    }

    fn object(&mut self, entries: &'m [Entry], literals: Literals) -> Shape {
        let readonly = literals == Literals::Freeze;
        let mut shape = Shape::default();
        for entry in entries {
            match entry {
                Entry::Property { key, value } => {
                    let Some(name) = self.field_name(key) else {
                        continue;
                    };
                    let ty = self.infer(value, if readonly { literals } else { Literals::Widen });
                    shape.fields.insert(
                        name,
                        Field {
                            readonly,
                            ..Field::of(ty)
                        },
                    );
                }
                Entry::Spread(source) => {
                    let source = self.infer(source, Literals::Widen);
                    let copied = if source == ANY {
                        Shape::open()
                    } else {
                        self.copied_shape(source)
                    };
                    shape.merge(copied, |earlier, later| {
                        if later.optional {
                            earlier.or(later)
                        } else {
                            later
                        }
                    });
                }
            }
        }
        shape
    }

    fn array(&mut self, elements: &'m [Expr], literals: Literals) -> Ty {
        if literals == Literals::Freeze && !elements.iter().any(|it| matches!(it, Expr::Spread(_)))
        {
            let mut tuple = Template::default().text("readonly [");
            for (index, element) in elements.iter().enumerate() {
                tuple = tuple
                    .text(if index == 0 { "" } else { ", " })
                    .ty(self.infer(element, literals));
            }
            return tuple.text("]").finish_loose();
        }
        if elements.is_empty() {
            return Ty::EmptyArray;
        }
        Ty::Array(Box::new(Ty::union(
            elements
                .iter()
                .map(|element| self.infer(element, Literals::Widen)),
        )))
    }

    fn rest(&mut self, whole: &'m Expr, taken: &'m [Expr]) -> Ty {
        let whole = self.infer(whole, Literals::Widen);
        if whole == ANY {
            return ANY;
        }
        let mut shape = self.copied_shape(whole);
        let taken: Vec<Name> = taken
            .iter()
            .filter_map(|key| self.field_name(key))
            .collect();
        shape.fields.retain(|key, _| !taken.contains(key));
        let keys = Ty::union(taken.iter().map(Ty::literal));
        for mixin in &mut shape.mixins {
            *mixin = Ty::Helper(Helper::Without, vec![std::mem::take(mixin), keys.clone()]);
        }
        Ty::Object(Box::new(shape))
    }

    /// A default adds no more than it must: `kind ?? 'plain'` is a `Kind`, not a `string`.
    fn fallback(&mut self, value: &'m Expr, default: &'m Expr) -> Ty {
        let present = self.infer(value, Literals::Widen).non_null();
        let wide = self.infer(default, Literals::Widen);
        let is_covered = present.clone().into_members().contains(&wide)
            || matches!(&wide, Ty::Object(shape) if shape.is_empty());
        match (present, default) {
            (Ty::Keyword("never"), _) => wide,
            (present, _) if is_covered => present,
            (present, Expr::Text(_) | Expr::Number(_)) => {
                Ty::union([present, self.infer(default, Literals::Keep)])
            }
            (present, _) => Ty::union([present, wide]),
        }
    }
}

pub fn awaited(ty: Ty) -> Ty {
    match (ty.arguments_of("Promise"), &ty) {
        (Some([inner]), _) => inner.clone(),
        (_, Ty::Named(..) | Ty::Helper(..) | Ty::Query(_) | Ty::Union(_)) => {
            Ty::global("Awaited", vec![ty])
        }
        _ => ty,
    }
}

/// What iterating over a value of this type gives.
pub fn element_of(list: Ty) -> Ty {
    match list {
        Ty::Array(element) => *element,
        Ty::EmptyArray => UNKNOWN,
        ANY | UNKNOWN | STRING => list,
        other => Ty::Helper(Helper::Element, vec![other]),
    }
}
