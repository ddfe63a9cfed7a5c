//! Infers what a call or a `new` gives.

use super::infer::{Literals, awaited, element_of};
use super::resolve::GLOBAL_GENERICS;
use super::ty::{ANY, Entity, Root, Ty, UNKNOWN};
use super::{This, Typer};
use crate::helpers::Helper;
use crate::link::{Body, Handler, NodeId, Tree, Value};
use crate::names::quote;
use crate::syntax::{Call, Declaration, Expr, Function, Parameter, Piece, Type};

/// Following a call may lead through a whole library, which must not starve the other fields.
const FUEL_PER_CALL: usize = 4_000;

impl<'m> Typer<'_, 'm> {
    pub(super) fn call_result(&mut self, call: &'m Call) -> Ty {
        // A getter, or a function that is called on the spot, keeps the `this` at hand.
        if let Expr::Function(function) = &call.callee {
            return self.return_type(function);
        }
        let entity = self.entity(&call.callee);
        if let Some(known) = entity
            .as_ref()
            .and_then(Entity::global_name)
            .and_then(|it| self.builtin(&it, call))
        {
            return known;
        }
        if let Value::Node(node) = self.linker.call(call) {
            return self.registry_entry(node);
        }
        if let Value::Handler(Handler {
            body: Body::Function(function),
            ..
        }) = self.linker.value(&call.callee)
        {
            return self.own_function_result(function, call, entity);
        }
        let callee = match &call.callee {
            Expr::Member(parts)
                if !matches!(parts.0, Expr::This)
                    && let Some(method) = self.linker.text(&parts.1) =>
            {
                let receiver = self.infer(&parts.0, Literals::Widen);
                if let Some(known) = self.builtin_method(&receiver, &method.to_string(), call) {
                    return known;
                }
                match entity {
                    Some(entity) => self.type_of(entity, Literals::Widen),
                    None => self.member_type(receiver, &method),
                }
            }
            other => self.infer(other, Literals::Widen),
        };
        match callee {
            top @ (ANY | UNKNOWN) => top,
            callee => {
                plain_result(&callee).unwrap_or_else(|| Ty::Helper(Helper::Returned, vec![callee]))
            }
        }
    }

    /// The type of one of the project's types, as a value.
    fn registry_entry(&self, node: NodeId) -> Ty {
        let tree = &self.linker.tree;
        if !self.names.contains_key(&node) || tree.node(node).collection != Tree::DEFAULT_COLLECTION
        {
            return UNKNOWN;
        }
        Ty::Atom(format!("$Constructors[{}]", quote(&tree.path(node))))
    }

    /// Where inference falls short and the function can be imported, TypeScript is asked.
    fn own_function_result(
        &mut self,
        function: &'m Function,
        call: &'m Call,
        name: Option<Entity>,
    ) -> Ty {
        let given = call
            .arguments
            .iter()
            .map(|it| self.infer(it, Literals::Widen))
            .collect();
        let written = self.resolve_all(&call.type_arguments);
        let fuel = self.fuel.min(FUEL_PER_CALL);
        let (result, left) = self.with_fuel(fuel, |typer| typer.apply(function, given, written));
        self.spend(fuel - left);
        let result = if left == 0 { UNKNOWN } else { result };
        match name.filter(|name| function.generics.is_empty() && self.is_reachable(name)) {
            Some(name) if result.has_gaps() => Ty::Helper(Helper::Returned, vec![Ty::Query(name)]),
            _ => result,
        }
    }

    /// What `function` gives for arguments of these types. An untyped parameter takes the type of
    /// its argument, and so does a type parameter that is the whole type of one.
    pub(super) fn apply(&mut self, function: &'m Function, given: Vec<Ty>, written: Vec<Ty>) -> Ty {
        let receiver = |parameter: &Parameter| match &parameter.ty {
            Type::Named(name, _) if let Expr::Symbol(symbol) = **name => {
                function.generics.contains(&symbol).then_some(symbol)
            }
            _ => parameter.untyped,
        };
        let inferred = function
            .parameters
            .iter()
            .zip(given)
            .filter_map(|(it, ty)| Some((receiver(it)?, ty)));
        let arguments = inferred.chain(function.generics.iter().copied().zip(written));
        self.with_arguments(arguments, |typer| {
            typer
                .with_this(This::default(), |typer| typer.return_type(function))
                .0
        })
    }

    pub(super) fn return_type(&mut self, function: &'m Function) -> Ty {
        self.follow(function, |typer| {
            if let Some(written) = &function.return_type {
                return typer.resolve(written);
            }
            let result = match &function.returns[..] {
                [] => Ty::Keyword("void"),
                values => Ty::union(
                    values
                        .iter()
                        .map(|value| typer.infer(value, Literals::Widen)),
                ),
            };
            if function.is_async {
                Ty::global("Promise", vec![awaited(result)])
            } else {
                result
            }
        })
    }

    pub(super) fn new_result(&mut self, call: &'m Call) -> Ty {
        if let Some(node) = self.constructed_type(&call.callee) {
            return Ty::Instance(node);
        }
        let global = self
            .entity(&call.callee)
            .and_then(|entity| entity.global_name());
        if let (Some("Set"), [], [items]) = (
            global.as_deref(),
            &call.type_arguments[..],
            &call.arguments[..],
        ) {
            return Ty::global("Set", vec![element_of(self.infer(items, Literals::Widen))]);
        }
        self.instance_of(&call.callee, &call.type_arguments)
    }

    /// The project's type that `new callee()` makes, as `new User()` or as `new user.Admin()`.
    fn constructed_type(&mut self, callee: &'m Expr) -> Option<NodeId> {
        let node = match (self.linker.value(callee), callee) {
            (Value::Node(node), _) => node,
            (_, Expr::Member(parts)) => {
                let Ty::Instance(parent) = self.infer(&parts.0, Literals::Widen) else {
                    return None;
                };
                let name = self.linker.text(&parts.1)?;
                self.linker.tree.child(parent, &name)
            }
            _ => return None,
        };
        self.names.contains_key(&node).then_some(node)
    }

    /// The type of the instances of a class.
    pub(super) fn instance_of(&mut self, class: &'m Expr, written: &'m [Type]) -> Ty {
        let mut arguments = self.resolve_all(written);
        if let Some(entity) = self.settled_entity(class) {
            if let [Declaration::Class(declared), ..] = self.declarations(&entity) {
                let missing = declared.generics.iter().skip(arguments.len());
                arguments.extend(
                    missing
                        .map(|&generic| self.argument(generic))
                        .collect::<Vec<_>>(),
                );
                return Ty::Named(entity, arguments);
            }
            let global = entity.global_name().unwrap_or_default();
            if let Some((_, count)) = GLOBAL_GENERICS.iter().find(|(name, _)| *name == global) {
                arguments.resize(*count, UNKNOWN);
            }
            let is_a_type =
                !arguments.is_empty() || matches!(&*global, "Date" | "Error" | "RegExp");
            if is_a_type && self.is_reachable(&entity) && !matches!(entity.root, Root::Symbol(_)) {
                return Ty::Named(entity, arguments);
            }
        }
        match self.linker.value(class) {
            Value::Node(node) if self.names.contains_key(&node) => Ty::Instance(node),
            Value::Handler(Handler {
                body: Body::Class(class),
                ..
            }) => Ty::Object(Box::new(self.class_shape(class, &arguments, UNKNOWN))),
            _ => match self.infer(class, Literals::Widen) {
                top @ (ANY | UNKNOWN) => top,
                constructor => Ty::Helper(Helper::Constructed, vec![constructor]),
            },
        }
    }
}

/// The result of a function type that has no type parameters for it to depend on.
fn plain_result(function: &Ty) -> Option<Ty> {
    let Ty::Verbatim { pieces, .. } = function else {
        return None;
    };
    let first = pieces
        .iter()
        .find(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
    match (first?, &pieces[..]) {
        (
            Piece::Text(start),
            [
                ..,
                Piece::Text(arrow),
                Piece::Result(result @ (Ty::Keyword(_) | Ty::Named(..) | Ty::Array(_))),
            ],
        ) if start.starts_with('(') && arrow.ends_with("=> ") => Some(result.clone()),
        _ => None,
    }
}
