//! Finds the definitions among the sites of all modules, by working out what their names hold.

mod calls;
mod define;
mod exports;
mod folders;
mod tree;
mod values;

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
pub use tree::{Definition, NodeId, Tree};
pub use values::{Body, Handler, Owner, Value};

use super::error::Problem;
use super::model::{Diagnostic, Place};
use super::project::Project;
use super::syntax::{Binding, Call, Class, Expr, FileId, Location, Module, Operand, Site, Symbol};
use mnemonica_names::Name;

/// Each round settles one more link in a chain of guesses; see [`Tree::exists`].
const MAX_ROUNDS: usize = 4;

pub struct Linker<'m> {
    pub project: &'m Project,
    pub tree: Tree<'m>,
    /// What was put on the prototypes of types and handlers: a key's value, or a whole object.
    pub prototypes: FxHashMap<Owner, Vec<(Option<Name>, &'m Operand)>>,
    /// What was assigned to the configs of collections.
    options: FxHashMap<(NodeId, Name), bool>,
    problems: Vec<(Location, Problem)>,
    snippets: FxHashSet<FileId>,
    stars: FxHashMap<FileId, exports::Stars<'m>>,
    values: FxHashMap<Memo, Value<'m>>,
    /// The spread objects that are being looked into.
    sources: Vec<*const Expr>,
    depth: usize,
}

/// Something that is evaluated once, since evaluating it may define a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Memo {
    Symbol(Symbol),
    Call(*const Call),
    Class(*const Class),
    /// An export or a property, which may be defined in terms of itself.
    Held(*const Expr),
}

impl<'m> Linker<'m> {
    pub fn link(project: &'m Project) -> Self {
        let mut linker = Self {
            project,
            tree: Tree::new(),
            prototypes: FxHashMap::default(),
            options: FxHashMap::default(),
            problems: Vec::new(),
            snippets: project.snippets.iter().copied().collect(),
            stars: FxHashMap::default(),
            values: FxHashMap::default(),
            sources: Vec::new(),
            depth: 0,
        };
        let mut selected: Vec<&Module> = project.modules.iter().filter(|it| it.selected).collect();
        selected.sort_by_key(|module| &module.path);
        for _ in 0..MAX_ROUNDS {
            linker.tree.start_round();
            linker.prototypes.clear();
            linker.problems.clear();
            linker.values.clear();
            for site in selected.iter().flat_map(|module| &module.sites) {
                linker.run(site);
            }
            linker.define_folders();
            if !linker.tree.guessed_wrong() {
                break;
            }
        }
        linker.problems.extend(linker.tree.orphans());
        linker
    }

    fn run(&mut self, site: &'m Site) {
        match site {
            Site::Call(call) => _ = self.call(call),
            Site::Decorated(class) => _ = self.class(class),
            Site::Assignment {
                at,
                object,
                key,
                value,
            } => self.assign(*at, object, key, value),
        }
    }

    /// The value that the sources give an option: in a type's own config, or else for its collection.
    pub fn switch(&mut self, id: NodeId, name: &str) -> Option<bool> {
        let node = self.tree.node(id);
        let (own, collection) = (node.definition.map(|it| it.settings), node.collection);
        let assigned = self.options.get(&(collection, name.into())).copied();
        (self.switch_among(own.unwrap_or_default().iter().rev(), name))
            .or(assigned)
            .or_else(|| self.switch_among(self.tree.node(collection).settings.iter(), name))
    }

    fn switch_among(
        &mut self,
        mut configs: impl Iterator<Item = &'m Expr>,
        name: &str,
    ) -> Option<bool> {
        configs.find_map(|options| {
            let options = self.value(options);
            match self.find_member(options, &name.into())? {
                Value::Boolean(is_on) => Some(is_on),
                _ => None,
            }
        })
    }

    pub fn module(&self, file: FileId) -> &'m Module {
        &self.project.modules[file as usize]
    }

    pub fn binding(&self, symbol: Symbol) -> &'m Binding {
        &self.module(symbol.file).bindings[&symbol.id]
    }

    pub fn place(&self, at: Location) -> Place {
        Place {
            file: self.module(at.file).path.clone(),
            position: at.position,
        }
    }

    pub fn report(&mut self, at: Location, problem: Problem) {
        self.problems.push((at, problem));
    }

    /// `file:line:column`, for a message.
    fn describe(&self, at: Location) -> String {
        let path: &Path = &self.module(at.file).path;
        let path = path.strip_prefix(&self.project.cwd).unwrap_or(path);
        format!(
            "{}:{}:{}",
            path.display(),
            at.position.line,
            at.position.column
        )
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        let explain = |(at, problem): &(Location, Problem)| Diagnostic {
            place: self.place(*at),
            message: problem.to_string(),
        };
        self.problems.iter().map(explain).collect()
    }
}
