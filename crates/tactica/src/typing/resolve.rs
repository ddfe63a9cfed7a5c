//! Resolves types as they were written.

use mnemonica_names::Name;

use super::Typer;
use super::infer::Literals;
use super::ty::{ANY, Entity, Field, Root, Shape, Template, Ty, UNKNOWN};
use crate::link::Value;
use crate::syntax::{Declaration, Expr, Key, Member, Parameter, Piece, Symbol, Type};

impl<'m> Typer<'_, 'm> {
    pub(super) fn resolve(&mut self, written: &'m Type) -> Ty {
        self.step(|typer| match written {
            Type::Keyword(keyword) => Ty::Keyword(keyword),
            Type::This => typer.this.ty.clone(),
            Type::Named(name, arguments) => typer.named(name, arguments),
            Type::Query(value) => match typer.settled_entity(value) {
                Some(entity) if typer.is_reachable(&entity) => Ty::Query(entity),
                _ => typer.infer(value, Literals::Keep).unwrap_or_default(),
            },
            Type::Inferred(value) => typer.typed(value, Literals::Widen),
            Type::Assigned => ANY,
            Type::Asked(parts) => match parts.0.as_ref().map(|written| typer.resolve(written)) {
                Some(ty) if !ty.is_open() => ty,
                _ => typer.ask(&parts.1, None),
            },
            Type::Object(members) => Ty::Object(Box::new(typer.shape_of(members))),
            Type::Union(members) => Ty::union(typer.resolve_all(members)),
            Type::Intersection(members) => Ty::Intersection(typer.resolve_all(members)),
            Type::Array(element) => Ty::Array(Box::new(typer.resolve(element))),
            Type::Verbatim {
                pieces,
                needs_parentheses,
            } => {
                let resolve = |piece: &'m Piece<Type>| match piece {
                    Piece::Text(text) => Piece::Text(text.clone()),
                    Piece::Type(inner) => Piece::Type(typer.resolve(inner)),
                    Piece::Result(inner) => Piece::Result(typer.resolve(inner)),
                };
                Ty::Verbatim {
                    pieces: pieces.iter().map(resolve).collect(),
                    needs_parentheses: *needs_parentheses,
                }
            }
            Type::Literal(text) => Ty::literal(text),
            Type::Scalar(text) => Ty::Atom(text.to_string()),
        })
    }

    pub(super) fn resolve_all(&mut self, written: &'m [Type]) -> Vec<Ty> {
        written.iter().map(|ty| self.resolve(ty)).collect()
    }

    /// A name from a missing file is `any`, as for TypeScript.
    fn named(&mut self, name: &'m Expr, written: &'m [Type]) -> Ty {
        let Some(entity) = self.settled_entity(name) else {
            return if matches!(name, Expr::Unknown) {
                Ty::Open
            } else {
                ANY
            };
        };
        if let Some(instance) = self.generated_type(&entity, written) {
            return instance;
        }
        let arguments = self.resolve_all(written);
        match (&entity.root, self.declarations(&entity).first()) {
            (&Root::Symbol(symbol), Some(Declaration::Generic { .. })) => self.argument(symbol),
            (&Root::Symbol(symbol), Some(Declaration::Placeholder)) => {
                Ty::Atom(self.linker.binding(symbol).name.clone())
            }
            // A copy of `type Form = z.infer<typeof schema>` would hide that it is not known.
            (
                Root::Symbol(_),
                Some(Declaration::Alias {
                    body: body @ Type::Asked(_),
                    ..
                }),
            ) if !self.is_reachable(&entity)
                && self.follow(body, |typer| typer.resolve(body)).is_open() =>
            {
                Ty::Open
            }
            (Root::Symbol(_), Some(_)) => Ty::Named(entity, arguments),
            (&Root::Symbol(symbol), None) => match self.linker.binding(symbol).declarations[..] {
                [Declaration::Enum { .. }, ..] => Ty::Named(entity, arguments),
                _ => Ty::Open,
            },
            _ if entity.path.is_empty() || !self.is_reachable(&entity) => ANY,
            _ => Ty::Named(entity, arguments),
        }
    }

    /// Recognises a name from our own output, and `InstanceType<typeof SomeType>`.
    fn generated_type(&mut self, entity: &Entity, arguments: &'m [Type]) -> Option<Ty> {
        let [name] = &entity.path[..] else {
            return None;
        };
        let node = match (&entity.root, arguments) {
            (Root::Global, [Type::Query(value)]) if name.is("InstanceType") => {
                match self.linker.value(value) {
                    Value::Node(node) => self.names.contains_key(&node).then_some(node)?,
                    _ => return None,
                }
            }
            (Root::Generated | Root::Global, []) => {
                let name = name.to_string();
                let node = *self.generated.get(&name)?;
                if self.names[&node].pending == name {
                    return Some(Ty::Atom(name));
                }
                // Global mode declares only the `...Instance` names.
                (entity.root == Root::Generated || self.names[&node].instance == name)
                    .then_some(node)?
            }
            _ => return None,
        };
        Some(Ty::Instance(node))
    }

    /// What a type parameter stands for here: its argument, or else the most that is known of it.
    pub(super) fn argument(&mut self, generic: Symbol) -> Ty {
        if let Some((_, given)) = self
            .arguments
            .iter()
            .rfind(|(symbol, _)| *symbol == generic)
        {
            let given = given.clone();
            return if self.spend(given.size()) {
                given
            } else {
                Ty::Open
            };
        }
        match self.linker.binding(generic).declarations.first() {
            Some(
                declared @ Declaration::Generic {
                    constraint,
                    default,
                },
            ) => {
                let bound = default.as_ref().or(constraint.as_ref());
                bound.map_or(UNKNOWN, |bound| {
                    self.follow(declared, |typer| Some(typer.resolve(bound)))
                        .unwrap_or(UNKNOWN)
                })
            }
            _ => UNKNOWN,
        }
    }

    pub(super) fn with_arguments<T>(
        &mut self,
        arguments: impl IntoIterator<Item = (Symbol, Ty)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.arguments.len();
        self.arguments.extend(arguments);
        let result = work(self);
        self.arguments.truncate(outer);
        result
    }

    /// Runs `work` with type parameters that stand for themselves, after their `<...>` list.
    pub(super) fn with_generics<T>(
        &mut self,
        generics: &'m [Symbol],
        work: impl FnOnce(&mut Self, Template) -> T,
    ) -> T {
        let bindings: Vec<_> = generics
            .iter()
            .map(|&symbol| self.linker.binding(symbol))
            .collect();
        let own_names = bindings
            .iter()
            .map(|binding| Ty::Atom(binding.name.clone()));
        self.with_arguments(generics.iter().copied().zip(own_names), |typer| {
            let mut list = Template::default();
            for (index, binding) in bindings.iter().enumerate() {
                list = list
                    .text(if index == 0 { "<" } else { ", " })
                    .text(&binding.name);
                if let Some(Declaration::Generic {
                    constraint,
                    default,
                }) = binding.declarations.first()
                {
                    for (lead, ty) in [(" extends ", constraint), (" = ", default)] {
                        list = ty
                            .iter()
                            .fold(list, |list, ty| list.text(lead).ty(typer.resolve(ty)));
                    }
                }
            }
            work(
                typer,
                if generics.is_empty() {
                    list
                } else {
                    list.text(">")
                },
            )
        })
    }

    pub(super) fn shape_of(&mut self, members: &'m [Member]) -> Shape {
        let mut shape = Shape::default();
        for member in members {
            let ty = self.resolve(&member.ty);
            self.add_member(&mut shape, member, ty);
        }
        shape
    }

    pub(super) fn add_member(&mut self, shape: &mut Shape, member: &'m Member, ty: Ty) {
        let Member {
            optional,
            readonly,
            is_private,
            ..
        } = *member;
        let open = Template::default().text(if readonly { "{ readonly [" } else { "{ [" });
        let unlisted = match &member.key {
            Key::Signature => return shape.mixins.push(ty),
            Key::Index(key) => open.text("key: ").ty(self.resolve(key)),
            Key::Value(key) => match (self.field_name(key), self.entity(key)) {
                (Some(name), _) => {
                    let ty = match shape.fields.get(&name) {
                        Some(overload) if member.is_method => {
                            Ty::Intersection(vec![overload.ty.clone(), ty])
                        }
                        _ => ty,
                    };
                    let docs = member.docs.clone();
                    shape.fields.insert(
                        name,
                        Field {
                            ty,
                            optional,
                            readonly,
                            is_private,
                            docs,
                            ..Field::default()
                        },
                    );
                    return;
                }
                (None, Some(symbol)) if !is_private && self.is_symbol_key(&symbol) => {
                    open.ty(Ty::Named(symbol, Vec::new()))
                }
                _ => return,
            },
        };
        shape.mixins.push(
            unlisted
                .text(if optional { "]?: " } else { "]: " })
                .ty(ty)
                .text(" }")
                .finish(),
        );
    }

    /// Whether this is a symbol that generated code can name, such as `Symbol.iterator`.
    fn is_symbol_key(&self, key: &Entity) -> bool {
        match key.root {
            Root::Global => key.path[0].is("Symbol"),
            Root::Symbol(_) => key.path.is_empty() && self.is_reachable(key),
            Root::Package { .. } => true,
            _ => false,
        }
    }

    pub(super) fn field_name(&mut self, key: &'m Expr) -> Option<Name> {
        match key {
            Expr::Number(digits) => Some((**digits).into()),
            other => self.linker.text(other),
        }
    }

    pub(super) fn parameter_list(
        &mut self,
        mut list: Template,
        parameters: &'m [Parameter],
    ) -> Template {
        for (
            index,
            Parameter {
                name,
                ty,
                optional,
                rest,
                ..
            },
        ) in parameters.iter().enumerate()
        {
            let comma = if index == 0 { "" } else { ", " };
            let (dots, mark) = (
                if *rest { "..." } else { "" },
                if *optional { "?" } else { "" },
            );
            list = list
                .text(&format!("{comma}{dots}{name}{mark}: "))
                .ty(self.resolve(ty));
        }
        list
    }
}
