//! The ways to define a type. These rules mirror the runtime's, and a test holds them together.

use mnemonica_names::Name;
use mnemonica_names::path::{check_name, split_subscript};

use super::{Body, Definition, Handler, Linker, NodeId, Owner, Value};
use crate::error::Problem;
use crate::limits::MAX_TYPE_DEPTH;
use crate::names::{join_path, split_path};
use crate::syntax::{Call, Expr, Location, Operand};

impl<'m> Handler<'m> {
    pub fn name(self) -> Option<&'m Name> {
        match self.body {
            Body::Function(function) => function.name.as_ref(),
            Body::Class(class) => class.name.as_ref(),
            Body::Absent | Body::Unknown => None,
        }
    }
}

impl<'m> Linker<'m> {
    /// `define(...)` or `lazy(...)` on an `owner`, which is absent if it could not be resolved.
    pub(super) fn define(
        &mut self,
        owner: Option<NodeId>,
        call: &'m Call,
        arguments: &'m [Expr],
        is_lazy: bool,
    ) -> Value<'m> {
        let (at, fields) = (call.at, call.type_arguments.first());
        let Some((first, rest)) = arguments.split_first() else {
            return Value::Unknown;
        };
        let path = match self.value(first) {
            Value::Text(path) => path,
            Value::Handler(handler) => {
                let handler = self.product(handler).unwrap_or(handler);
                return self.define_by_handler(owner, at, Handler { fields, ..handler }, rest);
            }
            _ => return self.fail(at, Problem::ComputedName),
        };
        let Some(owner) = owner else {
            return self.fail(at, Problem::UnknownParent(path));
        };
        let (given, settings) = match rest.first().map(|handler| self.value(handler)) {
            None | Some(Value::Object(_)) => (Body::Absent.into(), rest),
            Some(Value::Handler(handler)) => (handler, &rest[1..]),
            Some(Value::Node(other)) => {
                let definition = self.tree.node(other).definition;
                (
                    definition.map_or(Body::Unknown.into(), |it| it.handler),
                    &rest[1..],
                )
            }
            Some(_) if rest[0].is_nullish() => (Body::Absent.into(), &rest[1..]),
            Some(_) => (Body::Unknown.into(), &rest[1..]),
        };
        let path = self.segments(owner, &path);
        let product = self
            .product(given)
            .or(is_lazy.then(|| Body::Unknown.into()));
        let definition = Definition {
            at,
            handler: Handler {
                fields,
                ..product.unwrap_or(given)
            },
            settings,
        };
        if is_lazy
            || product
                .and_then(Handler::name)
                .is_none_or(|name| Some(name) == path.last())
        {
            return self.add(owner, &path, definition, true);
        }
        // Before a factory, the path of an existing type names the parent.
        let named = self.tree.descendant(owner, &path);
        if self.tree.exists(named) {
            return self.define_by_handler(Some(named), at, definition.handler, settings);
        }
        self.add(owner, &path, definition, false)
    }

    /// The names along a path. `Shelf[Book]` is two, if there is a `Shelf` and no type of that name.
    pub(super) fn segments(&mut self, owner: NodeId, path: &Name) -> Vec<Name> {
        let mut names = Vec::new();
        for segment in split_path(path) {
            let from = self.tree.descendant(owner, &names);
            let (mut head, mut below) = (segment.units(), Vec::new());
            while let Some((before, name)) = split_subscript(head) {
                let whole = self.tree.child(from, &head.into());
                if self.tree.exists(whole) || below.len() == MAX_TYPE_DEPTH {
                    break;
                }
                below.insert(0, Name::from(name));
                head = before;
            }
            below.splice(..0, (!head.is_empty()).then(|| head.into()));
            let parent = self
                .tree
                .descendant(from, &below[..below.len().saturating_sub(1)]);
            let is_path = !below.is_empty() && (parent == from || self.tree.exists(parent));
            names.extend(if is_path { below } else { vec![segment] });
        }
        names
    }

    /// Defines a type that takes its name from its constructor.
    pub(super) fn define_by_handler(
        &mut self,
        parent: Option<NodeId>,
        at: Location,
        handler: Handler<'m>,
        settings: &'m [Expr],
    ) -> Value<'m> {
        match (parent, handler.name()) {
            (_, None) => self.fail(at, Problem::Unnamed),
            (None, Some(name)) => self.fail(at, Problem::UnknownParent(name.clone())),
            (Some(parent), Some(name)) => {
                let definition = Definition {
                    at,
                    handler,
                    settings,
                };
                self.add(parent, std::slice::from_ref(name), definition, true)
            }
        }
    }

    /// `Type.Sub = handler`, `Type.prototype = members`, `Type.prototype.key = value` or
    /// `collection[SymbolConfig].option = value`.
    pub(super) fn assign(
        &mut self,
        at: Location,
        object: &'m Expr,
        key: &'m Expr,
        value: &'m Operand,
    ) {
        let (object, key) = (self.value(object), self.text(key));
        let (owner, key) = match (object, key) {
            (Value::Prototype(owner), Some(key)) => (Some(owner), Some(key)),
            (Value::Node(node), Some(key)) if key.is("prototype") => {
                (Some(Owner::Type(node)), None)
            }
            (Value::Handler(handler), Some(key)) if key.is("prototype") => {
                (handler.body.owner(), None)
            }
            (Value::Config(collection), Some(key)) => {
                if let Value::Boolean(is_on) = self.value(&value.expr) {
                    self.options.insert((collection, key), is_on);
                }
                return;
            }
            (Value::Node(parent), key) => return self.assign_subtype(parent, at, key, &value.expr),
            _ => return,
        };
        if let Some(owner) = owner {
            self.prototypes.entry(owner).or_default().push((key, value));
        }
    }

    fn assign_subtype(&mut self, parent: NodeId, at: Location, key: Option<Name>, value: &'m Expr) {
        let Value::Handler(given) = self.value(value) else {
            return;
        };
        let handler = self.product(given).unwrap_or(given);
        match key {
            Some(name) => self.add(
                parent,
                &[name],
                Definition {
                    at,
                    handler,
                    settings: &[],
                },
                true,
            ),
            None => self.fail(at, Problem::ComputedName),
        };
    }

    /// The constructor that `handler` returns, if it is a factory.
    pub(super) fn product(&mut self, handler: Handler<'m>) -> Option<Handler<'m>> {
        let Body::Function(function) = handler.body else {
            return None;
        };
        let acts_as_handler = function.this.is_some() || !function.mentions.is_empty();
        if acts_as_handler && !function.is_arrow {
            return None;
        }
        match self.result(function) {
            Value::Handler(product) => Some(product),
            // Having no `this`, an arrow can be nothing but a factory.
            _ => (function.is_arrow && !function.returns.is_empty()).then(|| Body::Unknown.into()),
        }
    }

    /// Adds a definition. `is_certain` says that its path does not depend on which other types
    /// exist.
    pub(super) fn add(
        &mut self,
        owner: NodeId,
        path: &[Name],
        definition: Definition<'m>,
        is_certain: bool,
    ) -> Value<'m> {
        let at = definition.at;
        if let Err(reason) = check_name(&path.last().cloned().unwrap_or_default()) {
            return self.fail(at, Problem::BadName(join_path(path), reason));
        }
        if self.tree.node(owner).depth + path.len() > MAX_TYPE_DEPTH {
            return self.fail(at, Problem::TooManyAncestors);
        }
        let node = self.tree.descendant(owner, path);
        if is_certain {
            self.tree.claim(node);
        }
        if let Some(first) = self.tree.node(node).definition {
            let first = self.describe(first.at);
            self.report(
                at,
                Problem::Duplicate {
                    path: self.tree.path(node),
                    first,
                },
            );
        } else {
            if matches!(definition.handler.body, Body::Unknown) {
                self.report(at, Problem::UnknownHandler(self.tree.path(node)));
            }
            self.tree.define(node, definition);
        }
        Value::Node(node)
    }

    /// Reports `unknown.define(...)` if its arguments are plainly meant for mnemonica.
    pub(super) fn report_unknown_parent(&mut self, call: &'m Call) {
        let Expr::Member(callee) = &call.callee else {
            return;
        };
        let is_define = self
            .text(&callee.1)
            .is_some_and(|key| key.is("define") || key.is("lazy"));
        if is_define && let Some(name) = self.defined_name(call) {
            self.report(call.at, Problem::UnknownParent(name));
        }
    }

    /// The name of the type that `call` would define, if its arguments have that form.
    pub(super) fn defined_name(&mut self, call: &'m Call) -> Option<Name> {
        let first = self.value(call.arguments.first()?);
        let name = match (
            first,
            call.arguments.get(1).map(|second| self.value(second)),
        ) {
            (Value::Text(name), None | Some(Value::Handler(_))) => name,
            (Value::Handler(handler), _) => {
                self.product(handler).unwrap_or(handler).name()?.clone()
            }
            _ => return None,
        };
        let is_capitalised = name.chars().next()?.is_ok_and(char::is_uppercase);
        is_capitalised.then_some(name)
    }

    fn fail(&mut self, at: Location, problem: Problem) -> Value<'m> {
        self.report(at, problem);
        Value::Unknown
    }
}
