//! Decides which files are analysed, and loads them.

mod config;
mod disk;
mod folder_tree;
mod loader;
mod parallel;
mod patterns;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use mnemonica_names::Name;

use super::Error;
use super::paths::real_path;
use super::syntax::{FileId, Module};
use config::Config;
use disk::Disk;
use loader::Loader;
use patterns::Patterns;

/// What to analyse. Every path is absolute.
pub struct Request {
    /// The folder that messages and patterns are relative to.
    pub cwd: PathBuf,
    /// The project. With one, `sources` only stand in for its files; without, they are the files.
    pub tsconfig: Option<PathBuf>,
    /// Text that is used in place of what is on disk.
    pub sources: Vec<Source>,
    /// A tsconfig file that says how the imports of `sources` resolve, and nothing more.
    pub resolve_with: Option<Source>,
    /// If there are any, only files that match one of these globs are searched for definitions.
    pub include: Vec<String>,
    /// Files that match one of these globs are not.
    pub exclude: Vec<String>,
    /// Folders to read as type trees.
    pub trees: Vec<PathBuf>,
    /// The folder that the output goes to.
    pub output: PathBuf,
}

/// The text of a file, which need not exist.
pub struct Source {
    /// Its path, whose extension tells the language.
    pub file: PathBuf,
    /// Its content.
    pub text: String,
    /// Whether it is a snippet, in which `define` and `decorate` may stand without an import.
    pub is_snippet: bool,
}

pub struct Project {
    pub cwd: PathBuf,
    pub modules: Vec<Module>,
    pub snippets: Vec<FileId>,
    /// The types that folders stand for: each one's path, and the module with its handler.
    pub folder_types: Vec<(Vec<Name>, FileId)>,
    pub folders: Vec<PathBuf>,
    pub needs_extensions: bool,
}

pub fn load(request: Request) -> Result<Project, Error> {
    let cwd = real_path(&request.cwd);
    let given = |wanted: fn(&Source) -> bool| -> Vec<PathBuf> {
        let sources = request.sources.iter().filter(|source| wanted(source));
        sources.map(|source| real_path(&source.file)).collect()
    };
    let (sources, snippets) = (given(|_| true), given(|source| source.is_snippet));
    let resolve_with = request
        .resolve_with
        .as_ref()
        .map(|config| real_path(&config.file));
    let disk = Disk::with(
        request.sources.into_iter().chain(request.resolve_with),
        &request.output,
    );
    let mut folders = BTreeSet::new();
    let configs = match &request.tsconfig {
        Some(tsconfig) => Config::load_all(tsconfig, &disk, &mut folders)?,
        None => vec![Config::standalone(&disk, resolve_with.as_deref(), sources)],
    };

    let mut loader = Loader::new(&disk);
    // A referenced project knows better than its referrer how its own files resolve.
    for config in configs.iter().rev() {
        for file in config.files.iter().filter(|file| !disk.is_generated(file)) {
            loader.add(file, config);
        }
    }
    let snippets = snippets
        .iter()
        .map(|file| loader.add(file, &configs[0]))
        .collect();
    let mut type_folders = Vec::new();
    for tree in &request.trees {
        type_folders.extend(folder_tree::list(tree)?);
        folders.insert(tree.clone());
    }
    let indexes: Vec<_> = type_folders
        .iter()
        .map(|found| {
            found
                .index
                .as_ref()
                .map(|file| loader.add(file, &configs[0]))
        })
        .collect();
    let mut modules = loader.run();

    let project_folder = request
        .tsconfig
        .as_deref()
        .and_then(Path::parent)
        .map(real_path);
    let bases: Vec<&Path> = project_folder
        .iter()
        .chain([&cwd])
        .map(PathBuf::as_path)
        .collect();
    let include = Patterns::of_user(&request.include, &bases)?;
    let exclude = Patterns::of_user(&request.exclude, &bases)?;
    for module in &mut modules {
        let path = &module.path;
        module.selected = (include.is_empty() || include.matches(path)) && !exclude.matches(path);
        if let Some(folder) = path.parent().filter(|folder| !folders.contains(*folder)) {
            folders.insert(folder.to_owned());
        }
    }

    let mut folder_types = Vec::new();
    for (found, index) in type_folders.into_iter().zip(indexes) {
        folders.insert(found.folder.clone());
        // A folder without an index file is an empty module.
        let file = index.unwrap_or_else(|| {
            modules.push(Module {
                path: found.folder,
                ..Module::default()
            });
            modules.len() as FileId - 1
        });
        folder_types.push((found.path, file));
    }
    Ok(Project {
        cwd,
        modules,
        snippets,
        folder_types,
        folders: folders.into_iter().collect(),
        needs_extensions: configs.iter().any(|config| config.needs_extensions),
    })
}
