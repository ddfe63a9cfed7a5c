//! Puts together what one type adds to its instances, from all the places that can say so.

use std::rc::Rc;

use mnemonica_names::Name;

use super::removals::Removals;
use super::ty::{ANY, ANY_FIELD, Field, Shape, Template, Ty};
use super::{FUEL, This, Typer};
use crate::error::Problem;
use crate::link::{Body, Definition, Handler, NodeId};
use crate::syntax::{Expr, Function, Parameter, Type};

/// mnemonica's types for constructors. The first argument of each is the instance.
const CONSTRUCTOR_TYPES: [&str; 4] = [
    "ConstructorFunction",
    "Constructor",
    "IDEF",
    "TypeConstructor",
];

pub struct Instance {
    pub shape: Shape,
    pub removals: Removals,
    pub parameters: Ty,
    pub is_async: bool,
    pub exposes_methods: bool,
    pub is_bare: bool,
}

/// What a type has under a key.
pub enum Lookup {
    Found(Field),
    Absent,
    /// It has members that only TypeScript can list, and the key may be among them.
    Unlisted,
}

impl Lookup {
    pub fn found(self) -> Option<Field> {
        match self {
            Self::Found(field) => Some(field),
            _ => None,
        }
    }

    pub fn is_possible(&self) -> bool {
        !matches!(self, Self::Absent)
    }
}

impl<'m> Typer<'_, 'm> {
    /// Gives nothing for a collection, or for a type that is asked about from within itself.
    pub(super) fn instance(&mut self, node: NodeId) -> Option<Rc<Instance>> {
        if let Some(known) = self.instances.get(&node) {
            return known.clone();
        }
        let definition = self.linker.tree.node(node).definition?;
        self.instances.insert(node, None);
        let parent = self.linker.tree.node(node).parent;
        let this = This::of(
            Ty::Instance(node),
            parent.filter(|it| self.names.contains_key(it)),
        );
        // The result is cached, so it must not depend on the caller's context.
        let outer = (
            std::mem::take(&mut self.active),
            std::mem::take(&mut self.arguments),
        );
        let (instance, left) = self.with_fuel(FUEL, |typer| {
            Rc::new(
                typer
                    .with_this(this, |typer| typer.build(node, definition))
                    .0,
            )
        });
        if left == 0 {
            self.linker.report(
                definition.at,
                Problem::TooComplex(self.linker.tree.path(node)),
            );
        }
        (self.active, self.arguments) = outer;
        self.instances.insert(node, Some(Rc::clone(&instance)));
        Some(instance)
    }

    fn build(
        &mut self,
        node: NodeId,
        Definition {
            handler, settings, ..
        }: Definition<'m>,
    ) -> Instance {
        let cast = self.constructor_cast(handler);
        let mut own = match handler.body {
            Body::Function(function) => self.function_shape(function, cast.first()),
            Body::Class(class) => self.class_shape(class, &[], Ty::Instance(node)),
            Body::Absent | Body::Unknown => Shape::default(),
        };
        let mut shape = self.prototype_shape(node, handler, settings);
        own.fields.retain(|name, field| {
            !field.is_late || !self.field_of(self.this.parent, name).is_possible()
        });
        shape.overlay(own);
        shape.retain_mixins(|mixin| !self.is_circular(mixin));
        // Two private members of one name would make the intersection `never`.
        let private: Vec<_> = shape
            .fields
            .iter()
            .filter(|(_, field)| field.is_private)
            .collect();
        if private.iter().any(|(name, _)| {
            !name.to_string().starts_with('#')
                && self.field_of(self.this.parent, name).found().is_some()
        }) {
            shape.retain_mixins(|mixin| !self.is_class(mixin));
        }

        let collection = self.linker.tree.node(node).collection;
        let is_flat = self.linker.switch(collection, "flat") == Some(true);
        let removals = self.remove(&mut shape, handler.body, is_flat);

        let parameters = cast.get(1).cloned().unwrap_or_else(|| match handler.body {
            Body::Function(function) => self.tuple(&function.parameters),
            Body::Class(class) => self.class_parameters(class),
            Body::Absent => self.tuple(&[]),
            Body::Unknown => Ty::Array(Box::new(ANY)),
        });
        let exposes_methods = self.linker.switch(node, "exposeInstanceMethods");
        Instance {
            shape,
            removals,
            parameters,
            is_bare: is_flat || self.linker.switch(collection, "instanceMethods") == Some(false),
            is_async: self.is_async(handler.body),
            exposes_methods: exposes_methods.unwrap_or(true),
        }
    }

    /// The type arguments of `handler as ConstructorFunction<Fields, Arguments>` or `define<Fields>()`.
    fn constructor_cast(&mut self, handler: Handler<'m>) -> Vec<Ty> {
        let Some(Type::Named(name, arguments)) = handler.cast else {
            return handler
                .fields
                .iter()
                .map(|fields| self.resolve(fields))
                .collect();
        };
        // A barrel that passes on all of mnemonica hides where the name comes from.
        let name = self
            .entity(name)
            .and_then(|entity| entity.path.last().cloned());
        let is_ours = name.is_some_and(|name| CONSTRUCTOR_TYPES.iter().any(|known| name.is(known)));
        if is_ours {
            self.resolve_all(arguments)
        } else {
            Vec::new()
        }
    }

    pub(super) fn is_async(&mut self, body: Body<'m>) -> bool {
        let function: &Function = match body {
            Body::Function(function) => function,
            Body::Class(class) => match (class.constructors.last(), &class.base) {
                (Some(constructor), _) => constructor,
                (None, Some((base, _))) if let Some(base) = self.base_class(&base.expr) => {
                    return self.follow(base, |typer| typer.is_async(Body::Class(base)));
                }
                _ => return false,
            },
            Body::Absent | Body::Unknown => return false,
        };
        let result = function.return_type.as_ref().map(|it| self.resolve(it));
        function.is_async
            || result.is_some_and(|it| it.arguments_of("Promise").is_some())
            || function.returns.iter().any(|value| {
                is_plainly_promise(&value.expr)
                    .unwrap_or_else(|| self.ask_about(value, None) == Ty::Atom("true".into()))
            })
    }

    pub(super) fn tuple(&mut self, parameters: &'m [Parameter]) -> Ty {
        self.parameter_list(Template::default().text("["), parameters)
            .text("]")
            .finish()
    }

    /// A field of the instances of `node`, its own or an ancestor's.
    pub(super) fn field_of(&mut self, node: Option<NodeId>, name: &Name) -> Lookup {
        let mut may_be_gone = false;
        for node in node.map(|node| self.lineage(node)).unwrap_or_default() {
            if !self.names.contains_key(&node) {
                break;
            }
            let Some(instance) = self.instance(node) else {
                return Lookup::Unlisted;
            };
            if let Some(field) = instance.shape.fields.get(name) {
                let optional = field.optional || may_be_gone;
                return Lookup::Found(Field {
                    optional,
                    ..field.clone()
                });
            }
            match instance.removals.get(name) {
                Some(true) => break,
                Some(false) => may_be_gone = true,
                None => {}
            }
            if instance.shape.mixins.iter().any(|it| *it != ANY_FIELD) {
                return Lookup::Unlisted;
            }
        }
        Lookup::Absent
    }

    /// All the fields of the instances of `node`.
    pub(super) fn inherited_shape(&mut self, node: NodeId) -> Shape {
        let mut shape = Shape::default();
        for ancestor in self.lineage(node).into_iter().rev() {
            if let Some(instance) = self.instance(ancestor)
                && self.spend(instance.shape.size())
            {
                for (name, &is_certain) in &instance.removals {
                    shape.delete(name, is_certain);
                }
                shape.overlay(instance.shape.clone());
            }
        }
        shape
    }

    /// The type itself, then its ancestors.
    pub(super) fn lineage(&self, node: NodeId) -> Vec<NodeId> {
        std::iter::successors(Some(node), |&node| self.linker.tree.node(node).parent).collect()
    }
}

/// Whether a returned value is a promise, if its form tells.
fn is_plainly_promise(value: &Expr) -> Option<bool> {
    match value {
        Expr::Cast(parts) => is_plainly_promise(&parts.0),
        Expr::This | Expr::Object(_) => Some(false),
        Expr::New(call) if matches!(&call.callee, Expr::Global(name) if &**name == "Promise") => {
            Some(true)
        }
        Expr::Call(call) if call.callee.is_global_member("Object", "assign") => Some(false),
        Expr::Call(call) if let Expr::Member(callee) = &call.callee => {
            matches!(&callee.1, Expr::Text(key) if key.is("then")).then_some(true)
        }
        other => other.is_nullish().then_some(false),
    }
}
