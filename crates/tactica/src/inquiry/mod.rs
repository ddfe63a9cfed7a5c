//! Asks the project's compiler for the types that syntax does not settle.
//!
//! The compiler is shown a draft of the output, and copies of the sources in which `this` has its
//! generated type. Its answers go into the next draft, since a field may be made from a parent's.
//! The rounds end when no answer changes. They start from nothing, whatever output is on disk, so
//! the same sources give the same result.

mod overlay;
mod scene;

use std::fmt::Write;
use std::path::{Path, PathBuf};

use oxc_allocator::Allocator;
use rustc_hash::FxHashMap;

use crate::emit::Options;
use crate::error::Error;
use crate::limits::{STACK_BYTES, on_stack};
use crate::link::Linker;
use crate::lower::lower;
use crate::project::Project;
use crate::syntax::{FileId, ImportKind, Module, Probe, Target};
use crate::typing::{self, Answers, Description};

/// How often one answer may change. The type of a field that is built from itself never settles.
const MAX_CHANGES: usize = 8;
/// More than the deepest chain of subtypes takes.
const MAX_ROUNDS: usize = 300;

/// One round of questions.
pub struct Inquiry {
    /// Text that the compiler is to see in place of what is on disk.
    pub files: Vec<(PathBuf, String)>,
    /// The files that it must read besides those that are asked about, each with its tsconfig.
    pub roots: Vec<(PathBuf, Option<PathBuf>)>,
    /// The draft of `types.ts`.
    pub draft: PathBuf,
    /// A file beside it that imports each package whose names an answer may use.
    pub packages: PathBuf,
    /// What is asked.
    pub questions: Vec<Question>,
}

/// Asks for the type of a node in one of [`Inquiry::files`].
pub struct Question {
    /// The file.
    pub file: PathBuf,
    /// The configuration that governs it.
    pub tsconfig: Option<PathBuf>,
    /// The node's range, in UTF-16 code units.
    pub range: [u32; 2],
    /// The range of the parent's type for this field. If the node is assignable to it, it is the
    /// answer.
    pub inherited: Option<[u32; 2]>,
    /// Whether the node is a target within a destructuring assignment.
    pub is_target: bool,
    /// The type parameters that the answer may leave open, after one for `this`.
    pub generics: Vec<String>,
}

/// What came of an [`Inquiry`].
pub enum Reply {
    /// For each question, what follows the name in a type alias; and the statements that those need.
    Answered(Vec<Option<String>>, String),
    /// There is no compiler to ask, for this reason.
    Refused(String),
}

/// What one question was last answered with, and how often that has changed.
#[derive(Default)]
struct History {
    text: Option<String>,
    changes: usize,
}

/// Describes the project's types. Also returns why the compiler could not be asked, if it could
/// not.
pub fn describe(
    project: &mut Project,
    options: &Options,
    mut ask: impl FnMut(Inquiry) -> Reply,
) -> Result<(Description, Option<String>), Error> {
    let mut answers = Answers::default();
    let described = |project: &Project, answers: &Answers, is_draft| {
        on_stack(STACK_BYTES, || {
            typing::describe(Linker::link(project), answers, is_draft)
        })
    };
    let unaided = described(project, &answers, false)?;
    if unaided.doubts.questions.is_empty() {
        return Ok((unaided, None));
    }
    let mut histories: FxHashMap<Probe, History> = FxHashMap::default();
    let mut declarations = String::new();
    let mut reads_all = false;
    for _ in 0..MAX_ROUNDS {
        let draft = described(project, &answers, true)?;
        let (texts, declared) = match ask(scene::inquiry(project, &draft, options, reads_all)) {
            Reply::Answered(texts, declared) => (texts, declared),
            Reply::Refused(reason) => return Ok((unaided, Some(reason))),
        };
        let has_gaps = texts.contains(&None);
        let mut has_changed = std::mem::replace(&mut declarations, declared) != declarations;
        let mut source = declarations.clone();
        answers.names.clear();
        for (index, (probe, text)) in draft.doubts.questions.into_keys().zip(texts).enumerate() {
            let history = histories.entry(probe.clone()).or_default();
            has_changed |= history.record(text);
            if let Some(text) = &history.text {
                _ = write!(source, "\nexport type ${index}{text};");
                answers
                    .names
                    .insert(probe, format!("${index}").as_str().into());
            }
        }
        let file = *answers.file.get_or_insert(project.modules.len() as FileId);
        project.modules.truncate(file as usize);
        let module = on_stack(STACK_BYTES, || module_of(&source, file, project, options))?;
        project.modules.push(module);
        if !has_changed {
            // What is missing may be declared by a package that some other file imports.
            if !has_gaps || std::mem::replace(&mut reads_all, true) {
                break;
            }
        }
    }
    Ok((described(project, &answers, false)?, None))
}

impl History {
    /// Tells whether the answer has changed.
    fn record(&mut self, text: Option<String>) -> bool {
        if self.changes > MAX_CHANGES || self.text == text {
            return false;
        }
        self.changes += 1;
        self.text = text.filter(|_| self.changes <= MAX_CHANGES);
        true
    }
}

/// The answers as a module. They name a file by its absolute path.
fn module_of(source: &str, file: FileId, project: &Project, options: &Options) -> Module {
    let mut module = lower(
        file,
        Path::new("answers.ts"),
        source,
        &mut Allocator::default(),
    );
    module.is_ambient = false;
    for import in &mut module.imports {
        let path = Path::new(&import.specifier);
        let known = project.modules.iter().position(|it| it.path == path);
        import.target = match known {
            _ if path == scene::draft_path(options) => Target::Generated,
            Some(file) => Target::File(file as FileId),
            None => Target::Package,
        };
        // The output may be CommonJS, and a package or a file within one an ES module.
        let uses = project.modules.iter().flat_map(|module| {
            let imports = module.imports.iter();
            let same = imports.filter(|it| it.specifier == import.specifier);
            same.map(|it| module.imports_as_output_does(it))
        });
        if uses.max().map_or(path.is_absolute(), |is_plain| !is_plain) {
            import.kind = ImportKind::Dynamic;
        }
    }
    module.path = "answers.ts".into();
    module
}
