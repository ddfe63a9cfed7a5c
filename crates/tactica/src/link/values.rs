//! Works out what an expression holds, as far as definitions are concerned.

use mnemonica_names::Name;

use super::{Linker, Memo, NodeId, Tree};
use crate::names::is_type_name;
use crate::syntax::{Class, Declaration, Entry, EnumMember, Expr, FileId, Function, Target, Type};

/// How many names are followed in a row. Far more than real code needs, and far less than the stack holds.
const MAX_DEPTH: usize = 10_000;
/// How many spreads deep a member is looked for. Each may branch, so the search is exponential.
const MAX_SOURCES: usize = 12;

#[derive(Clone)]
pub enum Value<'m> {
    /// It may be anything, a type included.
    Unknown,
    /// Whatever it is, it is not mnemonica's.
    Foreign,
    Text(Name),
    Boolean(bool),
    Object(&'m [Entry]),
    Enum(&'m [EnumMember]),
    Handler(Handler<'m>),
    Exports(FileId),
    Prototype(Owner),
    /// The `mnemonica` module, or a namespace of collections.
    Mnemonica,
    /// A type or a collection.
    Node(NodeId),
    /// The base class `FlatStep`.
    FlatStep,
    /// `SymbolConfig`
    ConfigKey,
    /// The default options of a collection.
    Config(NodeId),
    /// One of mnemonica's functions, with the type or collection that it is a method of.
    Api(Api, Option<NodeId>),
    /// What `decorate(...)` gives. It has no parent if that could not be resolved.
    Decorator {
        parent: Option<NodeId>,
        settings: &'m [Expr],
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Api {
    Define,
    Lazy,
    Decorate,
    Lookup,
    CreateCollection,
    CreateNamespace,
}

/// A function or class, which may serve as a constructor.
#[derive(Clone, Copy)]
pub struct Handler<'m> {
    pub body: Body<'m>,
    /// The last generic type that it was cast to, such as `ConstructorFunction<T>`.
    pub cast: Option<&'m Type>,
    /// The `T` of `define<T>(...)`.
    pub fields: Option<&'m Type>,
}

#[derive(Clone, Copy)]
pub enum Body<'m> {
    Function(&'m Function),
    Class(&'m Class),
    /// The type was defined without one.
    Absent,
    Unknown,
}

impl<'m> From<Body<'m>> for Handler<'m> {
    fn from(body: Body<'m>) -> Self {
        Self {
            body,
            cast: None,
            fields: None,
        }
    }
}

/// What a prototype belongs to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Owner {
    Type(NodeId),
    Function(*const Function),
    Class(*const Class),
}

impl Body<'_> {
    pub fn owner(self) -> Option<Owner> {
        match self {
            Self::Function(function) => Some(Owner::Function(function)),
            Self::Class(class) => Some(Owner::Class(class)),
            Self::Absent | Self::Unknown => None,
        }
    }
}

impl<'m> Linker<'m> {
    pub fn value(&mut self, expr: &'m Expr) -> Value<'m> {
        let value = self.value_or_exports(expr);
        self.settle(value)
    }

    pub fn text(&mut self, expr: &'m Expr) -> Option<Name> {
        match self.value(expr) {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// A module that replaced its `module.exports` stands for the replacement.
    pub(super) fn settle(&mut self, value: Value<'m>) -> Value<'m> {
        match value {
            Value::Exports(file) if let Some(whole) = &self.module(file).exports.whole => {
                self.once(Memo::Held(whole), |linker| linker.value(whole))
            }
            other => other,
        }
    }

    fn value_or_exports(&mut self, expr: &'m Expr) -> Value<'m> {
        if self.depth == MAX_DEPTH {
            return Value::Unknown;
        }
        self.depth += 1;
        let value = self.evaluate(expr);
        self.depth -= 1;
        value
    }

    /// Computes a value once and caches it. A value that depends on itself sees itself as unknown.
    pub(super) fn once(
        &mut self,
        memo: Memo,
        compute: impl FnOnce(&mut Self) -> Value<'m>,
    ) -> Value<'m> {
        if let Some(known) = self.values.get(&memo) {
            return known.clone();
        }
        self.values.insert(memo, Value::Unknown);
        let value = compute(self);
        self.values.insert(memo, value.clone());
        value
    }

    pub(super) fn held(&mut self, expr: &'m Expr) -> Value<'m> {
        self.once(Memo::Held(expr), |linker| linker.value_or_exports(expr))
    }

    fn evaluate(&mut self, expr: &'m Expr) -> Value<'m> {
        match expr {
            Expr::Text(text) => Value::Text(text.clone()),
            Expr::Boolean(flag) => Value::Boolean(*flag),
            Expr::Object(entries) => Value::Object(entries),
            Expr::Function(function) => Value::Handler(Body::Function(function).into()),
            Expr::Class(class) => self.class(class),
            Expr::Call(call) => self.call(call),
            Expr::Exports(file) => Value::Exports(*file),
            Expr::Import(file, import) => match self.target(*file, *import) {
                Target::Mnemonica => Value::Mnemonica,
                Target::File(imported) => Value::Exports(imported),
                Target::Foreign => Value::Foreign,
                _ => Value::Unknown,
            },
            Expr::Symbol(symbol) => {
                let binding = self.binding(*symbol);
                if let Some(Declaration::Enum { members, .. }) = binding.declarations.first() {
                    return Value::Enum(members);
                }
                if matches!(binding.value, Expr::Unknown) && !binding.namespace.is_empty() {
                    return Value::Object(&binding.namespace);
                }
                self.once(Memo::Symbol(*symbol), |linker| {
                    linker.value_or_exports(&binding.value)
                })
            }
            Expr::Member(parts) => {
                let object = self.value_or_exports(&parts.0);
                match (self.value(&parts.1), object) {
                    (Value::Text(key), object) => self.member(object, &key),
                    (Value::ConfigKey, Value::Node(collection)) => Value::Config(collection),
                    _ => Value::Unknown,
                }
            }
            Expr::Cast(parts) => match (self.value_or_exports(&parts.0), &parts.1) {
                (Value::Handler(handler), cast @ Type::Named(_, arguments))
                    if !arguments.is_empty() =>
                {
                    Value::Handler(Handler {
                        cast: Some(cast),
                        ..handler
                    })
                }
                (value, _) => value,
            },
            Expr::AsConst(inner) | Expr::Doubtful(inner) => self.value_or_exports(inner),
            Expr::Plus(parts) => self.concatenation([&parts.0, &parts.1]),
            Expr::Template(parts) => self.concatenation(parts.iter()),
            Expr::Global(name) if name.starts_with(char::is_lowercase) => Value::Foreign,
            Expr::New(_) | Expr::Array(_) | Expr::Number(_) | Expr::Arithmetic(_) => Value::Foreign,
            _ if expr.is_nullish() => Value::Foreign,
            _ => Value::Unknown,
        }
    }

    fn concatenation(&mut self, parts: impl IntoIterator<Item = &'m Expr>) -> Value<'m> {
        /// Doubling a constant over and over must not fill the memory.
        const MAX_UNITS: usize = 1 << 12;
        let mut units = Vec::new();
        for part in parts {
            match self.text(part) {
                Some(text) if units.len() + text.units().len() <= MAX_UNITS => {
                    units.extend(text.units())
                }
                _ => return Value::Unknown,
            }
        }
        Value::Text(Name::from(&units[..]))
    }

    /// `object[key]`, or nothing if there is no sign that the object has such a key.
    pub fn find_member(&mut self, object: Value<'m>, key: &Name) -> Option<Value<'m>> {
        match object {
            Value::Mnemonica => mnemonica_member(key),
            Value::Exports(file) => self.exported(file, key),
            Value::Object(entries) => entries.iter().rev().find_map(|entry| match entry {
                Entry::Property {
                    key: found, value, ..
                } => (self.text(found)? == *key).then(|| self.held(value)),
                Entry::Spread(source) => self.member_of_source(source, key),
            }),
            Value::Enum(members) => members
                .iter()
                .find(|member| member.name == *key)?
                .text
                .clone()
                .map(Value::Text),
            Value::Handler(handler) if key.is("prototype") => {
                handler.body.owner().map(Value::Prototype)
            }
            Value::Handler(handler) if key.is("name") => handler.name().cloned().map(Value::Text),
            Value::Node(node) => match key.to_string().as_str() {
                "prototype" => Some(Value::Prototype(Owner::Type(node))),
                "TypeName" => Some(Value::Text(self.tree.node(node).name.clone())),
                name if let Some(method) = method(name) => Some(Value::Api(method, Some(node))),
                _ => is_type_name(key).then(|| Value::Node(self.tree.child(node, key))),
            },
            Value::Foreign => Some(Value::Foreign),
            _ => None,
        }
    }

    fn member(&mut self, object: Value<'m>, key: &Name) -> Value<'m> {
        self.find_member(object, key).unwrap_or(Value::Unknown)
    }

    /// Looks for `key` in an object that is spread into another. Such objects may form a cycle.
    fn member_of_source(&mut self, source: &'m Expr, key: &Name) -> Option<Value<'m>> {
        if self.sources.len() == MAX_SOURCES || self.sources.contains(&std::ptr::from_ref(source)) {
            return None;
        }
        self.sources.push(source);
        let object = self.value_or_exports(source);
        let found = self
            .find_member(object, key)
            .filter(|found| !matches!(found, Value::Foreign));
        self.sources.pop();
        found
    }

    fn exported(&mut self, file: FileId, key: &Name) -> Option<Value<'m>> {
        if let Some(export) = self.export(file, key) {
            return Some(self.held(export));
        }
        // The default import of a CommonJS module is the module.
        if key.is("default") {
            return Some(Value::Exports(file));
        }
        self.unlisted_exports(file)
            .into_iter()
            .find_map(|source| self.member_of_source(source, key))
    }
}

fn method(name: &str) -> Option<Api> {
    Some(match name {
        "define" => Api::Define,
        "lazy" => Api::Lazy,
        "decorate" => Api::Decorate,
        "lookup" | "lookupTyped" => Api::Lookup,
        _ => return None,
    })
}

pub fn mnemonica_member(key: &Name) -> Option<Value<'static>> {
    Some(match key.to_string().as_str() {
        "default" | "mnemonica" | "defaultNamespace" => Value::Mnemonica,
        "defaultTypes" | "defaultCollection" => Value::Node(Tree::DEFAULT_COLLECTION),
        "createTypesCollection" => Value::Api(Api::CreateCollection, None),
        "FlatStep" => Value::FlatStep,
        "SymbolConfig" => Value::ConfigKey,
        "createNamespace" => Value::Api(Api::CreateNamespace, None),
        name => Value::Api(method(name)?, None),
    })
}
