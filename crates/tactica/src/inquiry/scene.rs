//! Puts together what the compiler is shown in one round.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::PathBuf;

use super::overlay::{Overlay, PROMISE_TEST, name_of};
use super::{Inquiry, Question};
use crate::emit::{Emitter, Options};
use crate::names::quote;
use crate::project::Project;
use crate::syntax::{FileId, Module, Subject, Target};
use crate::typing::{self, Description};

pub fn draft_path(options: &Options) -> PathBuf {
    options.folder.join("types.ts")
}

/// With `reads_all`, the compiler is given every file, and not just those that the questions need.
pub fn inquiry(
    project: &Project,
    draft: &Description,
    options: &Options,
    reads_all: bool,
) -> Inquiry {
    let doubts = &draft.doubts;
    let module = |file: FileId| &project.modules[file as usize];
    let mut overlays: BTreeMap<FileId, Overlay> = BTreeMap::new();
    let marks: Vec<_> = (doubts.questions.iter())
        .map(|(probe, question)| {
            overlays
                .entry(probe.file)
                .or_default()
                .mark(probe, question)
        })
        .collect();
    for (&(file, span), &stand_in) in &doubts.replacements {
        (overlays.get_mut(&file).into_iter()).for_each(|overlay| overlay.replace(span, stand_in));
    }
    for probe in &doubts.detached {
        if let Some(overlay) = overlays.get_mut(&probe.file) {
            overlay.mark(probe, &typing::Question::default());
        }
    }
    let texts: BTreeMap<FileId, String> = (overlays.iter_mut())
        .map(|(&file, overlay)| (file, overlay.apply(&module(file).text)))
        .collect();
    let questions = doubts
        .questions
        .iter()
        .zip(marks)
        .map(|((probe, question), mark)| {
            let (range, inherited) = overlays[&probe.file].ranges(mark);
            Question {
                file: module(probe.file).path.clone(),
                tsconfig: module(probe.file).tsconfig.clone(),
                range,
                inherited,
                is_target: probe.subject == Subject::Target,
                generics: question.generics.clone(),
            }
        });

    let emitter = Emitter::new(&draft.graph, options.clone());
    let mut prelude = String::from("import type * as $ from './types.js';\n");
    for (index, package) in packages_behind(project, texts.keys().copied())
        .iter()
        .enumerate()
    {
        _ = writeln!(
            prelude,
            "import type * as ${index} from {};",
            quote(&(*package).into())
        );
    }
    _ = writeln!(prelude, "declare global {{\n{PROMISE_TEST}");
    let stand_ins = doubts.stand_ins.iter();
    for (&stand_in, types) in stand_ins.filter(|(it, _)| texts.contains_key(&it.file)) {
        let types: Vec<String> = types.iter().map(|name| format!("$.{name}")).collect();
        _ = writeln!(
            prelude,
            "const {}: {};",
            name_of(stand_in),
            types.join(" | ")
        );
    }
    // The sources may be written against the global mode.
    _ = write!(prelude, "}}\n{}", emitter.globals("$."));

    let packages = options.folder.join("$prelude.ts");
    let mut outputs = emitter.files(false);
    outputs.push(("index.d.ts", String::new()));
    let outputs = (outputs.into_iter()).map(|(name, text)| (options.folder.join(name), text));
    let sources = (texts.into_iter()).map(|(file, text)| (module(file).path.clone(), text));
    let is_root = |it: &&Module| it.is_ambient || reads_all && it.on_disk && !it.is_generated;
    Inquiry {
        questions: questions.collect(),
        files: sources
            .chain(outputs)
            .chain([(packages.clone(), prelude)])
            .collect(),
        roots: (project.modules.iter().filter(is_root))
            .map(|it| (it.path.clone(), it.tsconfig.clone()))
            .collect(),
        draft: draft_path(options),
        packages,
    }
}

/// The packages that these files import, by themselves or through other files.
fn packages_behind(project: &Project, files: impl Iterator<Item = FileId>) -> BTreeSet<&str> {
    let mut seen: BTreeSet<FileId> = files.collect();
    let mut stack = Vec::from_iter(seen.iter().copied());
    let mut packages = BTreeSet::from(["mnemonica"]);
    while let Some(file) = stack.pop() {
        for import in &project.modules[file as usize].imports {
            match import.target {
                Target::File(next) => stack.extend(seen.insert(next).then_some(next)),
                Target::Package | Target::Foreign => _ = packages.insert(&import.specifier),
                _ => {}
            }
        }
    }
    packages
}
