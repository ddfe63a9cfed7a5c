//! Reads tsconfig files, and lists the sources that each one names.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use oxc_resolver::{
    FileSystem, PathUtil, ResolveError, ResolveOptions, ResolverGeneric, TsConfig,
    TsconfigDiscovery, TsconfigOptions, TsconfigReferences,
};
use walkdir::{DirEntry, WalkDir};

use super::disk::Disk;
use super::patterns::Patterns;
use crate::Error;
use crate::paths::real_path;

pub const TYPESCRIPT_EXTENSIONS: [&str; 4] = ["ts", "tsx", "mts", "cts"];
pub const JAVASCRIPT_EXTENSIONS: [&str; 4] = ["js", "jsx", "mjs", "cjs"];

const PACKAGE_FOLDERS: [&str; 3] = ["node_modules", "bower_components", "jspm_packages"];

/// How the files of one project are found and their imports resolved.
pub struct Config {
    pub resolver: ResolverGeneric<Disk>,
    pub allows_js: bool,
    pub needs_extensions: bool,
    pub files: Vec<PathBuf>,
}

impl Config {
    /// For sources that are given one by one.
    pub fn standalone(disk: &Disk, tsconfig: Option<&Path>, files: Vec<PathBuf>) -> Self {
        Self {
            resolver: resolver(disk, tsconfig),
            allows_js: true,
            needs_extensions: false,
            files,
        }
    }

    /// Loads a tsconfig file and all those it refers to, noting the `folders` that matter to them.
    pub fn load_all(
        root: &Path,
        disk: &Disk,
        folders: &mut BTreeSet<PathBuf>,
    ) -> Result<Vec<Self>, Error> {
        let mut paths = vec![real_path(root)];
        let mut configs = Vec::new();
        while let Some(path) = paths.get(configs.len()).cloned() {
            let resolver = resolver(disk, Some(&path));
            let failure = |error| Error::Config {
                path: path.clone(),
                reason: explain(error, &path),
            };
            let merged = resolver.resolve_tsconfig(&path).map_err(failure)?;
            let layers = layers(disk);
            folders.extend(layers.iter().map(|layer| layer.directory().to_owned()));
            for reference in layers.iter().take(1).flat_map(|own| &own.references) {
                let found = real_path(&merged.directory().join(&reference.path));
                let found = if found.is_dir() {
                    found.join("tsconfig.json")
                } else {
                    found
                };
                if !paths.contains(&found) {
                    paths.push(found);
                }
            }

            let options = &merged.compiler_options;
            let allows_js = options
                .allow_js
                .or(options.check_js)
                .unwrap_or(path.ends_with("jsconfig.json"));
            let module = options
                .module
                .as_deref()
                .unwrap_or_default()
                .to_ascii_lowercase();
            let mut config = Self {
                resolver,
                allows_js,
                needs_extensions: module.starts_with("node"),
                files: Vec::new(),
            };
            config.list_files(&merged, &layers, folders)?;
            configs.push(config);
        }
        Ok(configs)
    }

    /// Whether a file of this name is part of the program.
    pub fn accepts(&self, path: &Path) -> bool {
        let extension = path
            .extension()
            .and_then(|found| found.to_str())
            .unwrap_or_default();
        TYPESCRIPT_EXTENSIONS.contains(&extension)
            || (self.allows_js && JAVASCRIPT_EXTENSIONS.contains(&extension))
    }

    fn list_files(
        &mut self,
        merged: &TsConfig,
        layers: &[TsConfig],
        folders: &mut BTreeSet<PathBuf>,
    ) -> Result<(), Error> {
        let root = merged.directory();
        let files = inherited(layers, root, |layer| &layer.files);
        let include = inherited(layers, root, |layer| &layer.include).unwrap_or_else(|| {
            if files.is_some() {
                vec![]
            } else {
                vec![root.to_owned()]
            }
        });
        let exclude = inherited(layers, root, |layer| &layer.exclude).unwrap_or_else(|| {
            let options = &merged.compiler_options;
            options
                .out_dir
                .iter()
                .chain(&options.declaration_dir)
                .cloned()
                .collect()
        });
        let (included, excluded) = (
            Patterns::to_include(&include)?,
            Patterns::to_exclude(&exclude)?,
        );

        let mut found = BTreeSet::new();
        for start in include
            .iter()
            .map(|pattern| fixed_start(pattern))
            .collect::<BTreeSet<_>>()
        {
            // A folder that is yet to be made will appear in the nearest one that exists.
            folders.extend(
                start
                    .ancestors()
                    .find(|folder| folder.is_dir())
                    .map(PathBuf::from),
            );
            let start_is_real = real_path(&start) == start;
            let mut links: Vec<PathBuf> = Vec::new();
            let walk = WalkDir::new(&start).follow_links(true).into_iter();
            let wanted = |entry: &DirEntry| !is_skipped(entry) && !excluded.matches(entry.path());
            for entry in walk.filter_entry(wanted).flatten() {
                let path = entry.path();
                if entry.path_is_symlink() {
                    links.push(path.to_owned());
                }
                if entry.file_type().is_dir() {
                    folders.insert(entry.into_path());
                } else if entry.file_type().is_file()
                    && self.accepts(path)
                    && included.matches(path)
                {
                    let is_real = start_is_real && !links.iter().any(|link| path.starts_with(link));
                    found.insert(if is_real {
                        entry.into_path()
                    } else {
                        real_path(path)
                    });
                }
            }
        }
        let listed = files.iter().flatten().filter(|file| self.accepts(file));
        let listed: Vec<_> = listed.map(|file| real_path(file)).collect();
        self.files = found
            .iter()
            .filter(|file| !is_compiled(file, &found))
            .cloned()
            .collect();
        self.files.extend(listed);
        Ok(())
    }
}

/// Whether a wildcard passes this entry by, as it does for TypeScript.
pub fn is_skipped(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    entry.depth() > 0 && (name.starts_with('.') || PACKAGE_FOLDERS.contains(&&*name))
}

/// Whether this is JavaScript that lies beside the TypeScript it was compiled from.
fn is_compiled(file: &Path, files: &BTreeSet<PathBuf>) -> bool {
    let sources: &[&str] = match file.extension().and_then(|extension| extension.to_str()) {
        Some("js" | "jsx") => &["ts", "tsx"],
        Some("mjs") => &["mts"],
        Some("cjs") => &["cts"],
        _ => &[],
    };
    sources
        .iter()
        .any(|extension| files.contains(&file.with_extension(extension)))
}

/// The part of a pattern that comes before its first wildcard.
fn fixed_start(pattern: &Path) -> PathBuf {
    pattern
        .iter()
        .take_while(|part| !part.to_string_lossy().contains(['*', '?']))
        .collect()
}

/// The files that were merged into the config just loaded, strongest first. The resolver reads
/// them in that order, but then forgets which one a pattern came from, and so what it starts at.
fn layers(disk: &Disk) -> Vec<TsConfig> {
    let parse = |path: PathBuf| {
        let json = String::from_utf8(disk.read(&path).ok()?).ok()?;
        TsConfig::parse(false, &path, &path, json).ok()
    };
    disk.take_configs_read()
        .into_iter()
        .filter_map(parse)
        .collect()
}

fn inherited(
    layers: &[TsConfig],
    root: &Path,
    field: fn(&TsConfig) -> &Option<Vec<PathBuf>>,
) -> Option<Vec<PathBuf>> {
    let layer = layers.iter().find(|layer| field(layer).is_some())?;
    let absolute = |pattern: &PathBuf| {
        let pattern = pattern.to_string_lossy().replace('\\', "/");
        match pattern.strip_prefix("${configDir}") {
            Some(rest) => root.join(rest.trim_start_matches('/')).normalize(),
            None => layer.directory().join(pattern).normalize(),
        }
    };
    Some(field(layer).iter().flatten().map(absolute).collect())
}

fn explain(error: ResolveError, config: &Path) -> String {
    match error {
        ResolveError::TsconfigLoadFailed { source, .. } => explain(*source, config),
        ResolveError::Json(json) if json.path == config => json.message,
        ResolveError::Json(json) => format!("{} in {}", json.message, json.path.display()),
        ResolveError::TsconfigNotFound(path) => format!("{} is not found", path.display()),
        other => other.to_string(),
    }
}

/// A resolver that prefers sources to their compiled output, as TypeScript does.
fn resolver(disk: &Disk, tsconfig: Option<&Path>) -> ResolverGeneric<Disk> {
    let list = |words: &str| words.split(' ').map(String::from).collect::<Vec<_>>();
    let options = ResolveOptions {
        tsconfig: tsconfig.map(|path| {
            TsconfigDiscovery::Manual(TsconfigOptions {
                config_file: path.to_owned(),
                references: TsconfigReferences::Disabled,
            })
        }),
        extensions: list(".ts .tsx .d.ts .js .jsx"),
        extension_alias: vec![
            (".js".into(), list(".ts .tsx .d.ts .js .jsx")),
            (".jsx".into(), list(".tsx .ts .d.ts .jsx")),
            (".mjs".into(), list(".mts .d.mts .mjs")),
            (".cjs".into(), list(".cts .d.cts .cjs")),
        ],
        condition_names: list("types node import require"),
        main_fields: list("types typings main"),
        builtin_modules: true,
        ..ResolveOptions::default()
    };
    ResolverGeneric::new_with_file_system(disk.clone(), options)
}
