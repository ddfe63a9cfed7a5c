//! Lists trees of folders that stand for trees of types.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use mnemonica_names::Name;
use walkdir::{DirEntry, WalkDir};

use super::files::{JAVASCRIPT_EXTENSIONS, TYPESCRIPT_EXTENSIONS};
use super::trail::Trail;
use super::wildcards::is_passed_by;
use crate::Error;
use crate::names::is_type_name;
use crate::paths::real_path;

/// The trees that need no flag, and whether a folder of that name often holds something else.
const USUAL_TREES: [(&str, bool); 3] = [
    ("ai-types", false),
    ("types", true),
    ("topologica-types", false),
];

/// A folder that stands for a type.
pub struct TypeFolder {
    pub folder: PathBuf,
    /// The names of the folders that lead to it, and its own.
    pub path: Vec<Name>,
    /// Its `index` file, which exports the handler.
    pub index: Option<PathBuf>,
    /// Whether it may be an ordinary folder that happens to be named like a type.
    pub is_doubtful: bool,
}

/// The folders of a tree that the user has named.
pub fn named(root: &Path, trail: &mut Trail) -> Result<Vec<TypeFolder>, Error> {
    match root.is_dir() {
        true => Ok(list(root, false, trail)),
        false => Err(Error::NoTree(root.to_owned())),
    }
}

/// The folders of the trees that have a usual name, in `project` or its `src`.
pub fn usual(project: &Path, trail: &mut Trail) -> Vec<TypeFolder> {
    let mut found = Vec::new();
    for place in [project.to_owned(), project.join("src")] {
        for (name, is_doubtful) in USUAL_TREES {
            found.extend(list(&place.join(name), is_doubtful, trail));
        }
        trail.folders.extend(place.is_dir().then_some(place));
    }
    found
}

/// Every folder below `root` that is named like a type, parents first.
fn list(root: &Path, is_doubtful: bool, trail: &mut Trail) -> Vec<TypeFolder> {
    let name_of = |part: &OsStr| Name::from(&*part.to_string_lossy());
    let is_type =
        |name: &OsStr| !is_passed_by(&name.to_string_lossy()) && is_type_name(&name_of(name));
    let walk = WalkDir::new(root).follow_links(true).sort_by_file_name();
    let walk = walk.into_iter().filter_entry(|entry| {
        entry.file_type().is_dir() && (entry.depth() == 0 || is_type(entry.file_name()))
    });
    let describe = |entry: DirEntry| {
        let extensions = TYPESCRIPT_EXTENSIONS.iter().chain(&JAVASCRIPT_EXTENSIONS);
        let mut indexes =
            extensions.map(|extension| entry.path().join(format!("index.{extension}")));
        TypeFolder {
            path: (entry.path().iter().skip(root.iter().count()))
                .map(name_of)
                .collect(),
            index: indexes
                .find(|file| file.is_file())
                .map(|file| real_path(&file)),
            folder: real_path(entry.path()),
            is_doubtful,
        }
    };
    let folders = trail.follow(walk).into_iter();
    folders
        .filter(|entry| entry.depth() > 0)
        .map(describe)
        .collect()
}
