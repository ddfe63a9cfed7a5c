//! Boils one file down to a [`Module`].
//!
//! Work starts from the file's exports and from the statements that may define a type, and takes
//! in a declaration only when something already taken refers to it.

mod bindings;
mod branches;
mod classes;
mod effects;
mod exports;
mod expressions;
mod functions;
mod jsdoc;
mod narrowing;
mod parse;
mod paths;
mod sites;
mod types;

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use oxc_allocator::Allocator;
use oxc_ast::ast::{IdentifierReference, Program};
use oxc_semantic::{Semantic, SemanticBuilder, SymbolId};
use oxc_span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

#[cfg(test)]
pub use self::expressions::string;
use super::error::Problem;
use super::limits;
use super::source::{Lines, Position};
use super::syntax::{
    Call, Class, Expr, FileId, Function, Import, ImportKind, Location, Module, Probe, Subject,
    Symbol, Target,
};

/// Must be called on a stack of [`limits::STACK_BYTES`].
pub fn lower(file: FileId, path: &Path, text: &str, allocator: &mut Allocator) -> Module {
    let lines = Lines::new(text);
    let refuse = |position, problem| Module {
        problems: vec![(position, problem)],
        ..Module::default()
    };
    if let Some(offset) = limits::too_deep_in_text(text) {
        return refuse(lines.position(offset), Problem::TooDeep);
    }
    let mut job = || {
        allocator.reset();
        let parsed = parse::parse(path, text, allocator);
        if let Some(offset) = limits::too_deep_in_tree(parsed.program) {
            return refuse(lines.position(offset), Problem::TooDeep);
        }
        let mut module = lower_program(file, parsed.program, &lines);
        let errors = parsed.errors.into_iter();
        module
            .problems
            .extend(errors.map(|(at, error)| (lines.position(at), error)));
        module
    };
    match limits::stack_for(text) {
        ..=limits::STACK_BYTES => job(),
        bytes => limits::on_stack(bytes, job)
            .unwrap_or_else(|error| refuse(Position::START, Problem::NoStack(error))),
    }
}

fn lower_program<'a>(file: FileId, program: &'a Program<'a>, lines: &Lines) -> Module {
    let builder = SemanticBuilder::new()
        .with_build_nodes(true)
        .with_enum_eval(true);
    let semantic = builder.build(program).semantic;
    let mut lowerer = Lowerer {
        file,
        semantic: &semantic,
        lines,
        comment: None,
        module: Module {
            text: program.source_text.to_owned(),
            ..Module::default()
        },
        wanted: FxHashSet::default(),
        pending: Vec::new(),
        narrowed: RefCell::default(),
        calls: FxHashMap::default(),
        functions: FxHashMap::default(),
        classes: FxHashMap::default(),
    };
    let exported = lowerer.exports(program);
    lowerer.sites();
    lowerer.module.is_ambient = lowerer.is_ambient(program);
    while let Some(id) = lowerer.pending.pop() {
        let mut binding = lowerer.binding(id);
        binding.exported_as = exported.get(&id).cloned().unwrap_or_default();
        lowerer.module.bindings.insert(id, binding);
    }
    lowerer.module
}

struct Lowerer<'s, 'a> {
    file: FileId,
    semantic: &'s Semantic<'a>,
    lines: &'s Lines,
    /// While a type from a JSDoc comment is being lowered: the text that its spans refer to.
    comment: Option<String>,
    module: Module,
    wanted: FxHashSet<SymbolId>,
    /// Wanted but not yet lowered. A list, not recursion: a chain of constants can be any length.
    pending: Vec<SymbolId>,
    narrowed: RefCell<FxHashMap<(SymbolId, u8), bool>>,
    // A call, function or class may be reached several times, and must be lowered to one `Arc`.
    calls: FxHashMap<Span, Arc<Call>>,
    functions: FxHashMap<Span, Arc<Function>>,
    classes: FxHashMap<Span, Arc<Class>>,
}

impl Lowerer<'_, '_> {
    fn symbol(&mut self, id: SymbolId) -> Symbol {
        if self.wanted.insert(id) {
            self.pending.push(id);
        }
        Symbol {
            file: self.file,
            id,
        }
    }

    /// The declaration that a name refers to, unless it is a global.
    fn resolve(&self, reference: &IdentifierReference) -> Option<SymbolId> {
        let scoping = self.semantic.scoping();
        match reference.reference_id.get() {
            Some(id) => scoping.get_reference(id).symbol_id(),
            None => scoping.get_root_binding(reference.name),
        }
    }

    fn is_global(&self, reference: &IdentifierReference, name: &str) -> bool {
        reference.name == name && self.resolve(reference).is_none()
    }

    fn import(&mut self, specifier: &str) -> Expr {
        self.import_as(specifier, ImportKind::Static)
    }

    fn import_as(&mut self, specifier: &str, kind: ImportKind) -> Expr {
        let imports = &mut self.module.imports;
        let index = imports
            .iter()
            .position(|import| import.specifier == specifier && import.kind == kind);
        let index = index.unwrap_or_else(|| {
            imports.push(Import {
                specifier: specifier.to_owned(),
                kind,
                target: Target::Missing,
            });
            imports.len() - 1
        });
        Expr::Import(self.file, index as u32)
    }

    fn location(&self, offset: u32) -> Location {
        Location {
            file: self.file,
            position: self.lines.position(offset),
        }
    }

    fn probe(&self, span: Span, subject: Subject) -> Probe {
        Probe {
            file: self.file,
            span,
            subject,
        }
    }

    fn text(&self, span: Span) -> &str {
        span.source_text(
            self.comment
                .as_deref()
                .unwrap_or(self.semantic.source_text()),
        )
    }

    fn is_javascript(&self) -> bool {
        self.semantic.source_type().is_javascript()
    }
}
