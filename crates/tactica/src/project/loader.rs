//! Reads files and then the files that they import, until none is left.

use std::path::{Path, PathBuf};

use oxc_allocator::Allocator;
use oxc_resolver::Resolution;
use rustc_hash::FxHashMap;

use super::config::Config;
use super::disk::{Disk, garbled_code};
use super::files::{File, is_source};
use super::{directives, parallel};
use crate::error::Problem;
use crate::lower::lower;
use crate::output::is_generated;
use crate::paths::is_installed;
use crate::source::Position;
use crate::syntax::{FileId, Import, ImportKind, Module, Target};

pub struct Loader<'c> {
    disk: &'c Disk,
    ids: FxHashMap<PathBuf, FileId>,
    queue: Vec<Job<'c>>,
}

struct Job<'c> {
    id: FileId,
    path: PathBuf,
    link: Option<PathBuf>,
    config: &'c Config,
}

/// Where an import leads, before files have their ids.
enum Found {
    Source(File),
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
    pub fn add(&mut self, File { path, link }: &File, config: &'c Config) -> FileId {
        if let Some(&id) = self.ids.get(path) {
            return id;
        }
        let id = self.ids.len() as FileId;
        self.ids.insert(path.clone(), id);
        self.queue.push(Job {
            id,
            path: path.clone(),
            link: link.clone(),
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
                        Found::Source(file) => Target::File(self.add(&file, job.config)),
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
            Ok(text) => parse(job, &text, allocator),
            Err(problem) => Module {
                problems: vec![(Position::START, problem)],
                ..Module::default()
            },
        };
        module.path.clone_from(&job.path);
        module.tsconfig.clone_from(&job.config.tsconfig);
        module.on_disk = !self.disk.is_virtual(&job.path);
        let found = module
            .imports
            .iter()
            .map(|import| self.resolve(job, import));
        let found = found.collect();
        (module, found)
    }

    fn resolve(&self, job: &Job, import: &Import) -> Found {
        let specifier = import.specifier.as_str();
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
        let Config {
            resolver,
            builds,
            allows_js,
            ..
        } = job.config;
        let mut places = job.link.iter().chain([&job.path]);
        let Some(resolution) =
            places.find_map(|file| resolver.resolve(file, specifier, import.kind))
        else {
            return elsewhere;
        };
        if is_mnemonica(&resolution) {
            return Found::Other(Target::Mnemonica);
        }
        let path =
            (builds.source_of(resolution.path())).unwrap_or_else(|| resolution.into_path_buf());
        if self.disk.is_generated(&path) {
            Found::Other(Target::Generated)
        } else if self.ids.contains_key(&path)
            || (is_source(&path, *allows_js) && !(is_bare && is_installed(&path)))
        {
            Found::Source(File::real(path))
        } else {
            elsewhere
        }
    }
}

fn parse(job: &Job, text: &str, allocator: &mut Allocator) -> Module {
    let mut module = lower(job.id, &job.path, text, allocator);
    let referenced = directives::referenced_paths(text).into_iter();
    module.imports.extend(referenced.map(|path| {
        Import {
            specifier: Path::new(".")
                .join(path)
                .to_string_lossy()
                .replace('\\', "/"),
            kind: ImportKind::Static,
            target: Target::Missing,
        }
    }));
    if !module.sites.is_empty() && module.problems.is_empty() {
        let garbled = garbled_code(&job.path, text);
        module
            .problems
            .extend(garbled.map(|at| (at, Problem::Garbled)));
    }
    module
}

/// Recognises the package's entry when it is reached by a path or installed under an alias.
fn is_mnemonica(resolution: &Resolution) -> bool {
    const ENTRIES: [&str; 6] = [
        "index.js",
        "index.d.ts",
        "entries/module.js",
        "entries/module.d.ts",
        "entries/module.mjs",
        "entries/module.d.mts",
    ];
    resolution.package_json().is_some_and(|package| {
        package.name() == Some("mnemonica")
            && ENTRIES
                .iter()
                .any(|entry| package.directory().join(entry) == resolution.path())
    })
}
