//! The type generator's exports.

mod graph;
mod inquiry;
mod setup;

use std::path::{Path, PathBuf};

use graph::JsGraph;
use inquiry::Ask;
use napi::{Error, Result};
use napi_derive::napi;
use setup::JsSetup;

use crate::emit::{Emitter, Options};
use crate::model::Graph;
use crate::{Analysis, Request, Source};

/// What to analyse. Every path is absolute.
#[napi(object, js_name = "Request", object_to_js = false)]
pub struct JsRequest {
    /// The folder that messages and patterns are relative to.
    pub cwd: String,
    /// The project. With one, `sources` only stand in for its files; without, they are the files.
    pub tsconfig: Option<String>,
    /// Text that is used in place of what is on disk.
    #[napi(ts_type = "Array<Source>")]
    pub sources: Option<Vec<JsSource>>,
    /// A tsconfig file that only says how the imports of `sources` resolve.
    #[napi(ts_type = "Source")]
    pub resolve_with: Option<JsSource>,
    /// Globs for the files to search.
    pub include: Option<Vec<String>>,
    /// Globs for the files not to search.
    pub exclude: Option<Vec<String>>,
    /// Folders to read as type trees.
    pub trees: Option<Vec<String>>,
    /// Whether to make the JSON files.
    pub reports: Option<bool>,
    /// The folder that the output goes to.
    pub output: String,
}

/// Which declarations to write.
#[napi(object, object_to_js = false)]
pub struct Modes {
    /// `types.ts`, `registry.ts` and `index.ts`.
    pub plain: bool,
    /// `index.d.ts`.
    pub global: bool,
}

/// The text of a file.
#[napi(object, js_name = "Source", object_to_js = false)]
pub struct JsSource {
    /// Its path.
    pub file: String,
    /// Its content.
    pub text: String,
    /// Whether `define` and `decorate` may stand in it without an import.
    pub is_snippet: Option<bool>,
}

/// A fault in the sources that did not stop the run.
#[napi(object, object_from_js = false)]
pub struct Diagnostic {
    /// What is wrong.
    pub message: String,
    /// An absolute path.
    pub file: String,
    /// From 1.
    pub line: u32,
    /// From 1.
    pub column: u32,
}

/// The types of some sources.
#[napi(object, object_from_js = false)]
pub struct Analyzed {
    /// The types.
    pub graph: JsGraph,
    /// The path by which each of the given sources is known in the other fields.
    pub paths: Vec<String>,
    /// In the order of their places.
    pub diagnostics: Vec<Diagnostic>,
    /// Which fields are `unknown` for want of an answer from the compiler, and why.
    pub gaps: Vec<Diagnostic>,
}

/// The output for a project.
#[napi(object, object_from_js = false)]
pub struct Generated {
    /// The name and the content of each file.
    #[napi(ts_type = "Array<[string, string]>")]
    pub outputs: Vec<(String, String)>,
    /// The hierarchy, drawn for a terminal.
    pub tree: String,
    /// How many types there are.
    pub count: u32,
    /// In the order of their places.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that were searched.
    pub files: Vec<String>,
    /// The folders in which a change may alter the output.
    pub folders: Vec<String>,
    /// One for each tsconfig file of the project.
    #[napi(ts_type = "Array<Setup>")]
    pub setups: Vec<JsSetup>,
}

/// Every form of the output for a graph.
#[napi(object, object_from_js = false)]
pub struct Emitted {
    /// `types.ts`
    pub types: String,
    /// `registry.ts`
    pub registry: String,
    /// `index.d.ts`
    pub global: String,
    /// The `...Instance` name of each node.
    pub names: Vec<String>,
}

/// Finds the types that the requested files define.
#[napi(catch_unwind)]
pub fn analyze(
    request: JsRequest,
    #[napi(ts_arg_type = "(inquiry: Inquiry) => Reply")] ask: Ask,
) -> Result<Analyzed> {
    let sources = request.sources.iter().flatten();
    let paths = sources
        .map(|source| text(&crate::real_path(Path::new(&source.file))))
        .collect();
    let analysis = run(request, &ask)?;
    Ok(Analyzed {
        paths,
        diagnostics: diagnostics(&analysis.diagnostics),
        gaps: diagnostics(&analysis.gaps),
        graph: analysis.graph.into(),
    })
}

/// Analyses a project and prints its files, without the graph having to cross over.
#[napi(catch_unwind)]
pub fn generate(
    request: JsRequest,
    modes: Modes,
    esm: bool,
    #[napi(ts_arg_type = "(inquiry: Inquiry) => Reply")] ask: Ask,
) -> Result<Generated> {
    let folder = PathBuf::from(&request.output);
    let mut analysis = run(request, &ask)?;
    let reports = std::mem::take(&mut analysis.reports);
    let options = Options {
        folder,
        with_extensions: esm || analysis.needs_extensions,
    };
    let emitter = Emitter::new(&analysis.graph, options);
    Ok(Generated {
        outputs: (emitter
            .project_files(modes.plain, modes.global, &analysis.setups)
            .into_iter())
        .chain(
            reports
                .into_iter()
                .map(|(name, content)| (name.into(), content)),
        )
        .collect(),
        setups: analysis.setups.into_iter().map(JsSetup::from).collect(),
        tree: emitter.tree(),
        count: analysis.graph.nodes.len() as u32,
        diagnostics: diagnostics(analysis.diagnostics.iter().chain(&analysis.gaps)),
        files: analysis.files.iter().map(|file| text(file)).collect(),
        folders: analysis.folders.iter().map(|folder| text(folder)).collect(),
    })
}

/// Prints a graph for the output folder `folder`.
#[napi(catch_unwind)]
pub fn emit(graph: JsGraph, folder: String, esm: bool) -> Emitted {
    let graph = Graph::from(graph);
    let emitter = Emitter::new(
        &graph,
        Options {
            folder: folder.into(),
            with_extensions: esm,
        },
    );
    Emitted {
        types: emitter.types(),
        registry: emitter.registry(),
        global: emitter.global(),
        names: emitter.instance_names(),
    }
}

/// Prints the statements for one node of a graph.
#[napi(catch_unwind)]
pub fn emit_single(graph: JsGraph, index: u32) -> String {
    let options = Options {
        folder: PathBuf::new(),
        with_extensions: false,
    };
    Emitter::new(&graph.into(), options).single(index as usize)
}

/// Whether this is the text of a file that tactica wrote.
#[napi(catch_unwind)]
pub fn is_generated(text: String) -> bool {
    crate::output::is_generated(&text) || crate::report::is_report(&text)
}

fn run(request: JsRequest, ask: &Ask) -> Result<Analysis> {
    let source = |given: JsSource| Source {
        file: given.file.into(),
        text: given.text,
        is_snippet: given.is_snippet.unwrap_or_default(),
    };
    let request = Request {
        cwd: request.cwd.into(),
        tsconfig: request.tsconfig.map(PathBuf::from),
        sources: request.sources.into_iter().flatten().map(source).collect(),
        resolve_with: request.resolve_with.map(source),
        include: request.include.unwrap_or_default(),
        exclude: request.exclude.unwrap_or_default(),
        trees: request
            .trees
            .into_iter()
            .flatten()
            .map(PathBuf::from)
            .collect(),
        reports: request.reports.unwrap_or_default(),
        output: request.output.into(),
    };
    // A NUL would end the message early.
    crate::analyze(request, |it| inquiry::reply(ask, it))
        .map_err(|error| Error::from_reason(error.to_string().replace('\0', "\\0")))
}

fn diagnostics<'d>(all: impl IntoIterator<Item = &'d crate::model::Diagnostic>) -> Vec<Diagnostic> {
    let convert = |found: &crate::model::Diagnostic| Diagnostic {
        message: found.message.clone(),
        file: text(&found.place.file),
        line: found.place.position.line,
        column: found.place.position.column,
    };
    all.into_iter().map(convert).collect()
}

fn text(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}
