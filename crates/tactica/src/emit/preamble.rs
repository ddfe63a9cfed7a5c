//! The imports, helpers and copied declarations that a generated file starts with.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path};

use rustc_hash::FxHashMap;

use super::Options;
use crate::helpers::Helper;
use crate::model::{Declaration, Origin};
use crate::names::{key, quote};

/// Declares the `used` names and what they use in turn, and nothing else: an unused declaration
/// is an error under `noUnusedLocals`.
pub fn preamble<'g>(
    declarations: &'g [Declaration],
    mut used: Vec<&'g str>,
    options: &Options,
) -> Vec<String> {
    let declared: FxHashMap<&str, &Declaration> =
        declarations.iter().map(|it| (&*it.name, it)).collect();
    let mut needed = BTreeSet::new();
    while let Some(name) = used.pop() {
        if needed.insert(name) {
            used.extend(
                declared
                    .get(name)
                    .iter()
                    .flat_map(|it| &it.uses)
                    .map(String::as_str),
            );
            used.extend(
                Helper::ALL
                    .iter()
                    .filter(|it| it.name() == name)
                    .flat_map(|it| it.uses()),
            );
        }
    }

    let mut imports = Vec::new();
    let ours = ["BareInstance", "InstanceResult", "Lacking"].into_iter();
    let ours: Vec<&str> = ours.filter(|name| needed.contains(name)).collect();
    if !ours.is_empty() {
        imports.push(format!(
            "import type {{ {} }} from 'mnemonica';",
            ours.join(", ")
        ));
    }
    let mut named: BTreeMap<(String, bool), Vec<String>> = BTreeMap::new();
    let mut copies = Vec::new();
    for Declaration { name, origin, .. } in needed.iter().filter_map(|name| declared.get(name)) {
        match origin {
            Origin::Code(code) => copies.push(code.as_str()),
            Origin::Import {
                from,
                export: None,
                unchecked,
            } => {
                imports.push(statement(
                    &format!("* as {name}"),
                    &source(from, options),
                    *unchecked,
                ));
            }
            Origin::Import {
                from,
                export: Some(export),
                unchecked,
            } => {
                let clause = if export.is(name) {
                    name.clone()
                } else {
                    format!("{} as {name}", key(export))
                };
                named
                    .entry((source(from, options), *unchecked))
                    .or_default()
                    .push(clause);
            }
        }
    }
    imports.extend(named.iter().map(|((source, unchecked), clauses)| {
        statement(&format!("{{ {} }}", clauses.join(", ")), source, *unchecked)
    }));
    let helpers = Helper::ALL
        .into_iter()
        .filter(|it| needed.contains(it.name()))
        .map(Helper::code);
    vec![
        imports.join("\n"),
        helpers.collect::<Vec<_>>().join("\n"),
        copies.join("\n"),
    ]
}

fn statement(clause: &str, source: &str, unchecked: bool) -> String {
    let excuse = if unchecked {
        "// @ts-ignore: the package may have no types\n"
    } else {
        ""
    };
    format!("{excuse}import type {clause} from {source};")
}

/// What follows `from`.
fn source(from: &str, options: &Options) -> String {
    let specifier = specifier(from, options);
    // The generated file may be CommonJS, which needs this attribute to import an ES module's
    // types.
    if options.with_extensions && Path::new(from).is_absolute() && specifier.ends_with(".mjs'") {
        return specifier + " with { 'resolution-mode': 'import' }";
    }
    specifier
}

/// A package's name or a file's absolute path, as a string literal that the output can import.
pub fn specifier(from: &str, options: &Options) -> String {
    let file = Path::new(from);
    if !file.is_absolute() {
        return quote(&from.into());
    }
    let path = relative(&options.folder, file);
    let (stem, extension) = path.rsplit_once('.').unwrap_or((&path, ""));
    let stem = stem.strip_suffix(".d").unwrap_or(stem);
    let extension = match extension {
        "mts" | "mjs" => ".mjs",
        "cts" | "cjs" => ".cjs",
        _ => options.extension(),
    };
    quote(&format!("{stem}{extension}").as_str().into())
}

fn relative(folder: &Path, file: &Path) -> String {
    let shared = folder
        .components()
        .zip(file.components())
        .take_while(|(a, b)| a == b)
        .count();
    let up = folder.components().count() - shared;
    let lead = if up == 0 {
        "./".to_owned()
    } else {
        "../".repeat(up)
    };
    let down: Vec<_> = file
        .components()
        .skip(shared)
        .map(|part| Component::as_os_str(part).to_string_lossy())
        .collect();
    lead + &down.join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn a_file_is_imported_by_the_name_that_it_runs_under() {
        let from = |file, with_extensions| {
            source(
                file,
                &Options {
                    folder: "/app/out".into(),
                    with_extensions,
                },
            )
        };
        assert_eq!(from("/app/src/it's.tsx", false), r"'../src/it\'s'");
        assert_eq!(from("/app/out/shapes.d.ts", true), "'./shapes.js'");
        assert_eq!(from("/lib/old.cts", false), "'../../lib/old.cjs'");
        assert_eq!(from("node:url", true), "'node:url'");
    }
}
