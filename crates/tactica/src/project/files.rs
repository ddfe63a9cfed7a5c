//! Lists the sources that a tsconfig file names.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use super::trail::Trail;
use super::tsconfig::Tsconfig;
use super::wildcards::{Exclude, Include, steps};
use crate::paths::real_path;

pub const TYPESCRIPT_EXTENSIONS: [&str; 4] = ["ts", "tsx", "mts", "cts"];
pub const JAVASCRIPT_EXTENSIONS: [&str; 4] = ["js", "jsx", "mjs", "cjs"];

/// A file of a project.
pub struct File {
    /// Its real path.
    pub path: PathBuf,
    /// The path at which the compiler sees it, if that leads through a link.
    pub link: Option<PathBuf>,
}

impl File {
    pub fn real(path: PathBuf) -> Self {
        Self { path, link: None }
    }

    pub fn at(given: &Path) -> Self {
        let path = real_path(given);
        let link = (path != given).then(|| given.to_owned());
        Self { path, link }
    }
}

/// Whether a file of this name can be part of a program.
pub fn is_source(path: &Path, allows_js: bool) -> bool {
    let extension = path.extension().and_then(OsStr::to_str).unwrap_or_default();
    TYPESCRIPT_EXTENSIONS.contains(&extension)
        || (allows_js && JAVASCRIPT_EXTENSIONS.contains(&extension))
}

pub fn list(config: &Tsconfig, trail: &mut Trail) -> Vec<File> {
    let include: Vec<Include> = match (&config.include, &config.files) {
        (Some(patterns), _) => patterns.iter().map(|it| Include::new(it)).collect(),
        (None, Some(_)) => Vec::new(),
        (None, None) => vec![Include::all_in(&config.folder)],
    };
    let exclude = config.exclude.as_ref().unwrap_or(&config.out_dirs);
    let exclude: Vec<Exclude> = exclude.iter().map(|it| Exclude::new(it)).collect();
    let is_wanted = |entry: &DirEntry| {
        let is_folder = entry.file_type().is_dir();
        if !(is_folder || entry.file_type().is_file() && is_source(entry.path(), config.allows_js))
        {
            return false;
        }
        let path = steps(entry.path());
        let is_included = |pattern: &Include| match is_folder {
            true => pattern.may_match_in(&path),
            false => pattern.matches_file(&path),
        };
        include.iter().any(is_included) && !exclude.iter().any(|pattern| pattern.covers(&path))
    };

    let mut found = Vec::new();
    let starts: BTreeSet<&Path> = include.iter().map(|pattern| &*pattern.start).collect();
    for start in &starts {
        // A folder that is yet to be made will appear in the nearest one that exists.
        let nearest = start.ancestors().find(|folder| folder.is_dir());
        trail.folders.extend(nearest.map(PathBuf::from));
        if !start
            .ancestors()
            .skip(1)
            .any(|outer| starts.contains(outer))
        {
            let walk = WalkDir::new(start).follow_links(true).sort_by(by_path);
            let entries = trail.follow(walk.into_iter().filter_entry(is_wanted));
            found.extend(files_among(entries, start));
        }
    }

    let named = config.files.iter().flatten();
    let named: Vec<File> = (named.filter(|file| is_source(file, config.allows_js)))
        .map(|file| File::at(file))
        .collect();
    let all: FxHashSet<PathBuf> = found
        .iter()
        .chain(&named)
        .map(|it| it.path.clone())
        .collect();
    found.retain(|file| !is_outranked(&file.path, &all));
    found.extend(named);
    found
}

/// Within one folder, this sorts like the file names do, and is cheaper than extracting them.
fn by_path(one: &DirEntry, other: &DirEntry) -> std::cmp::Ordering {
    one.path().as_os_str().cmp(other.path().as_os_str())
}

/// Asks the disk for a file's real path only if there is a link on the way to it.
fn files_among(entries: Vec<DirEntry>, start: &Path) -> impl Iterator<Item = File> {
    let mut links = Vec::from_iter(File::at(start).link);
    entries.into_iter().filter_map(move |entry| {
        if entry.path_is_symlink() {
            links.push(entry.path().to_owned());
        }
        let is_linked = links.iter().any(|link| entry.path().starts_with(link));
        entry.file_type().is_file().then(|| match is_linked {
            true => File::at(entry.path()),
            false => File::real(entry.into_path()),
        })
    })
}

/// Whether another file takes this one's place, as `a.ts` does for `a.js` and `a.d.ts`.
fn is_outranked(file: &Path, files: &FxHashSet<PathBuf>) -> bool {
    let name = file.to_string_lossy();
    let stronger: [(&str, &[&str]); 8] = [
        (".d.ts", &["ts", "tsx"]),
        (".d.mts", &["mts"]),
        (".d.cts", &["cts"]),
        (".tsx", &["ts"]),
        (".js", &["ts", "tsx"]),
        (".jsx", &["ts", "tsx", "js"]),
        (".mjs", &["mts", "d.mts"]),
        (".cjs", &["cts", "d.cts"]),
    ];
    stronger.iter().any(|(own, others)| {
        name.strip_suffix(own).is_some_and(|stem| {
            (others.iter()).any(|other| files.contains(Path::new(&format!("{stem}.{other}"))))
        })
    })
}
