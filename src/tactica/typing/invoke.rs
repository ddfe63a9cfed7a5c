//! Infers what a call or a `new` gives.

use super::infer::{Literals, awaited, element_of};
use super::resolve::GLOBAL_GENERICS;
use super::ty::{ANY, BOOLEAN, Entity, NUMBER, STRING, Ty, UNKNOWN};
use super::{This, Typer};
use crate::tactica::emit::Helper;
use crate::tactica::link::{Body, Handler, Value};
use crate::tactica::syntax::{Call, Declaration, Expr, Function, Piece, Type};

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
        if let Value::Handler(Handler {
            body: Body::Function(function),
            ..
        }) = self.linker.value(&call.callee)
        {
            let result = self.apply(function, call);
            return match entity {
                Some(entity)
                    if result.has_gaps()
                        && function.generics.is_empty()
                        && self.is_reachable(&entity) =>
                {
                    Ty::Helper(Helper::Returned, vec![Ty::Query(entity)])
                }
                _ => result,
            };
        }
        if let Some(mapped) = self.array_method(call) {
            return mapped;
        }
        match self.infer(&call.callee, Literals::Widen) {
            top @ (ANY | UNKNOWN) => top,
            callee => {
                plain_result(&callee).unwrap_or_else(|| Ty::Helper(Helper::Returned, vec![callee]))
            }
        }
    }

    /// Spells out the commonest results, and those that depend on the argument.
    fn builtin(&mut self, name: &str, call: &'m Call) -> Option<Ty> {
        let mut first = |literals| {
            call.arguments
                .first()
                .map(|argument| self.infer(argument, literals))
        };
        Some(match name {
            "String" | "JSON.stringify" | "crypto.randomUUID" => STRING,
            "Number" | "parseInt" | "parseFloat" | "Date.now" | "Date.parse"
            | "performance.now" => NUMBER,
            "Boolean" | "Array.isArray" => BOOLEAN,
            "Symbol" | "Symbol.for" => Ty::Keyword("symbol"),
            "BigInt" => Ty::Keyword("bigint"),
            "JSON.parse" | "Object.create" => ANY,
            "Object.keys" => Ty::Array(Box::new(STRING)),
            "structuredClone" => first(Literals::Widen)?,
            "Object.freeze" => Ty::global("Readonly", vec![first(Literals::Widen)?]),
            "Promise.resolve" => Ty::global("Promise", vec![awaited(first(Literals::Widen)?)]),
            "Array.from" if call.arguments.len() == 1 => {
                Ty::Array(Box::new(element_of(first(Literals::Widen)?)))
            }
            "Object.assign" => {
                let mut merged = super::ty::Shape::default();
                for source in &call.arguments {
                    let source = self.infer(source, Literals::Widen);
                    merged.overlay(self.copied_shape(source));
                }
                Ty::Object(Box::new(merged))
            }
            _ => name.starts_with("Math.").then_some(NUMBER)?,
        })
    }

    /// The generic methods of arrays, of which TypeScript could tell only `unknown[]` from outside.
    fn array_method(&mut self, call: &'m Call) -> Option<Ty> {
        let Expr::Member(callee) = &call.callee else {
            return None;
        };
        let method = self.linker.text(&callee.1)?.to_string();
        if !matches!(
            &*method,
            "map" | "filter" | "slice" | "concat" | "sort" | "reverse"
        ) {
            return None;
        }
        match (
            self.infer(&callee.0, Literals::Widen),
            call.arguments.first(),
        ) {
            (Ty::Array(_), Some(Expr::Function(callback))) if method == "map" => {
                // Its parameter is untyped here, so `any` stands for something that is not known.
                let result = self.apply(callback, call);
                let is_known = !result.contains(&mut |part| *part == ANY);
                Some(Ty::Array(Box::new(if is_known { result } else { UNKNOWN })))
            }
            (list @ Ty::Array(_), _) if method != "map" => Some(list),
            _ => None,
        }
    }

    /// A type parameter takes the type of the argument that is declared as just that.
    fn apply(&mut self, function: &'m Function, call: &'m Call) -> Ty {
        let written = self.resolve_all(&call.type_arguments);
        let mut arguments = Vec::new();
        for (parameter, argument) in function.parameters.iter().zip(&call.arguments) {
            if let Type::Named(name, _) = &parameter.ty
                && let Expr::Symbol(symbol) = **name
                && function.generics.contains(&symbol)
            {
                arguments.push((symbol, self.infer(argument, Literals::Widen)));
            }
        }
        arguments.extend(function.generics.iter().copied().zip(written));
        self.with_arguments(arguments, |typer| {
            typer
                .with_this(This::default(), |it| it.return_type(function))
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
    fn constructed_type(&mut self, callee: &'m Expr) -> Option<usize> {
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
        if let Some(entity) = self.entity(class) {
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
            if is_a_type
                && self.is_reachable(&entity)
                && !matches!(entity.root, super::ty::Root::Symbol(_))
            {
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
