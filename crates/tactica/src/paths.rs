//! Paths of files.

use std::path::{Path, PathBuf};

use oxc_resolver::PathUtil;

/// Resolves the symbolic links in as much of an absolute path as exists, so that a file has one
/// name however it is reached.
pub fn real_path(path: &Path) -> PathBuf {
    let path = path.normalize();
    let real = path.ancestors().find_map(|start| {
        let rest = path.strip_prefix(start).ok()?;
        Some(
            dunce::canonicalize(start)
                .ok()?
                .components()
                .chain(rest.components())
                .collect(),
        )
    });
    real.unwrap_or(path)
}

/// Whether a path leads through `node_modules`.
pub fn is_installed(path: &Path) -> bool {
    path.iter().any(|part| part == "node_modules")
}
