//! Reads files and then the files that they import, until none is left.

use std::path::{Path, PathBuf};

use oxc_allocator::Allocator;
use oxc_resolver::Resolution;
use rustc_hash::FxHashMap;

use super::config::Config;
use super::disk::Disk;
use super::parallel;
use crate::lower::lower;
use crate::output::is_generated;
use crate::source::Position;
use crate::syntax::{FileId, Module, Target};

pub struct Loader<'c> {
    disk: &'c Disk,
    ids: FxHashMap<PathBuf, FileId>,
    queue: Vec<Job<'c>>,
}

struct Job<'c> {
    id: FileId,
    path: PathBuf,
    config: &'c Config,
}

/// Where an import leads, before files have their ids.
enum Found {
    Source(PathBuf),
    Other(Target),
}

impl<'c> Loader<'c> {
    pub fn new(disk: &'c Disk) -> Self {
        Self {
            disk,
            ids: FxHashMap::default(),
            queue: Vec::new(),
        }
    }

    /// Schedules a file, unless it is known already.
    pub fn add(&mut self, path: &Path, config: &'c Config) -> FileId {
        if let Some(&id) = self.ids.get(path) {
            return id;
        }
        let id = self.ids.len() as FileId;
        self.ids.insert(path.to_owned(), id);
        self.queue.push(Job {
            id,
            path: path.to_owned(),
            config,
        });
        id
    }

    /// The modules, each at the index of its id.
    pub fn run(mut self) -> Vec<Module> {
        let mut modules = Vec::new();
        while !self.queue.is_empty() {
            let wave = std::mem::take(&mut self.queue);
            let loaded = parallel::map(&wave, |allocator, job| self.load(job, allocator));
            for (job, (mut module, found)) in wave.iter().zip(loaded) {
                for (import, found) in module.imports.iter_mut().zip(found) {
                    import.target = match found {
                        Found::Source(path) => Target::File(self.add(&path, job.config)),
                        Found::Other(target) => target,
                    };
                }
                modules.push(module);
            }
        }
        let generated: Vec<bool> = modules.iter().map(|module| module.is_generated).collect();
        for import in modules.iter_mut().flat_map(|module| &mut module.imports) {
            if matches!(import.target, Target::File(file) if generated[file as usize]) {
                import.target = Target::Generated;
            }
        }
        modules
    }

    fn load(&self, job: &Job, allocator: &mut Allocator) -> (Module, Vec<Found>) {
        let mut module = match self.disk.read_source(&job.path) {
            Ok(text) if is_generated(&text) => Module {
                is_generated: true,
                ..Module::default()
            },
            Ok(text) => lower(job.id, &job.path, &text, allocator),
            Err(problem) => Module {
                problems: vec![(Position::START, problem)],
                ..Module::default()
            },
        };
        module.path.clone_from(&job.path);
        module.on_disk = !self.disk.is_virtual(&job.path);
        let found = module
            .imports
            .iter()
            .map(|import| self.resolve(job, &import.specifier));
        let found = found.collect();
        (module, found)
    }

    fn resolve(&self, job: &Job, specifier: &str) -> Found {
        if matches!(specifier, "mnemonica" | "mnemonica/module") {
            return Found::Other(Target::Mnemonica);
        }
        // Moa has a `define` of its own.
        if specifier.starts_with("mnemonica/") {
            return Found::Other(Target::Foreign);
        }
        let is_bare = !specifier.starts_with(['.', '/']);
        let elsewhere = Found::Other(if is_bare {
            Target::Package
        } else {
            Target::Missing
        });
        let folder = job.path.parent().unwrap_or(&job.path);
        let Ok(resolution) = job.config.resolver.resolve(folder, specifier) else {
            return elsewhere;
        };
        let path = resolution.path();
        let is_installed = || path.iter().any(|part| part == "node_modules");
        if is_mnemonica(&resolution) {
            Found::Other(Target::Mnemonica)
        } else if self.disk.is_generated(path) {
            Found::Other(Target::Generated)
        } else if self.ids.contains_key(path)
            || (job.config.accepts(path) && !(is_bare && is_installed()))
        {
            Found::Source(resolution.into_path_buf())
        } else {
            elsewhere
        }
    }
}

/// Recognises the package's entry when it is reached by a path or installed under an alias.
fn is_mnemonica(resolution: &Resolution) -> bool {
    const ENTRIES: [&str; 4] = ["index.js", "index.d.ts", "module.mjs", "module.d.mts"];
    resolution.package_json().is_some_and(|package| {
        package.name() == Some("mnemonica")
            && ENTRIES
                .iter()
                .any(|entry| package.directory().join(entry) == resolution.path())
    })
}
