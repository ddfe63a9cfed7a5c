//! How a tsconfig file has the compiler and the editor load tactica's output.

use std::path::{Path, PathBuf};

use super::tsconfig::Tsconfig;
use crate::output::TYPE_PACKAGE;
use crate::paths::real_path;

/// What one tsconfig file says about loading the output.
#[derive(Clone)]
pub struct Setup {
    /// The file.
    pub tsconfig: PathBuf,
    /// The names of its editor plugins.
    pub plugins: Vec<String>,
    /// Its option `types`, which limits what `typeRoots` loads.
    pub types: Option<Vec<String>>,
    /// Whether `files` or `include` names the output folder, or something in it.
    pub lists_output: bool,
    /// Where `typeRoots` looks for the output, if it does.
    pub type_package: Option<PathBuf>,
}

impl Setup {
    /// `output` is a real path.
    pub(super) fn of(file: &Path, config: &Tsconfig, output: &Path) -> Self {
        let mut listed = config.files.iter().chain(&config.include).flatten();
        let is_root = |folder: &Path| config.type_roots.iter().any(|it| real_path(it) == folder);
        // The compiler loads the folders in a root, and never the root's own files.
        let type_package = match is_root(output) {
            true => Some(output.join(TYPE_PACKAGE)),
            false => (output.parent().is_some_and(is_root)).then(|| output.to_owned()),
        };
        Self {
            tsconfig: file.to_owned(),
            plugins: config.plugins.clone(),
            types: config.types.clone(),
            lists_output: listed.any(|path| real_path(path).starts_with(output)),
            type_package,
        }
    }
}
