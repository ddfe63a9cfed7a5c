//! Works out what a call or a decorated class gives, which is where types get defined.

use mnemonica_names::Name;

use super::values::{Api, mnemonica_member};
use super::{Body, Handler, Linker, Memo, NodeId, Tree, Value};
use crate::syntax::{Call, Class, Expr, Function};

impl<'m> Linker<'m> {
    pub(super) fn class(&mut self, class: &'m Class) -> Value<'m> {
        let plain = Value::Handler(Body::Class(class).into());
        if class.decorators.is_empty() {
            return plain;
        }
        self.once(Memo::Class(class), |linker| {
            let applied =
                class
                    .decorators
                    .iter()
                    .find_map(|decorator| match linker.value(decorator) {
                        Value::Decorator { parent, settings } => Some((parent, settings)),
                        _ => None,
                    });
            applied.map_or(plain, |(parent, settings)| {
                linker.define_by_handler(parent, class.at, Body::Class(class).into(), settings)
            })
        })
    }

    pub fn call(&mut self, call: &'m Call) -> Value<'m> {
        self.once(Memo::Call(call), |linker| linker.invoke(call))
    }

    fn invoke(&mut self, call: &'m Call) -> Value<'m> {
        let arguments = &call.arguments[..];
        if call.callee.is_global_member("Object", "freeze") {
            return arguments
                .first()
                .map_or(Value::Unknown, |object| self.value(object));
        }
        match self.callee(call) {
            Value::Api(api @ (Api::Define | Api::Lazy), owner) => {
                let (owner, arguments) = self.source_and_rest(owner, arguments);
                self.define(owner, call, arguments, api == Api::Lazy)
            }
            Value::Api(Api::Lookup, owner) => {
                let (owner, arguments) = self.source_and_rest(owner, arguments);
                let path = arguments.first().and_then(|path| self.text(path));
                owner
                    .zip(path)
                    .map_or(Value::Unknown, |(owner, path)| self.lookup(owner, &path))
            }
            Value::Api(Api::Decorate, owner) => self.decorator(owner, arguments),
            Value::Api(Api::CreateCollection, _) => Value::Node(self.tree.collection(call)),
            Value::Api(Api::CreateNamespace, _) => Value::Mnemonica,
            Value::Node(parent) => Value::Decorator {
                parent: Some(parent),
                settings: arguments,
            },
            Value::Decorator { parent, settings } => {
                match arguments.first().map(|it| self.value(it)) {
                    Some(Value::Handler(handler)) => {
                        self.define_by_handler(parent, call.at, handler, settings)
                    }
                    _ => Value::Unknown,
                }
            }
            Value::Handler(Handler {
                body: Body::Function(function),
                ..
            }) => self.result(function),
            Value::Foreign => Value::Foreign,
            Value::Unknown => {
                self.report_unknown_parent(call);
                Value::Unknown
            }
            _ => Value::Unknown,
        }
    }

    fn callee(&mut self, call: &'m Call) -> Value<'m> {
        match &call.callee {
            // Even in a snippet, `define(['dependency'], factory)` is AMD's.
            Expr::Global(name) if self.snippets.contains(&call.at.file) => {
                let is_ours =
                    !matches!(&**name, "define" | "lazy") || self.defined_name(call).is_some();
                mnemonica_member(&(**name).into())
                    .filter(|_| is_ours)
                    .unwrap_or(Value::Foreign)
            }
            callee => self.value(callee),
        }
    }

    /// What a function returns, if it does so in just one place.
    pub(super) fn result(&mut self, function: &'m Function) -> Value<'m> {
        match &function.returns[..] {
            [only] => {
                let value = self.held(&only.expr);
                self.settle(value)
            }
            _ => Value::Unknown,
        }
    }

    /// The free functions take a type or a collection as an optional first argument.
    fn source_and_rest(
        &mut self,
        owner: Option<NodeId>,
        arguments: &'m [Expr],
    ) -> (Option<NodeId>, &'m [Expr]) {
        if let (None, [source, rest @ ..]) = (owner, arguments)
            && let Some(second) = rest.first()
        {
            match (self.value(source), self.value(second)) {
                (Value::Node(node), _) => return (Some(node), rest),
                (Value::Mnemonica, _) => return (Some(Tree::DEFAULT_COLLECTION), rest),
                (Value::Unknown, Value::Text(_)) => return (None, rest),
                _ => {}
            }
        }
        (owner.or(Some(Tree::DEFAULT_COLLECTION)), arguments)
    }

    /// A path is tried from its owner first, and then from the top of the collection.
    fn lookup(&mut self, owner: NodeId, path: &Name) -> Value<'m> {
        let path = self.segments(owner, path);
        let relative = self.tree.descendant(owner, &path);
        let absolute = self
            .tree
            .descendant(self.tree.node(owner).collection, &path);
        let is_absolute =
            relative != absolute && !self.tree.exists(relative) && self.tree.exists(absolute);
        Value::Node(if is_absolute { absolute } else { relative })
    }

    fn decorator(&mut self, owner: Option<NodeId>, arguments: &'m [Expr]) -> Value<'m> {
        let (parent, settings) = match arguments.first().map(|first| self.value(first)) {
            Some(Value::Node(parent)) => (Some(parent), &arguments[1..]),
            Some(Value::Unknown | Value::Handler(_)) if owner.is_none() => (None, arguments),
            _ => (owner.or(Some(Tree::DEFAULT_COLLECTION)), arguments),
        };
        Value::Decorator { parent, settings }
    }
}
