//! Prints a [`Graph`] as TypeScript files. Equal graphs give equal bytes.

mod instances;
mod preamble;
mod registries;

use std::path::PathBuf;

use instances::{Layout, block};
use preamble::preamble;

use super::model::Graph;
use super::output::{FILE_NAMES, HEADER, TYPE_PACKAGE};
use super::paths::real_path;
use super::project::Setup;

/// Where the files go, and how they import.
#[derive(Clone)]
pub struct Options {
    /// The absolute path of the output folder.
    pub folder: PathBuf,
    /// Whether relative imports end in `.js`.
    pub with_extensions: bool,
}

impl Options {
    fn extension(&self) -> &'static str {
        if self.with_extensions { ".js" } else { "" }
    }
}

/// Prints the files for one graph.
pub struct Emitter<'g> {
    layout: Layout<'g>,
    options: Options,
}

impl<'g> Emitter<'g> {
    /// Names the graph's types.
    pub fn new(graph: &'g Graph, options: Options) -> Self {
        Self {
            layout: Layout::new(graph),
            options: Options {
                folder: real_path(&options.folder),
                ..options
            },
        }
    }

    /// The name and content of each file for a project, in the modes that are asked for.
    ///
    /// `typeRoots` loads only declaration files, so it also needs the global mode. Pointing it at
    /// `types.ts` would add a source to the program, which would change the layout of its output.
    pub fn project_files(
        &self,
        plain: bool,
        global: bool,
        setups: &[Setup],
    ) -> Vec<(String, String)> {
        let packages = || setups.iter().filter_map(|it| it.type_package.as_ref());
        let modes = [
            (plain, false),
            (global || packages().next().is_some(), true),
        ];
        let mut files: Vec<_> = (modes.into_iter())
            .filter(|&(is_wanted, _)| is_wanted)
            .flat_map(|(_, is_global)| self.files(is_global))
            .map(|(name, content)| (name.to_owned(), content))
            .collect();
        if packages().any(|folder| *folder != self.options.folder) {
            let link = r#"/// <reference path="../index.d.ts" />"#;
            files.push((
                format!("{TYPE_PACKAGE}/index.d.ts"),
                file(vec![link.into()]),
            ));
        }
        files
    }

    /// The name and content of each file of the default mode, or of the global one.
    pub fn files(&self, global: bool) -> Vec<(&'static str, String)> {
        let [types, registry, index, declarations] = FILE_NAMES;
        if global {
            return vec![(declarations, self.global())];
        }
        // Whoever includes or imports just `types.ts` gets the registry with it.
        let link = format!(
            "\nimport type {{}} from './registry{}';\n",
            self.options.extension()
        );
        vec![
            (types, self.types() + &link),
            (registry, self.registry()),
            (index, self.index()),
        ]
    }

    /// `types.ts`: the instance types.
    pub fn types(&self) -> String {
        file(self.declarations())
    }

    /// `registry.ts`: the entries of `TypeRegistry`.
    pub fn registry(&self) -> String {
        let (augmentations, tables) = registries::augmentations(&self.layout, &self.options, false);
        let (tables, extension) = (tables.join(", "), self.options.extension());
        let import = (!tables.is_empty())
            .then(|| format!("import type {{ {tables} }} from './types{extension}';\n"));
        file(vec![import.unwrap_or_default() + &augmentations])
    }

    /// `index.ts`: both of the above.
    fn index(&self) -> String {
        let forward = |name| format!("export type * from './{name}{}';", self.options.extension());
        file(vec![["types", "registry"].map(forward).join("\n")])
    }

    /// `index.d.ts`: everything in one file, with the `...Instance` names global. The short names
    /// stay local, because `Comment` or `Location` would collide with the platform's.
    pub fn global(&self) -> String {
        let mut sections = self.declarations();
        sections.push(registries::augmentations(&self.layout, &self.options, true).0);
        sections.push(self.globals(""));
        file(sections)
    }

    /// Declares the `...Instance` names, as the types of the same names after `prefix`.
    pub fn globals(&self, prefix: &str) -> String {
        let names = self.layout.names.iter();
        let aliases = names.map(|it| format!("type {} = {prefix}{};", it.instance, it.main));
        format!("declare global {}", block(aliases.collect()))
    }

    /// The statements that `types.ts` has for the node at `index`.
    pub fn single(&self, index: usize) -> String {
        self.layout.declare(index, &mut Vec::new())
    }

    /// The `...Instance` name of each type.
    pub fn instance_names(&self) -> Vec<String> {
        self.layout
            .names
            .iter()
            .map(|names| names.instance.clone())
            .collect()
    }

    /// The hierarchy, drawn for a terminal.
    pub fn tree(&self) -> String {
        let Layout {
            graph,
            names,
            children,
            ..
        } = &self.layout;
        let roots = (0..names.len()).filter(|&index| graph.nodes[index].parent.is_none());
        let mut stack: Vec<_> = roots
            .rev()
            .map(|root| (root, String::new(), true))
            .collect();
        let mut drawing = String::new();
        while let Some((index, indent, is_last)) = stack.pop() {
            let (branch, below) = if is_last {
                ("└── ", "    ")
            } else {
                ("├── ", "│   ")
            };
            drawing.extend([&indent, branch, &names[index].instance, "\n"]);
            let last_first = children[index].iter().rev().enumerate();
            stack.extend(
                last_first.map(|(rank, &child)| (child, format!("{indent}{below}"), rank == 0)),
            );
        }
        drawing
    }

    fn declarations(&self) -> Vec<String> {
        let (layout, mut used) = (&self.layout, Vec::new());
        let types: Vec<String> = (0..layout.names.len())
            .map(|index| layout.declare(index, &mut used))
            .collect();
        let mut sections = preamble(&layout.graph.declarations, used, &self.options);
        sections.extend(types);
        sections.extend(registries::constructors(layout));
        sections
    }
}

fn file(sections: Vec<String>) -> String {
    let filled = sections
        .iter()
        .map(String::as_str)
        .filter(|section| !section.is_empty());
    std::iter::once(HEADER)
        .chain(filled)
        .collect::<Vec<_>>()
        .join("\n\n")
        + "\n"
}
