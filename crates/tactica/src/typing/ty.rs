//! Types whose names are resolved and whose type arguments are filled in.

use std::sync::Arc;

use indexmap::IndexMap;
use mnemonica_names::Name;

use crate::link::NodeId;
use crate::names::quote;
use crate::syntax::{FileId, Piece, Symbol};

#[derive(Clone, Default, PartialEq)]
pub enum Ty {
    /// A type that only the compiler can work out, and has not yet.
    #[default]
    Open,
    Keyword(&'static str),
    /// Text that needs no parentheses and refers to nothing outside: `'red'`, `3`, `T`.
    Atom(String),
    Named(Entity, Vec<Ty>),
    /// `typeof entity`
    Query(Entity),
    /// An instance of one of the project's types.
    Instance(NodeId),
    Object(Box<Shape>),
    Union(Vec<Ty>),
    Intersection(Vec<Ty>),
    Array(Box<Ty>),
    /// The type of `[]`, which gives way to any other array.
    EmptyArray,
    Verbatim {
        pieces: Vec<Piece<Ty>>,
        needs_parentheses: bool,
    },
}

/// Something with a name, and a path of members within it.
#[derive(Clone, PartialEq)]
pub struct Entity {
    pub root: Root,
    pub path: Vec<Name>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Root {
    Symbol(Symbol),
    Global,
    File(FileId),
    /// `unchecked` if the file that imports it does so by other rules than the generated file's.
    Package {
        specifier: String,
        unchecked: bool,
    },
    Generated,
}

/// The members of an object type.
#[derive(Clone, Default, PartialEq)]
pub struct Shape {
    pub fields: IndexMap<Name, Field>,
    /// Types that add members which cannot be listed here.
    pub mixins: Vec<Ty>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Field {
    pub ty: Ty,
    pub optional: bool,
    pub readonly: bool,
    pub is_private: bool,
    /// Whether it is a method of a class, which copying an instance leaves behind.
    pub is_inherited: bool,
    /// Whether only a method assigns it. Any other declaration of the field then takes precedence.
    pub is_late: bool,
    /// Whether a class among the mixins declares it, so that it is not printed again.
    pub in_mixin: bool,
    pub docs: Option<Arc<str>>,
}

pub const ANY: Ty = Ty::Keyword("any");
pub const UNKNOWN: Ty = Ty::Keyword("unknown");
pub const UNDEFINED: Ty = Ty::Keyword("undefined");
pub const STRING: Ty = Ty::Keyword("string");
pub const NUMBER: Ty = Ty::Keyword("number");
pub const BOOLEAN: Ty = Ty::Keyword("boolean");
pub const ANY_FIELD: Ty = Ty::Keyword("{ [key: string]: unknown }");

impl Ty {
    pub fn global(name: &str, arguments: Vec<Self>) -> Self {
        Self::Named(
            Entity {
                root: Root::Global,
                path: vec![name.into()],
            },
            arguments,
        )
    }

    pub fn literal(text: &Name) -> Self {
        Self::Atom(quote(text))
    }

    /// The type arguments, if this is the global generic `name`.
    pub fn arguments_of(&self, name: &str) -> Option<&[Self]> {
        match self {
            Self::Named(entity, arguments) if entity.global_name().as_deref() == Some(name) => {
                Some(arguments)
            }
            _ => None,
        }
    }

    /// A union without repeats, and without members that another one covers outright.
    pub fn union(members: impl IntoIterator<Item = Self>) -> Self {
        let mut distinct: Vec<Self> = Vec::new();
        for member in members.into_iter().flat_map(Self::into_members) {
            if !distinct.contains(&member) {
                distinct.push(member);
            }
        }
        if let Some(top) = [ANY, Self::Open, UNKNOWN]
            .into_iter()
            .find(|top| distinct.contains(top))
        {
            return top;
        }
        if distinct
            .iter()
            .any(|member| !member.is_nullish() && *member != Self::EmptyArray)
        {
            distinct.retain(|member| *member != Self::EmptyArray);
        }
        match distinct.len() {
            0 => Self::Keyword("never"),
            1 => distinct.remove(0),
            _ => Self::Union(distinct),
        }
    }

    pub fn into_members(self) -> Vec<Self> {
        match self {
            Self::Union(members) => members,
            single => vec![single],
        }
    }

    pub fn is_nullish(&self) -> bool {
        matches!(self, Self::Keyword("null" | "undefined"))
    }

    pub fn non_null(self) -> Self {
        Self::union(
            self.into_members()
                .into_iter()
                .filter(|it| !it.is_nullish()),
        )
    }

    /// Whether it is one kind of object, if it is there at all.
    pub fn is_object(&self) -> bool {
        matches!(
            self.clone().non_null(),
            Self::Object(_) | Self::Named(..) | Self::Intersection(_) | Self::Instance(_)
        )
    }

    pub fn may_be_union(&self) -> bool {
        !matches!(
            *self,
            ANY | STRING | NUMBER | Self::Array(_) | Self::Object(_)
        )
    }

    /// Whether this type, or any within it, passes `test`.
    pub fn contains(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Named(_, parts) | Self::Union(parts) | Self::Intersection(parts) => {
                    parts.iter().any(|part| part.contains(test))
                }
                Self::Array(element) => element.contains(test),
                Self::Object(shape) => {
                    let fields = shape.fields.values().map(|field| &field.ty);
                    fields.chain(&shape.mixins).any(|part| part.contains(test))
                }
                Self::Verbatim { pieces, .. } => pieces.iter().any(|piece| match piece {
                    Piece::Type(part) | Piece::Result(part) => part.contains(test),
                    Piece::Text(_) => false,
                }),
                _ => false,
            }
    }

    /// Whether some part of it is [`Ty::Open`].
    pub fn is_open(&self) -> bool {
        self.contains(&mut |part| *part == Self::Open)
    }

    pub fn is_index_signature(&self) -> bool {
        matches!(self, Self::Verbatim { pieces, .. }
            if matches!(pieces.get(1), Some(Piece::Text(text)) if **text == *"key: "))
    }

    pub fn size(&self) -> usize {
        let mut size = 0;
        self.contains(&mut |_| {
            size += 1;
            false
        });
        size
    }
}

impl Entity {
    pub fn of(root: Root) -> Self {
        Self {
            root,
            path: Vec::new(),
        }
    }

    /// The dotted name, if this is a global.
    pub fn global_name(&self) -> Option<String> {
        let names = self.path.iter().map(Name::to_string);
        (self.root == Root::Global).then(|| names.collect::<Vec<_>>().join("."))
    }

    /// The export's name, if this is an export of mnemonica.
    pub fn mnemonica_name(&self) -> Option<String> {
        matches!(&self.root, Root::Package { specifier, .. } if specifier == "mnemonica")
            .then(|| self.path.last().map(Name::to_string))?
    }
}

impl Field {
    pub fn of(ty: Ty) -> Self {
        Self {
            ty,
            ..Self::default()
        }
    }

    /// The type that reading it gives.
    pub fn into_value(self) -> Ty {
        if self.optional {
            Ty::union([self.ty, UNDEFINED])
        } else {
            self.ty
        }
    }

    /// This field after something may have been written over it.
    pub fn or(self, later: Self) -> Self {
        Self {
            ty: Ty::union([self.ty, later.ty]),
            optional: self.optional && later.optional,
            ..self
        }
    }

    /// [`Self::or`] for a draft. The later value may be made from this very field, and must not
    /// spoil it while that is still unknown.
    pub fn or_known(self, later: Self) -> Self {
        let is_unknown = |ty: &Ty| ty.contains(&mut |part| matches!(*part, Ty::Open | ANY));
        match (is_unknown(&self.ty), is_unknown(&later.ty)) {
            (false, true) => self.clone().or(Self {
                ty: self.ty,
                ..later
            }),
            _ => self.or(later),
        }
    }
}

impl Shape {
    pub fn of_mixin(mixin: Ty) -> Self {
        Self {
            mixins: vec![mixin],
            ..Self::default()
        }
    }

    pub fn of_field(name: Name, ty: Ty) -> Self {
        Self {
            fields: [(name, Field::of(ty))].into(),
            ..Self::default()
        }
    }

    /// An object that may have any field.
    pub fn open() -> Self {
        Self::of_mixin(ANY_FIELD)
    }

    pub fn is_empty(&self) -> bool {
        self.fields.is_empty() && self.mixins.is_empty()
    }

    pub fn size(&self) -> usize {
        self.fields
            .values()
            .map(|field| &field.ty)
            .chain(&self.mixins)
            .map(Ty::size)
            .sum()
    }

    pub fn public_fields(&self) -> impl Iterator<Item = (&Name, &Field)> {
        self.fields.iter().filter(|(_, field)| !field.is_private)
    }

    /// Adds the members of `other`, with `merge` to settle a key that both have.
    pub fn merge(&mut self, other: Self, merge: impl Fn(Field, Field) -> Field) {
        for (key, added) in other.fields {
            match self.fields.get_mut(&key) {
                Some(present) => *present = merge(std::mem::take(present), added),
                None => _ = self.fields.insert(key, added),
            }
        }
        for mixin in other.mixins {
            if !self.mixins.contains(&mixin) {
                self.mixins.push(mixin);
            }
        }
    }

    /// Keeps the mixins that pass `test`. If any is dropped, every field is printed on its own.
    pub fn retain_mixins(&mut self, test: impl FnMut(&Ty) -> bool) {
        let before = self.mixins.len();
        self.mixins.retain(test);
        if self.mixins.len() < before {
            self.fields
                .values_mut()
                .for_each(|field| field.in_mixin = false);
        }
    }

    /// Drops the mixin of [`Self::open`]. A user who declares the fields wants other names to be
    /// errors.
    pub fn close(&mut self) {
        self.mixins
            .retain(|mixin| *mixin != ANY_FIELD && !mixin.is_open());
    }

    /// Takes a field away, or if that is not `certain`, makes it optional.
    pub fn delete(&mut self, name: &Name, certain: bool) {
        if certain {
            self.fields.shift_remove(name);
        } else if let Some(field) = self.fields.get_mut(name) {
            field.optional = true;
        }
    }

    pub fn overlay(&mut self, other: Self) {
        self.merge(other, |_, added| added);
    }

    /// The same members, all optional.
    pub fn partial(mut self) -> Self {
        self.fields
            .values_mut()
            .for_each(|field| field.optional = true);
        for mixin in self.mixins.iter_mut().filter(|mixin| **mixin != ANY_FIELD) {
            *mixin = Ty::global("Partial", vec![std::mem::take(mixin)]);
        }
        self
    }
}

/// Builds a [`Ty::Verbatim`].
#[derive(Default)]
pub struct Template(Vec<Piece<Ty>>);

impl Template {
    pub fn text(mut self, text: &str) -> Self {
        self.0.push(Piece::Text(text.into()));
        self
    }

    pub fn ty(mut self, ty: Ty) -> Self {
        self.0.push(Piece::Result(ty));
        self
    }

    pub fn finish(self) -> Ty {
        Ty::Verbatim {
            pieces: self.0,
            needs_parentheses: false,
        }
    }

    /// For a type that binds loosely, such as a function's.
    pub fn finish_loose(self) -> Ty {
        Ty::Verbatim {
            pieces: self.0,
            needs_parentheses: true,
        }
    }
}
