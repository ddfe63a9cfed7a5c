//! The result of analysis and the input of the emitter: plain data, with types as TypeScript text.

use std::path::PathBuf;

use mnemonica_names::Name;

use super::source::Position;

/// The types of a project.
#[derive(Default)]
pub struct Graph {
    /// Each parent comes before its children.
    pub nodes: Vec<Node>,
    /// What the nodes' types refer to.
    pub declarations: Vec<Declaration>,
}

/// One type.
pub struct Node {
    /// The last part of its path.
    pub name: Name,
    /// An index into [`Graph::nodes`].
    pub parent: Option<usize>,
    /// A label for its collection, unless that is the default one.
    pub collection: Option<String>,
    /// The interface that its collection was created with.
    pub registry: Option<Registry>,
    /// The fields that it adds or retypes.
    pub properties: Vec<Property>,
    /// Types that add further fields, which only TypeScript can list.
    pub mixins: Vec<String>,
    /// The inherited fields that it deletes, as only a flat type can.
    pub removals: Vec<Removal>,
    /// The constructor's arguments, as a tuple type.
    pub parameters: String,
    /// Whether the constructor gives a promise.
    pub is_async: bool,
    /// The option `exposeInstanceMethods`.
    pub exposes_methods: bool,
    /// Whether its instances have no methods at all.
    pub is_bare: bool,
    /// The names of the declarations that its types refer to.
    pub uses: Vec<String>,
    /// Where it is defined.
    pub place: Place,
}

/// The `Zoo` of `createTypesCollection<Zoo>()`.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Registry {
    /// The absolute path of the file that exports it.
    pub file: String,
    /// Its name there.
    pub name: String,
}

/// A field that a type deletes.
pub struct Removal {
    /// Its key.
    pub name: Name,
    /// Whether every instance lacks it.
    pub is_certain: bool,
}

/// A field of a type.
pub struct Property {
    /// Its key.
    pub name: Name,
    /// Its type.
    pub ty: String,
    /// Whether it may be absent.
    pub optional: bool,
    /// Whether it is declared `readonly`.
    pub readonly: bool,
    /// Whether one of the type's mixins declares it, so that it need not be printed.
    pub in_mixin: bool,
    /// Its `/** */` comment.
    pub docs: Option<String>,
}

/// A name that the generated file must import or declare.
pub struct Declaration {
    /// The name, unique in the generated file.
    pub name: String,
    /// Where its meaning comes from.
    pub origin: Origin,
    /// The names of the declarations that it refers to in turn.
    pub uses: Vec<String>,
}

/// The meaning of a [`Declaration`].
pub enum Origin {
    /// An export of a module, or without `export` the module as a whole.
    Import {
        /// A package's specifier, or the absolute path of a file.
        from: String,
        /// The name that it has there.
        export: Option<Name>,
        /// Whether the import may fail although its source compiles, as a package without types
        /// does outside JavaScript.
        unchecked: bool,
    },
    /// The statement that declares it.
    Code(String),
}

/// A position in a named file.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// An absolute path.
    pub file: PathBuf,
    /// The line and column.
    pub position: Position,
}

/// A fault in the sources that did not stop the run.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Diagnostic {
    /// Where it is.
    pub place: Place,
    /// What is wrong, and what to do about it.
    pub message: String,
}
