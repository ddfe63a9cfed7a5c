//! Puts together what one type adds to its instances, from all the places that can say so.

use std::rc::Rc;

use mnemonica_names::Name;
use mnemonica_names::options::Switch;

use super::infer::Literals;
use super::ty::{ANY, Field, Shape, Template, Ty};
use super::{FUEL, This, Typer};
use crate::error::Problem;
use crate::link::{Body, Definition, Handler, NodeId, Owner};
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
    pub parameters: Ty,
    pub is_async: bool,
    pub exposes_methods: bool,
}

impl<'m> Typer<'_, 'm> {
    /// Gives nothing for a collection, or for a type that is asked about from within itself.
    pub(super) fn instance(&mut self, node: NodeId) -> Option<Rc<Instance>> {
        if let Some(known) = self.instances.get(&node) {
            return known.clone();
        }
        let definition = self.linker.tree.node(node).definition?;
        self.instances.insert(node, None);
        let this = This {
            ty: Ty::Instance(node),
            shape: Shape::default(),
            parent: self.linker.tree.node(node).parent,
        };
        // The answer is kept, so it must not depend on who asked first.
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
        let own = match handler.body {
            Body::Function(function) => self.function_shape(function, cast.first()),
            Body::Class(class) => self.class_shape(class, &[], Ty::Instance(node)),
            Body::Absent | Body::Unknown => Shape::default(),
        };
        self.this.shape = own.clone();
        let mut shape = self.prototype_shape(node, handler, settings);
        shape.overlay(own);
        shape.retain_mixins(|mixin| !self.is_circular(mixin));
        // Two private members of one name would make the intersection `never`.
        let private: Vec<_> = shape
            .fields
            .iter()
            .filter(|(_, field)| field.is_private)
            .collect();
        if private.iter().any(|(name, _)| {
            !name.to_string().starts_with('#') && self.parent_field(name).is_some()
        }) {
            shape.retain_mixins(|mixin| !self.is_class(mixin));
        }

        let parameters = cast.get(1).cloned().unwrap_or_else(|| match handler.body {
            Body::Function(function) => self.tuple(&function.parameters),
            Body::Class(class) => self.class_parameters(class),
            Body::Absent => self.tuple(&[]),
            Body::Unknown => Ty::Array(Box::new(ANY)),
        });
        let exposes_methods = self.linker.switch(node, "exposeInstanceMethods");
        Instance {
            shape,
            parameters,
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

    /// The members that the definition's settings and later assignments put on the prototype.
    fn prototype_shape(
        &mut self,
        node: NodeId,
        handler: Handler<'m>,
        settings: &'m [Expr],
    ) -> Shape {
        let mut shape = Shape::default();
        for given in settings {
            let given = self.infer(given, Literals::Widen);
            shape.fields.extend(self.copied_shape(given).fields);
        }
        shape.fields.retain(|key, _| !is_option(key));
        for owner in handler.body.owner().into_iter().chain([Owner::Type(node)]) {
            for (key, value) in self
                .linker
                .prototypes
                .get(&owner)
                .cloned()
                .unwrap_or_default()
            {
                let ty = self.infer(value, Literals::Widen);
                shape.overlay(match key {
                    Some(key) => Shape::of_field(key, ty),
                    None => self.expand(ty),
                });
            }
        }
        shape.fields.shift_remove(&Name::from("constructor"));
        shape
    }

    fn is_async(&mut self, body: Body<'m>) -> bool {
        let function: &Function = match body {
            Body::Function(function) => function,
            Body::Class(class) => match (class.constructors.last(), &class.base) {
                (Some(constructor), _) => constructor,
                (None, Some((base, _))) if let Some(base) = self.base_class(base) => {
                    return self.follow(base, |typer| typer.is_async(Body::Class(base)));
                }
                _ => return false,
            },
            Body::Absent | Body::Unknown => return false,
        };
        let continues_a_promise = |value: &Expr| {
            matches!(value, Expr::Call(call) if matches!(&call.callee, Expr::Member(callee)
                if matches!(&callee.1, Expr::Text(key) if key.is("then") || key.is("catch") || key.is("finally"))))
        };
        function.is_async
            || function
                .returns
                .iter()
                .any(|value| continues_a_promise(value.uncast()))
            || self.return_type(function).arguments_of("Promise").is_some()
            || function.returns.iter().any(|value| {
                matches!(value, Expr::Cast(_))
                    && self
                        .infer(value.uncast(), Literals::Widen)
                        .arguments_of("Promise")
                        .is_some()
            })
    }

    pub(super) fn tuple(&mut self, parameters: &'m [Parameter]) -> Ty {
        self.parameter_list(Template::default().text("["), parameters)
            .text("]")
            .finish()
    }

    pub(super) fn parent_field(&mut self, name: &Name) -> Option<Field> {
        self.inherited_field(self.this.parent?, name)
    }

    /// A field of the instances of `node`, its own or an ancestor's.
    pub(super) fn inherited_field(&mut self, node: NodeId, name: &Name) -> Option<Field> {
        self.lineage(node)
            .into_iter()
            .find_map(|node| self.instance(node)?.shape.fields.get(name).cloned())
    }

    /// All the fields of the instances of `node`.
    pub(super) fn inherited_shape(&mut self, node: NodeId) -> Shape {
        let mut shape = Shape::default();
        for ancestor in self.lineage(node).into_iter().rev() {
            if let Some(instance) = self.instance(ancestor)
                && self.spend(instance.shape.size())
            {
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

/// Any other key of a settings object is a member for the prototype.
fn is_option(key: &Name) -> bool {
    let switches = Switch::of_types().map(|(_, name)| name);
    switches
        .chain(["asClass", "ModificationConstructor"])
        .any(|option| key.is(option))
}
