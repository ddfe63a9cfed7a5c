//! The type generator: finds the types that a project defines and writes them as TypeScript.
//!
//! | Step | Module | Gives |
//! | --- | --- | --- |
//! | discover, read and resolve, in parallel | `project` | the files |
//! | parse and bind names | `lower` | a `syntax::Module` for each |
//! | follow values across files | `link` | the tree of definitions |
//! | work out fields and arguments | `typing` | the [`model::Graph`] |
//! | ask the compiler what syntax leaves in doubt | `inquiry` | the rest of it |
//! | print | [`emit`] | the generated files |
//! | list | `report` | the JSON files that other tools read |
//!
//! Only [`binding`] knows about Node.

pub mod binding;
pub mod emit;
pub mod model;

mod error;
mod helpers;
mod inquiry;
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
use error::Problem;
pub use inquiry::{Inquiry, Question, Reply};
use limits::{STACK_BYTES, on_stack};
use model::{Diagnostic, Graph, Place};
pub use paths::real_path;
pub use project::{Request, Setup, Source};
pub use source::Position;

/// What [`analyze`] found.
pub struct Analysis {
    /// The types.
    pub graph: Graph,
    /// The name and content of each JSON file, if those were asked for.
    pub reports: Vec<(&'static str, String)>,
    /// In the order of their places.
    pub diagnostics: Vec<Diagnostic>,
    /// Which fields are `unknown` for want of an answer from the compiler, and why.
    pub gaps: Vec<Diagnostic>,
    /// The files that were searched.
    pub files: Vec<PathBuf>,
    /// The folders in which a change may alter the result.
    pub folders: Vec<PathBuf>,
    /// Whether the project's module resolution demands extensions on relative imports.
    pub needs_extensions: bool,
    /// One for the project's tsconfig file, and one for each that it refers to.
    pub setups: Vec<Setup>,
}

/// Finds the types that the requested files define. `ask` is called on this thread, and only if
/// some field needs the compiler.
pub fn analyze(request: Request, ask: impl FnMut(Inquiry) -> Reply) -> Result<Analysis, Error> {
    let (wants_reports, folder) = (request.reports, real_path(&request.output));
    let mut project = on_stack(STACK_BYTES, || project::load(request))??;
    let options = emit::Options {
        folder,
        with_extensions: project.needs_extensions,
    };
    let (description, refusal) = inquiry::describe(&mut project, &options, ask)?;
    let report = || {
        report::files(
            &mut link::Linker::link(&project),
            &description.graph,
            &project.root,
        )
    };
    let reports = wants_reports.then(|| on_stack(STACK_BYTES, report));
    let reports = reports.transpose()?.unwrap_or_default();

    project.modules.retain(|module| module.selected);
    let in_files = project.modules.iter().flat_map(|module| {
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
    let mut diagnostics: Vec<_> = in_files.chain(description.diagnostics).collect();
    diagnostics.extend(project.warnings);
    diagnostics.sort();
    diagnostics.dedup();
    Ok(Analysis {
        graph: description.graph,
        reports,
        diagnostics,
        gaps: explain(description.gaps, refusal),
        files: project.modules.into_iter().map(|it| it.path).collect(),
        folders: project.folders,
        needs_extensions: project.needs_extensions,
        setups: project.setups,
    })
}

/// One line for all the fields if there was no compiler, and otherwise one for each.
fn explain(mut gaps: Vec<(Place, String)>, refusal: Option<String>) -> Vec<Diagnostic> {
    gaps.sort();
    let count = gaps.len();
    gaps.truncate(if refusal.is_some() { 1 } else { count });
    let explain = |(place, field)| {
        let problem = match refusal.clone() {
            Some(reason) => Problem::NoCompiler {
                count,
                field,
                reason,
            },
            None => Problem::Unanswered(field),
        };
        Diagnostic {
            place,
            message: problem.to_string(),
        }
    };
    gaps.into_iter().map(explain).collect()
}
