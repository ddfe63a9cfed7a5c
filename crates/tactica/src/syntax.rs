//! What is kept of a file once it is parsed.
//!
//! A syntax tree is many times the size of its source, so each is boiled down to a [`Module`] and
//! dropped. A module holds the places that may define a type, the exports, and whatever those
//! refer to, with every name bound to its declaration.

use std::path::PathBuf;
use std::sync::Arc;

use mnemonica_names::Name;
use oxc_semantic::SymbolId;
use rustc_hash::FxHashMap;

use super::error::Problem;
use super::source::Position;

/// An index into the list of modules.
pub type FileId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location {
    pub file: FileId,
    pub position: Position,
}

/// A declared name: two variables called `User` are two symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub file: FileId,
    pub id: SymbolId,
}

#[derive(Default)]
pub struct Module {
    pub path: PathBuf,
    /// The tsconfig file whose options govern it.
    pub tsconfig: Option<PathBuf>,
    /// Whether generated code can import it: a source that exists only in memory cannot be.
    pub on_disk: bool,
    /// Whether its definitions are wanted. Other modules are read only for what they export.
    pub selected: bool,
    /// Whether it is tactica's output, in whatever folder.
    pub is_generated: bool,
    pub imports: Vec<Import>,
    pub exports: Exports,
    pub bindings: FxHashMap<SymbolId, Binding>,
    pub sites: Vec<Site>,
    pub problems: Vec<(Position, Problem)>,
}

pub struct Import {
    pub specifier: String,
    pub kind: ImportKind,
    pub target: Target,
}

/// How a module is asked for, which decides the conditions of `exports` that apply.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ImportKind {
    Static,
    Dynamic,
    Require,
}

/// What a module specifier leads to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Mnemonica,
    File(FileId),
    /// Our own output, which is never read back.
    Generated,
    /// A package, which is named by its specifier and not read.
    Package,
    /// A package that is known to hold no types.
    Foreign,
    Missing,
}

#[derive(Default)]
pub struct Exports {
    pub named: FxHashMap<Name, Expr>,
    /// The sources of `export *`.
    pub stars: Vec<Expr>,
    /// `module.exports = value` or `export = value`.
    pub whole: Option<Expr>,
}

/// A statement that defines or extends a type, if its names turn out to be mnemonica's.
pub enum Site {
    Call(Arc<Call>),
    Decorated(Arc<Class>),
    Assignment {
        at: Location,
        object: Expr,
        key: Expr,
        value: Expr,
    },
}

pub struct Binding {
    pub name: String,
    pub value: Expr,
    /// The exports of the namespaces of this name, which may add to a class, function or enum.
    pub namespace: Vec<Entry>,
    /// What the name means as a type. An interface may be declared several times.
    pub declarations: Vec<Declaration>,
    /// The path by which other files reach it, which is empty if they cannot.
    pub exported_as: Vec<Name>,
}

pub enum Declaration {
    Alias {
        generics: Vec<Symbol>,
        body: Type,
    },
    Interface {
        generics: Vec<Symbol>,
        bases: Vec<Type>,
        members: Vec<Member>,
    },
    Class(Arc<Class>),
    Enum {
        is_const: bool,
        members: Vec<EnumMember>,
    },
    Generic {
        constraint: Option<Type>,
        default: Option<Type>,
    },
    /// A name that a type declares for itself, as `K` in `{ [K in Keys]: K }`.
    Placeholder,
}

pub struct EnumMember {
    pub name: Name,
    /// Its value, if that is a constant string.
    pub text: Option<Name>,
    /// Its value, if that is a constant number.
    pub number: Option<f64>,
}

/// An expression, reduced to what tells its value as a definition or its type as a field.
#[derive(Clone)]
pub enum Expr {
    Unknown,
    This,
    Text(Name),
    Boolean(bool),
    Number(Box<str>),
    /// Nothing is known but the type.
    Typed(Box<Type>),
    Symbol(Symbol),
    Global(Box<str>),
    /// The exports of the file's import number `.1`.
    Import(FileId, u32),
    /// The file's own exports.
    Exports(FileId),
    Member(Box<(Expr, Expr)>),
    Call(Arc<Call>),
    New(Arc<Call>),
    Function(Arc<Function>),
    Class(Arc<Class>),
    Object(Arc<[Entry]>),
    Array(Arc<[Expr]>),
    /// The elements of a value, as `...value` and `for...of` take them.
    Spread(Box<Expr>),
    /// What `...rest` takes of an object, after these keys.
    Rest(Box<Expr>, Arc<[Expr]>),
    Cast(Box<(Expr, Type)>),
    AsConst(Box<Expr>),
    Await(Box<Expr>),
    NonNull(Box<Expr>),
    /// One or the other, as in `test ? a : b`.
    Either(Box<(Expr, Expr)>),
    /// `a ?? b`, `a || b` or a default value.
    Fallback(Box<(Expr, Expr)>),
    /// `a && b`
    Guarded(Box<(Expr, Expr)>),
    Plus(Box<(Expr, Expr)>),
    /// Any other arithmetic, with an operand that tells `number` from `bigint`.
    Arithmetic(Box<Expr>),
    Template(Arc<[Expr]>),
}

impl Expr {
    pub fn member(self, key: Name) -> Self {
        Self::Member(Box::new((self, Self::Text(key))))
    }

    pub fn cast(self, to: Option<Type>) -> Self {
        match to {
            Some(to) => Self::Cast(Box::new((self, to))),
            None => self,
        }
    }

    pub fn uncast(&self) -> &Self {
        match self {
            Self::Cast(parts) => parts.0.uncast(),
            other => other,
        }
    }

    pub fn keyword(keyword: &'static str) -> Self {
        Self::Typed(Box::new(Type::Keyword(keyword)))
    }

    pub fn is_nullish(&self) -> bool {
        matches!(self, Self::Typed(ty) if matches!(**ty, Type::Keyword("undefined" | "null")))
    }

    /// Whether this is `object.key` for the global `object`.
    pub fn is_global_member(&self, object: &str, key: &str) -> bool {
        matches!(self, Self::Member(parts) if matches!(
            &**parts, (Self::Global(global), Self::Text(name)) if **global == *object && name.is(key)
        ))
    }
}

pub struct Call {
    pub at: Location,
    pub callee: Expr,
    pub type_arguments: Vec<Type>,
    pub arguments: Vec<Expr>,
    /// The variable that receives the result.
    pub variable: Option<String>,
}

/// A part of an object literal.
pub enum Entry {
    Property { key: Expr, value: Expr },
    Spread(Expr),
}

#[derive(Default)]
pub struct Function {
    /// Its own name, or the one it takes from the variable or key that it is given to.
    pub name: Option<Name>,
    pub is_arrow: bool,
    pub is_async: bool,
    pub generics: Vec<Symbol>,
    pub this: Option<Type>,
    pub parameters: Vec<Parameter>,
    pub return_type: Option<Type>,
    pub returns: Vec<Expr>,
    pub effects: Vec<Effect>,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    /// Present if the parameter has no type of its own, and so takes that of its argument.
    pub untyped: Option<Symbol>,
    pub ty: Type,
    pub optional: bool,
    pub rest: bool,
}

impl Parameter {
    pub fn rest(name: String, ty: Type) -> Self {
        Self {
            name,
            untyped: None,
            ty,
            optional: false,
            rest: true,
        }
    }
}

/// Something that a function does to `this`.
pub struct Effect {
    pub change: Change,
    /// Whether every call that returns has done it.
    pub certain: bool,
}

pub enum Change {
    /// `this[key] = value`
    Set { key: Expr, value: Expr },
    /// `Object.assign(this, source)`
    Assign(Expr),
    /// `other.call(this)`
    Delegate(Expr),
}

pub struct Class {
    pub at: Location,
    pub name: Option<Name>,
    pub symbol: Option<Symbol>,
    pub generics: Vec<Symbol>,
    pub base: Option<(Expr, Vec<Type>)>,
    pub decorators: Vec<Expr>,
    pub members: Vec<Member>,
    /// The overloads, if any, and then the implementation.
    pub constructors: Vec<Arc<Function>>,
}

/// A type as it was written.
#[derive(Clone)]
pub enum Type {
    Keyword(&'static str),
    /// A name or a dotted path of names, with its type arguments.
    Named(Box<Expr>, Vec<Type>),
    /// `typeof value`
    Query(Box<Expr>),
    /// The type that TypeScript would give to a variable that holds this value.
    Inferred(Box<Expr>),
    /// A string literal.
    Literal(Name),
    This,
    Object(Arc<[Member]>),
    Union(Vec<Type>),
    Intersection(Vec<Type>),
    Array(Box<Type>),
    /// Any other form, as its source text around the types that it contains.
    Verbatim {
        pieces: Vec<Piece<Type>>,
        needs_parentheses: bool,
    },
}

impl Type {
    pub fn any_array() -> Self {
        Self::Array(Box::new(Self::Keyword("any")))
    }
}

#[derive(Clone, PartialEq)]
pub enum Piece<T> {
    Text(Box<str>),
    /// A type in a place where it may need parentheses.
    Type(T),
    /// A type in a place where it never does, such as after `=>`.
    Result(T),
}

pub struct Member {
    pub key: Key,
    pub ty: Type,
    pub optional: bool,
    pub readonly: bool,
    /// Methods of one name are overloads.
    pub is_method: bool,
    pub is_private: bool,
    /// Its `/** */` comment.
    pub docs: Option<Arc<str>>,
}

impl Member {
    pub fn new(key: Key, ty: Type) -> Self {
        Self {
            key,
            ty,
            optional: false,
            readonly: false,
            is_method: false,
            is_private: false,
            docs: None,
        }
    }
}

pub enum Key {
    Value(Expr),
    /// `[key: T]`
    Index(Type),
    /// A call or construct signature, which has no key.
    Signature,
}
