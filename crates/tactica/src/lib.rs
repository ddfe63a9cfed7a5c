//! The type generator: finds the types that a project defines and writes them as TypeScript.
//!
//! | Step | Module | Gives |
//! | --- | --- | --- |
//! | discover, read and resolve, in parallel | `project` | the files |
//! | parse and bind names | `lower` | a `syntax::Module` for each |
//! | follow values across files | `link` | the tree of definitions |
//! | work out fields and arguments | `typing` | the [`model::Graph`] |
//! | print | [`emit`] | the generated files |
//! | list | `report` | the JSON files that other tools read |
//!
//! Only [`binding`] knows about Node.

pub mod binding;
pub mod emit;
pub mod model;

mod error;
mod helpers;
mod limits;
mod link;
mod lower;
mod names;
mod output;
mod paths;
mod project;
mod report;
mod source;
mod syntax;
mod typing;

use std::path::PathBuf;

pub use error::Error;
use model::{Diagnostic, Graph, Place};
pub use paths::real_path;
pub use project::{Request, Source};
pub use source::Position;

/// What [`analyze`] found.
pub struct Analysis {
    /// The types.
    pub graph: Graph,
    /// The name and content of each JSON file, if those were asked for.
    pub reports: Vec<(&'static str, String)>,
    /// In the order of their places.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that were searched.
    pub files: Vec<PathBuf>,
    /// The folders in which a change may alter the result.
    pub folders: Vec<PathBuf>,
    /// Whether the project's module resolution demands extensions on relative imports.
    pub needs_extensions: bool,
}

/// Finds the types that the requested files define.
pub fn analyze(request: Request) -> Result<Analysis, Error> {
    limits::on_stack(limits::STACK_BYTES, || {
        let wants_reports = request.reports;
        let project = project::load(request)?;
        let mut linker = link::Linker::link(&project);
        let graph = typing::describe(&mut linker);
        let reports = wants_reports.then(|| report::files(&mut linker, &project.root));

        let in_files = project
            .modules
            .iter()
            .filter(|module| module.selected)
            .flat_map(|module| {
                module
                    .problems
                    .iter()
                    .map(|(position, problem)| Diagnostic {
                        place: Place {
                            file: module.path.clone(),
                            position: *position,
                        },
                        message: problem.to_string(),
                    })
            });
        let mut diagnostics: Vec<_> = in_files.chain(linker.into_diagnostics()).collect();
        diagnostics.extend(project.warnings);
        diagnostics.sort();
        diagnostics.dedup();
        Ok(Analysis {
            graph,
            reports: reports.unwrap_or_default(),
            diagnostics,
            files: project
                .modules
                .into_iter()
                .filter(|module| module.selected)
                .map(|module| module.path)
                .collect(),
            folders: project.folders,
            needs_extensions: project.needs_extensions,
        })
    })?
}
