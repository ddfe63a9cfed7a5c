//! What is kept of a file once it is parsed.
//!
//! A syntax tree is many times the size of its source, so each is boiled down to a [`Module`] and
//! dropped. A module holds the places that may define a type, the exports, and whatever those
//! refer to, with every name bound to its declaration.

use std::path::PathBuf;
use std::sync::Arc;

use mnemonica_names::Name;
use oxc_semantic::SymbolId;
use oxc_span::Span;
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
    /// Whether it may declare something for files that do not import it.
    pub is_ambient: bool,
    /// What the spans in its [`Probe`]s refer to.
    pub text: String,
    pub imports: Vec<Import>,
    pub exports: Exports,
    pub bindings: FxHashMap<SymbolId, Binding>,
    pub sites: Vec<Site>,
    pub problems: Vec<(Position, Problem)>,
}

impl Module {
    /// Whether the generated file can import whatever this import can.
    pub fn imports_as_output_does(&self, import: &Import) -> bool {
        let is_plain = (self.path.extension()).is_some_and(|it| it == "ts" || it == "tsx");
        is_plain && import.kind != ImportKind::Dynamic
    }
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
        value: Operand,
    },
}

/// A place in a file at which the compiler can be asked for a type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Probe {
    pub file: FileId,
    pub span: Span,
    pub subject: Subject,
}

/// What a [`Probe`] wants the type of.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Subject {
    /// A written type, or the member or parameter that is declared there.
    Node,
    /// A field that holds the expression, or the part of it at this path, such as `.value`.
    Value(&'static str),
    /// What a destructuring assignment puts there.
    Target,
    /// The object that spreading the expression gives.
    Spread,
    /// The literal that says whether the expression may be a promise.
    IsPromise,
    /// `1` if this `switch` has a case for every value. The spans are of its value and its tests.
    Coverage(Arc<[Span]>),
    /// This type from a comment.
    Documented(Arc<str>),
}

/// An expression, and the way to its type if its syntax leaves a doubt.
#[derive(Clone)]
pub struct Operand {
    pub expr: Expr,
    pub probe: Option<Probe>,
}

pub struct Binding {
    pub name: String,
    pub value: Expr,
    /// Whether its type is more than `value` shows: it may be narrowed, or have overloads.
    pub is_doubtful: bool,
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
    Cast(Box<(Expr, Type)>),
    AsConst(Box<Expr>),
    /// An expression such as `a ?? b`. Definitions are looked for in this part, `a`, but only the
    /// compiler can tell the type.
    Doubtful(Box<Expr>),
    Plus(Box<(Expr, Expr)>),
    /// Any other arithmetic, with the operands that tell `number` from `bigint`.
    Arithmetic(Arc<[Expr]>),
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

    pub fn doubtful(self) -> Self {
        Self::Doubtful(Box::new(self))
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
    Property {
        key: Expr,
        value: Expr,
        probe: Probe,
    },
    Spread(Expr),
}

#[derive(Default)]
pub struct Function {
    /// Its own name, or the one it takes from the variable or key that it is given to.
    pub name: Option<Name>,
    pub is_arrow: bool,
    pub is_async: bool,
    pub is_generator: bool,
    pub generics: Vec<Symbol>,
    pub this: Option<Type>,
    pub parameters: Vec<Parameter>,
    pub return_type: Option<Type>,
    /// Each with a probe of whether it is a promise.
    pub returns: Vec<Operand>,
    pub effects: Vec<Effect>,
    /// The paths through it, if it has an effect that some path goes around.
    pub flow: Option<Flow>,
    pub mentions: Vec<Mention>,
    /// Whether it may narrow a field of `this`.
    pub narrows_this: bool,
    /// Set if the function's context hides the types of its parameters' defaults. An argument of
    /// `define` is such a context, since it gives every parameter the type `any`.
    pub misleading_place: Option<Probe>,
}

/// A `this` in a function, or a variable that was set to it.
pub struct Mention {
    pub file: FileId,
    pub span: Span,
    pub is_keyword: bool,
    /// The field that it reads on the spot, and how many of the function's effects come before.
    pub reads: Option<(Name, usize)>,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub ty: Type,
    pub optional: bool,
    pub rest: bool,
}

impl Parameter {
    pub fn rest(name: String, ty: Type) -> Self {
        Self {
            name,
            ty,
            optional: false,
            rest: true,
        }
    }
}

/// Something that a function does to `this`.
pub struct Effect {
    pub change: Change,
    /// Whether it plainly lies on every path. If not, the function's [`Flow`] may still show that.
    pub is_unconditional: bool,
}

/// The paths through a function. All that return end at the last point.
pub struct Flow(pub Vec<Point>);

#[derive(Clone)]
pub struct Point {
    pub step: Step,
    /// The indexes of the points that can come right before it.
    pub from: Vec<usize>,
}

/// What happens at a [`Point`].
#[derive(Clone)]
pub enum Step {
    Start,
    Join,
    /// The function's effect with this index.
    Effect(usize),
    /// A call has returned, which one of type `never` does not.
    Call(Probe),
    /// No case of a `switch` has matched, which its [`Subject::Coverage`] may rule out.
    NoCase(Probe),
}

pub enum Change {
    /// `this[key] = value`
    Set { key: Expr, value: Operand },
    /// `this[key] ??= value`, or `||=`.
    Fill { key: Expr, value: Operand },
    /// `delete this[key]`
    Delete(Expr),
    /// `Object.assign(this, source)`
    Assign(Operand),
    /// `other.call(this)`
    Delegate(Expr),
}

pub struct Class {
    pub at: Location,
    pub name: Option<Name>,
    pub symbol: Option<Symbol>,
    pub generics: Vec<Symbol>,
    pub base: Option<(Operand, Vec<Type>)>,
    pub decorators: Vec<Expr>,
    pub members: Vec<Member>,
    /// The overloads, if any, and then the implementation.
    pub constructors: Vec<Arc<Function>>,
    /// Its methods and accessors.
    pub methods: Vec<Arc<Function>>,
    /// In JavaScript, an assignment in a method declares a field too.
    pub is_javascript: bool,
}

/// A type as it was written.
#[derive(Clone)]
pub enum Type {
    Keyword(&'static str),
    /// A name or a dotted path of names, with its type arguments.
    Named(Box<Expr>, Vec<Type>),
    /// `typeof value`
    Query(Box<Expr>),
    /// The type of a field or parameter that starts with this value.
    Inferred(Box<Operand>),
    /// The type of a field that is declared bare: what the constructor gives it.
    Assigned,
    /// As it was written, if that can be read and resolved, and otherwise as the compiler has it.
    Asked(Box<(Option<Type>, Probe)>),
    /// A string literal.
    Literal(Name),
    /// Any other literal.
    Scalar(Box<str>),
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
    pub fn asked(written: Option<Self>, probe: Probe) -> Self {
        Self::Asked(Box::new((written, probe)))
    }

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
    /// Whether it is a method or an accessor of a class.
    pub is_on_prototype: bool,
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
            is_on_prototype: false,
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
