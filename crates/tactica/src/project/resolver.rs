//! Finds the file that an import names, under one project's options.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};

use oxc_resolver::{
    FileSystem, PackageType, Resolution, ResolveOptions, ResolverGeneric, TsconfigDiscovery,
    TsconfigOptions, TsconfigReferences,
};
use rustc_hash::FxHashMap;
use serde_json::json;

use super::builds::Builds;
use super::disk::Disk;
use super::packages::compiler_version;
use super::tsconfig::Tsconfig;
use super::view::View;
use crate::syntax::ImportKind;

/// The values of `moduleResolution`. Under `classic` no package can be imported, ours included.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Algorithm {
    Node10,
    Node16,
    Bundler,
}

pub struct Resolver {
    algorithm: Algorithm,
    compiles_to_commonjs: bool,
    has_suffixes: bool,
    view: View,
    for_import: ResolverGeneric<View>,
    for_require: ResolverGeneric<View>,
    /// For what the above cannot find. It knows `rootDirs`, passes over a `types` condition whose
    /// file is missing, and follows JavaScript that only Node, not the compiler, can resolve.
    fallback: ResolverGeneric<View>,
    /// The files of one folder and extension mostly import the same packages.
    packages: RwLock<FxHashMap<(OsString, String, ImportKind), Option<Resolution>>>,
}

impl Resolver {
    pub fn new(config: &Tsconfig, disk: &Disk, builds: &Arc<Builds>) -> Self {
        let algorithm = algorithm(config, disk);
        let aliases = json!({ "compilerOptions": {
            "baseUrl": config.base_url.as_deref().map(Path::to_string_lossy),
            "paths": serde_json::Map::from_iter(
                (config.paths.iter()).map(|(alias, targets)| (alias.clone(), texts(targets).into()))
            ),
            "rootDirs": config.root_dirs.as_deref().map(texts),
        }});
        let view = View {
            disk: disk.clone(),
            builds: Arc::clone(builds),
            tsconfig: aliases.to_string(),
            hidden_fields: Vec::new(),
        };
        let fields = [
            ("exports", config.resolves_exports),
            ("imports", config.resolves_imports),
        ];
        let hidden_fields = (fields.into_iter())
            .filter(|&(_, is_on)| algorithm == Algorithm::Node10 || is_on == Some(false))
            .map(|(field, _)| field)
            .collect();
        let node = if algorithm == Algorithm::Bundler {
            ""
        } else {
            "node"
        };
        let for_import = ResolverGeneric::new_with_file_system(
            View {
                hidden_fields,
                ..view.clone()
            },
            options(config, &format!("types import {node}")),
        );
        Self {
            algorithm,
            compiles_to_commonjs: config.module.as_deref() == Some("commonjs"),
            has_suffixes: config.module_suffixes.is_some(),
            for_require: for_import
                .clone_with_options(options(config, &format!("types require {node}"))),
            for_import,
            view: view.clone(),
            packages: RwLock::default(),
            fallback: ResolverGeneric::new_with_file_system(
                view,
                options(config, "import require node"),
            ),
        }
    }

    /// Whether generated code has to end its relative imports in `.js`.
    pub fn needs_extensions(&self) -> bool {
        self.algorithm == Algorithm::Node16
    }

    pub fn resolve(&self, file: &Path, specifier: &str, kind: ImportKind) -> Option<Resolution> {
        if specifier.starts_with('.') {
            return self.search(file, specifier, kind);
        }
        let peers = file.with_file_name(file.extension().unwrap_or_default());
        let key = (peers.into_os_string(), specifier.to_owned(), kind);
        if let Some(known) = self
            .packages
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&key)
        {
            return known.clone();
        }
        let found = self.search(file, specifier, kind);
        self.packages
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(key, found.clone());
        found
    }

    fn search(&self, file: &Path, specifier: &str, kind: ImportKind) -> Option<Resolution> {
        let folder = file.parent()?;
        if specifier.starts_with('.')
            && matches!(specifier.rsplit('/').next(), Some("" | "." | ".."))
        {
            // Only a slash keeps the resolver from taking a file that is named like the folder.
            return self
                .for_import
                .resolve(folder, &format!("{specifier}/"))
                .ok();
        }
        let is_bare = !specifier.starts_with('.');
        let resolver = match is_bare && self.is_required(file, kind) {
            true => &self.for_require,
            false => &self.for_import,
        };
        let exact = match self.has_suffixes {
            true => resolver.resolve(folder, specifier),
            false => resolver.resolve_dts(file, specifier),
        };
        // `resolve_dts` does not check that a file named by `exports` exists.
        let is_there = |found: &Resolution| !is_bare || self.view.metadata(found.path()).is_ok();
        (exact.ok().filter(is_there)).or_else(|| self.fallback.resolve(folder, specifier).ok())
    }

    /// Whether an import in `file` is compiled to a call of `require`.
    fn is_required(&self, file: &Path, kind: ImportKind) -> bool {
        let is_node = self.algorithm == Algorithm::Node16;
        match (kind, file.extension().and_then(|it| it.to_str())) {
            (ImportKind::Require, _) => true,
            (ImportKind::Dynamic, _) if is_node => false,
            (_, Some("cts" | "cjs")) => true,
            (_, Some("mts" | "mjs")) => false,
            _ if is_node => self.package_type(file) != Some(PackageType::Module),
            _ => self.compiles_to_commonjs,
        }
    }

    fn package_type(&self, file: &Path) -> Option<PackageType> {
        let itself = format!("./{}", file.file_name()?.to_str()?);
        let found = self.for_import.resolve(file.parent()?, &itself).ok()?;
        found.package_json()?.r#type()
    }
}

fn algorithm(config: &Tsconfig, disk: &Disk) -> Algorithm {
    match (
        config.module_resolution.as_deref(),
        config.module.as_deref(),
    ) {
        (Some("node16" | "nodenext"), _) => Algorithm::Node16,
        (Some("bundler"), _) | (None, Some("preserve")) => Algorithm::Bundler,
        (Some(_), _) => Algorithm::Node10,
        (None, Some(module)) if module.starts_with("node") => Algorithm::Node16,
        (None, _) if compiler_version(disk, &config.folder).is_some_and(|major| major < 6) => {
            Algorithm::Node10
        }
        (None, _) => Algorithm::Bundler,
    }
}

/// `resolve_dts` has the compiler's extensions built in, except for `imports` and a package's own
/// name. Those, and `resolve`, go by the lists here.
fn options(config: &Tsconfig, conditions: &str) -> ResolveOptions {
    let plain = [String::new()];
    let suffixes = config.module_suffixes.as_deref().unwrap_or(&plain);
    let endings = |extensions: &str| -> Vec<String> {
        let each = |extension| {
            suffixes
                .iter()
                .map(move |suffix| format!("{suffix}{extension}"))
        };
        extensions.split(' ').flat_map(each).collect()
    };
    ResolveOptions {
        tsconfig: Some(TsconfigDiscovery::Manual(TsconfigOptions {
            config_file: config.folder.join("tsconfig.json"),
            references: TsconfigReferences::Disabled,
        })),
        extensions: endings(".ts .tsx .d.ts .js .jsx"),
        extension_alias: vec![
            (".js".into(), endings(".ts .tsx .d.ts .js .jsx")),
            (".jsx".into(), endings(".tsx .ts .d.ts .jsx")),
            (".mjs".into(), endings(".mts .d.mts .mjs")),
            (".cjs".into(), endings(".cts .d.cts .cjs")),
        ],
        condition_names: [words(conditions), config.custom_conditions.clone()].concat(),
        main_fields: words("typings types main"),
        builtin_modules: true,
        ..ResolveOptions::default()
    }
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}

fn texts(paths: &[PathBuf]) -> Vec<String> {
    paths
        .iter()
        .map(|path| path.to_string_lossy().into_owned())
        .collect()
}
