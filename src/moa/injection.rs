//! A request for an instance or the constructor of a type.

use crate::name::Name;

/// The `instance` option: what is injected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Instance {
    /// An instance of the target.
    #[default]
    Item,
    /// The target's constructor.
    Ctor,
    /// Anything else: `define` accepts it and `resolve` refuses it.
    Invalid,
}

/// The `lifestyle` option, as `getTypeInfo` shows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lifestyle {
    /// Built for every use.
    #[default]
    Transient,
    /// Built on first use.
    Singleton,
    /// Anything else: `define` accepts it and `resolve` refuses it.
    Invalid,
}

/// Who receives the same instance. It follows from the lifestyle and from where that is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// Nobody: each use builds a new instance.
    None,
    /// Every use of this one entry.
    Entry,
    /// `resolve` and every string reference to the target.
    Type,
}

/// A normalised request for an instance or the constructor of a type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Injection {
    /// The type asked for. It is looked up by name whenever a plan is compiled.
    pub target: Name,
    /// What is injected.
    pub instance: Instance,
    /// May be absent for a constructor, which has no use for it.
    pub lifestyle: Option<Lifestyle>,
    /// Who receives the same instance.
    pub sharing: Sharing,
    /// It was written as `{ type }`. While no type has that name, the object is injected as data.
    pub may_be_data: bool,
}
