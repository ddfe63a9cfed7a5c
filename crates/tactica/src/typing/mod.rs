//! Works out the fields and constructor arguments of each type.
//!
//! This is no type checker. Annotations are taken at their word, plain expressions are inferred,
//! and the rest is noted as a question for the compiler.

mod certainty;
mod classes;
mod collections;
mod doubts;
mod entities;
mod functions;
mod infer;
mod instances;
mod print;
mod prototypes;
mod removals;
mod resolve;
mod shapes;
mod ty;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::certainty::Goal;
pub use self::doubts::{Answers, Doubts, Question, StandIn};
use self::instances::Instance;
use self::print::Imports;
use self::ty::{Shape, Ty};
use super::link::{Linker, NodeId, Tree};
use super::model::{Diagnostic, Graph, Node, Place, Property, Removal};
use super::names::{Candidate, Scope, TypeNames, name_types};
use super::syntax::{Class, Function, Symbol};

/// The most steps spent on one type. A few lines of generics can expand until memory runs out.
const FUEL: usize = 200_000;
const MAX_DEPTH: usize = 4_000;

/// What [`describe`] made of the types.
pub struct Description {
    pub graph: Graph,
    pub diagnostics: Vec<Diagnostic>,
    pub doubts: Doubts,
    /// The fields that are `unknown` for want of an answer, each at its type's definition.
    pub gaps: Vec<(Place, String)>,
}

struct Typer<'l, 'm> {
    linker: &'l mut Linker<'m>,
    answers: &'l Answers,
    doubts: Doubts,
    gaps: Vec<(Place, String)>,
    /// Whether the result is only for the compiler to read in the next round.
    is_draft: bool,
    names: FxHashMap<NodeId, TypeNames>,
    /// The reverse of `names`, for sources that refer to generated types.
    generated: FxHashMap<String, NodeId>,
    /// Holds `None` for one that is being worked out.
    instances: FxHashMap<NodeId, Option<Rc<Instance>>>,
    /// The members of each class that has no type parameters.
    classes: FxHashMap<*const Class, Shape>,
    /// Whether a function meets a goal on all its paths.
    certainties: FxHashMap<(*const Function, Goal), bool>,
    imports: Imports,
    /// What type parameters stand for; the last for a symbol wins.
    arguments: Vec<(Symbol, Ty)>,
    this: This<'m>,
    /// The declarations that are being followed, so that a cycle ends.
    active: Vec<*const ()>,
    fuel: usize,
    depth: usize,
}

/// What `this` means in the code at hand.
#[derive(Default)]
struct This<'m> {
    ty: Ty,
    /// Its own fields, as far as they are known yet.
    shape: Shape,
    parent: Option<NodeId>,
    /// Whether a field of `this` that is read here certainly has the type recorded in `shape`.
    is_readable: bool,
    /// Its class's type parameters.
    generics: &'m [Symbol],
}

impl This<'_> {
    fn of(ty: Ty, parent: Option<NodeId>) -> Self {
        Self {
            ty,
            parent,
            ..Self::default()
        }
    }
}

/// Describes every type that the linker found.
pub fn describe(mut linker: Linker, answers: &Answers, is_draft: bool) -> Description {
    let types = linker.tree.types();
    let indexes: FxHashMap<NodeId, usize> = types.iter().copied().zip(0..).collect();
    let parent_of = |tree: &Tree, id| indexes.get(&tree.node(id).parent?).copied();
    let mut typer = Typer {
        generated: FxHashMap::default(),
        names: FxHashMap::default(),
        linker: &mut linker,
        answers,
        doubts: Doubts::default(),
        gaps: Vec::new(),
        is_draft,
        instances: FxHashMap::default(),
        classes: FxHashMap::default(),
        certainties: FxHashMap::default(),
        imports: Imports::new(Scope::default()),
        arguments: Vec::new(),
        this: This::default(),
        active: Vec::new(),
        fuel: FUEL,
        depth: 0,
    };
    let parents: Vec<_> = types
        .iter()
        .map(|&id| parent_of(&typer.linker.tree, id))
        .collect();
    typer.name_all(&types, &parents);
    let describe = |(&id, parent)| typer.node(id, parent);
    let nodes = types.iter().zip(parents).filter_map(describe).collect();
    let declarations = typer.declarations_used();
    Description {
        graph: Graph {
            nodes,
            declarations,
        },
        doubts: typer.doubts,
        gaps: typer.gaps,
        diagnostics: linker.into_diagnostics(),
    }
}

impl<'m> Typer<'_, 'm> {
    fn name_all(&mut self, types: &[NodeId], parents: &[Option<usize>]) {
        let homes: Vec<_> = types
            .iter()
            .map(|&id| (self.label_of(id), self.registry_of(id)))
            .collect();
        let candidates: Vec<_> = (types.iter().zip(parents).zip(&homes))
            .map(|((&id, &parent), (label, registry))| Candidate {
                name: &self.linker.tree.node(id).name,
                parent,
                collection: label.as_deref(),
                registry: registry.as_ref().map(|registry| &*registry.name),
            })
            .collect();
        let (names, scope) = name_types(&candidates);
        for (names, &id) in names.into_iter().zip(types) {
            let all = [&names.main, &names.instance, &names.pending].into_iter();
            (self.generated).extend(all.chain(&names.qualified).map(|name| (name.clone(), id)));
            self.names.insert(id, names);
        }
        self.imports = Imports::new(scope);
    }

    fn node(&mut self, id: NodeId, parent: Option<usize>) -> Option<Node> {
        let definition = self.linker.tree.node(id).definition?;
        let instance = self.instance(id)?;
        let place = self.linker.place(definition.at);
        self.note_gaps(id, &instance.shape, &place);
        let properties = instance
            .shape
            .public_fields()
            .map(|(name, field)| Property {
                name: name.clone(),
                ty: if field.in_mixin {
                    self.print_unused(&field.ty)
                } else {
                    self.print_field(&field.ty)
                },
                optional: field.optional,
                readonly: field.readonly,
                in_mixin: field.in_mixin,
                docs: field.docs.as_deref().map(String::from),
            });
        Some(Node {
            properties: properties.collect(),
            name: self.linker.tree.node(id).name.clone(),
            parent,
            collection: self.label_of(id),
            registry: self.registry_of(id),
            removals: (instance.removals.iter())
                .map(|(name, &is_certain)| Removal {
                    name: name.clone(),
                    is_certain,
                })
                .collect(),
            is_bare: instance.is_bare,
            mixins: instance
                .shape
                .mixins
                .iter()
                .map(|mixin| self.print_mixin(mixin))
                .collect(),
            parameters: self.print(&instance.parameters),
            is_async: instance.is_async,
            exposes_methods: instance.exposes_methods,
            uses: self.imports.take_uses(),
            place,
        })
    }

    fn note_gaps(&mut self, id: NodeId, shape: &Shape, place: &Place) {
        let fields = shape.public_fields();
        let open = fields.filter(|(_, field)| field.ty.is_open() && !field.in_mixin);
        let unlisted = shape.mixins.iter().any(Ty::is_open).then(|| "*".into());
        for key in open.map(|(name, _)| name.to_string()).chain(unlisted) {
            let path = self.linker.tree.path(id);
            self.gaps.push((place.clone(), format!("{path}.{key}")));
        }
    }

    /// Takes one step of a recursion, or gives up with the default once a limit is reached.
    fn step<T: Default>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth == MAX_DEPTH {
            self.fuel = 0;
        }
        if !self.spend(1) {
            return T::default();
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn spend(&mut self, steps: usize) -> bool {
        self.fuel = self.fuel.saturating_sub(steps);
        self.fuel > 0
    }

    /// Runs `work` on fuel of its own, and tells how much of that is left.
    fn with_fuel<T>(&mut self, fuel: usize, work: impl FnOnce(&mut Self) -> T) -> (T, usize) {
        let outer = std::mem::replace(&mut self.fuel, fuel);
        let result = work(self);
        (result, std::mem::replace(&mut self.fuel, outer))
    }

    /// Follows a declaration, or gives the default if it is being followed already.
    fn follow<D, T: Default>(&mut self, declaration: &D, work: impl FnOnce(&mut Self) -> T) -> T {
        let identity = std::ptr::from_ref(declaration).cast();
        if self.active.contains(&identity) {
            return T::default();
        }
        self.active.push(identity);
        let result = self.step(work);
        self.active.pop();
        result
    }

    fn with_this<T>(&mut self, this: This<'m>, work: impl FnOnce(&mut Self) -> T) -> (T, This<'m>) {
        let outer = std::mem::replace(&mut self.this, this);
        let result = work(self);
        (result, std::mem::replace(&mut self.this, outer))
    }
}
