//! Lists a tree of folders that stands for a tree of types.

use std::path::{Path, PathBuf};

use mnemonica_names::Name;
use walkdir::WalkDir;

use super::config::{JAVASCRIPT_EXTENSIONS, TYPESCRIPT_EXTENSIONS, is_skipped};
use crate::Error;
use crate::names::is_type_name;
use crate::paths::real_path;

/// A folder that stands for a type.
pub struct TypeFolder {
    pub folder: PathBuf,
    /// The names of the folders that lead to it, and its own.
    pub path: Vec<Name>,
    /// Its `index` file, which exports the handler.
    pub index: Option<PathBuf>,
}

/// Every folder below `root` that is named like a type, parents first.
pub fn list(root: &Path) -> Result<Vec<TypeFolder>, Error> {
    if !root.is_dir() {
        return Err(Error::NoTree(root.to_owned()));
    }
    let name_of = |part: &std::ffi::OsStr| Name::from(&*part.to_string_lossy());
    let walk = WalkDir::new(root)
        .min_depth(1)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter();
    let folders = walk.filter_entry(|entry| {
        entry.file_type().is_dir()
            && !is_skipped(entry)
            && is_type_name(&name_of(entry.file_name()))
    });
    let describe = |entry: walkdir::DirEntry| {
        let extensions = TYPESCRIPT_EXTENSIONS.iter().chain(&JAVASCRIPT_EXTENSIONS);
        let mut indexes =
            extensions.map(|extension| entry.path().join(format!("index.{extension}")));
        TypeFolder {
            path: entry
                .path()
                .iter()
                .skip(root.iter().count())
                .map(name_of)
                .collect(),
            index: indexes
                .find(|file| file.is_file())
                .map(|file| real_path(&file)),
            folder: entry.into_path(),
        }
    };
    Ok(folders.flatten().map(describe).collect())
}
