//! Decides which files are analysed, and loads them.

mod builds;
mod config;
mod directives;
mod disk;
mod files;
mod folder_tree;
mod json;
mod loader;
mod packages;
mod parallel;
mod patterns;
mod resolver;
mod setup;
mod trail;
mod tsconfig;
mod view;
mod wildcards;

use std::path::{Path, PathBuf};

use mnemonica_names::Name;

use super::Error;
use super::model::Diagnostic;
use super::paths::real_path;
use super::syntax::{FileId, Module};
use config::Config;
use disk::Disk;
pub use disk::Source;
use files::File;
use loader::Loader;
use patterns::Patterns;
pub use setup::Setup;
use trail::Trail;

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
    /// Folders to read as type trees, besides a project's usual ones.
    pub trees: Vec<PathBuf>,
    /// Whether to make the JSON files.
    pub reports: bool,
    /// The folder that the output goes to.
    pub output: PathBuf,
}

pub struct Project {
    pub cwd: PathBuf,
    /// The folder of the tsconfig file, or without one `cwd`.
    pub root: PathBuf,
    pub modules: Vec<Module>,
    pub snippets: Vec<FileId>,
    /// Parents come first.
    pub folder_types: Vec<FolderType>,
    pub folders: Vec<PathBuf>,
    /// About what is not a module.
    pub warnings: Vec<Diagnostic>,
    pub needs_extensions: bool,
    pub setups: Vec<Setup>,
}

/// A type that a folder stands for.
pub struct FolderType {
    pub path: Vec<Name>,
    /// The module that may export its handler.
    pub file: FileId,
    /// Whether it is a type only if it, or a folder under the same root type, has a handler.
    pub is_doubtful: bool,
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
    let mut trail = Trail::default();
    let configs = match &request.tsconfig {
        Some(tsconfig) => Config::load_all(tsconfig, &request.output, &disk, &mut trail)?,
        None => vec![Config::standalone(
            &cwd,
            resolve_with.as_deref(),
            &sources,
            &disk,
        )?],
    };
    let main = &configs[0];
    let project_folder = main.tsconfig.as_deref().and_then(Path::parent);
    let bases: Vec<&Path> = project_folder.into_iter().chain([&*cwd]).collect();
    let include = Patterns::new(&request.include, &bases)?;
    let exclude = Patterns::new(&request.exclude, &bases)?;

    let mut type_folders = Vec::new();
    for tree in &request.trees {
        type_folders.extend(folder_tree::named(tree, &mut trail)?);
    }
    if let Some(project) = project_folder {
        let usual = folder_tree::usual(project, &mut trail).into_iter();
        type_folders.extend(usual.filter(|found| !exclude.matches(&found.folder)));
    }

    let mut loader = Loader::new(&disk);
    // A referenced project knows better than its referrer how its own files resolve.
    for config in configs.iter().rev() {
        for file in config
            .files
            .iter()
            .filter(|file| !disk.is_generated(&file.path))
        {
            loader.add(file, config);
        }
    }
    let mut add = |path: &PathBuf| loader.add(&File::real(path.clone()), main);
    let snippets = snippets.iter().map(&mut add).collect();
    let indexes: Vec<_> = (type_folders.iter())
        .map(|found| found.index.as_ref().map(&mut add))
        .collect();
    let mut modules = loader.run();
    disk.report_manifests(&mut trail);

    for module in &mut modules {
        let path = &module.path;
        module.selected = (include.is_empty() || include.matches(path)) && !exclude.matches(path);
        if let Some(folder) = path
            .parent()
            .filter(|folder| !trail.folders.contains(*folder))
        {
            trail.folders.insert(folder.to_owned());
        }
    }

    let folder_types = (type_folders.into_iter().zip(indexes))
        .map(|(found, index)| FolderType {
            path: found.path,
            // A folder without an index file is an empty module.
            file: index.unwrap_or_else(|| {
                modules.push(Module {
                    path: found.folder,
                    ..Module::default()
                });
                modules.len() as FileId - 1
            }),
            is_doubtful: found.is_doubtful,
        })
        .collect();
    Ok(Project {
        root: project_folder.unwrap_or(&cwd).to_owned(),
        cwd,
        modules,
        snippets,
        folder_types,
        folders: trail.folders.into_iter().collect(),
        warnings: trail.warnings,
        needs_extensions: configs.iter().any(|it| it.resolver.needs_extensions()),
        setups: configs.iter().filter_map(|it| it.setup.clone()).collect(),
    })
}
