//! The file system as tactica sees it: the disk, with unsaved text laid over it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::json;
use super::trail::Trail;
use crate::error::Problem;
use crate::limits::MAX_FILE_BYTES;
use crate::output::FILE_NAMES;
use crate::paths::{is_installed, real_path};
use crate::source::{Lines, Position, decode, normalize};

/// The text of a file, which need not exist.
pub struct Source {
    /// Its path, whose extension tells the language.
    pub file: PathBuf,
    /// Its content.
    pub text: String,
    /// Whether it is a snippet, in which `define` and `decorate` may stand without an import.
    pub is_snippet: bool,
}

/// Cheap to clone.
#[derive(Clone, Default)]
pub struct Disk(Arc<Overlay>);

#[derive(Default)]
struct Overlay {
    texts: FxHashMap<PathBuf, String>,
    /// These always seem to exist, so that the first run resolves imports as later ones will.
    generated: Vec<PathBuf>,
    /// The folders of all the above.
    folders: FxHashSet<PathBuf>,
    /// The project's own `package.json` files that were read, and what is wrong with each.
    manifests: Mutex<Vec<(PathBuf, Option<Problem>)>>,
}

impl Disk {
    pub fn with(sources: impl Iterator<Item = Source>, output: &Path) -> Self {
        let texts: FxHashMap<_, _> = sources
            .map(|source| (real_path(&source.file), source.text))
            .collect();
        let output = real_path(output);
        let generated: Vec<_> = FILE_NAMES.iter().map(|name| output.join(name)).collect();
        let files = texts.keys().chain(&generated);
        let folders = files
            .flat_map(|file| file.ancestors().skip(1))
            .map(PathBuf::from)
            .collect();
        Self(Arc::new(Overlay {
            texts,
            generated,
            folders,
            manifests: Mutex::default(),
        }))
    }

    pub fn is_generated(&self, path: &Path) -> bool {
        self.0.generated.iter().any(|file| file == path)
    }

    /// Whether there is no such file but in memory.
    pub fn is_virtual(&self, path: &Path) -> bool {
        self.0.texts.contains_key(path) && !path.is_file()
    }

    pub fn read_source(&self, path: &Path) -> Result<String, Problem> {
        let text = match self.0.texts.get(path) {
            Some(text) => normalize(text.clone()),
            None => {
                // UTF-16 takes twice the room for the same text.
                let most = 2 * MAX_FILE_BYTES + 2;
                let mut bytes = Vec::with_capacity(16 << 10);
                if File::open(path)?
                    .take(most as u64 + 1)
                    .read_to_end(&mut bytes)?
                    > most
                {
                    return Err(Problem::TooLarge);
                }
                decode(bytes)
            }
        };
        if text.len() > MAX_FILE_BYTES {
            Err(Problem::TooLarge)
        } else {
            Ok(text)
        }
    }

    /// Reads a file that is not a source.
    pub fn read_text(&self, path: &Path) -> io::Result<String> {
        match self.0.texts.get(path) {
            Some(text) => Ok(text.clone()),
            None => std::fs::read(path).map(decode),
        }
    }

    /// The entries of a `package.json`. To the compiler a malformed one has none.
    pub fn read_manifest(&self, path: &Path) -> io::Result<Vec<(String, Value)>> {
        let (entries, problem) = match json::entries(&self.read_text(path)?) {
            Ok(entries) => (entries, None),
            Err(error) => (Vec::new(), Some(Problem::BadManifest(error))),
        };
        let path = real_path(path);
        if !is_installed(&path) {
            let problem =
                problem.or_else(|| json::is_garbled(&entries).then_some(Problem::Garbled));
            self.manifests().push((path, problem));
        }
        Ok(entries)
    }

    pub fn report_manifests(&self, trail: &mut Trail) {
        for (path, problem) in self.manifests().drain(..) {
            trail.folders.extend(path.parent().map(PathBuf::from));
            if let Some(problem) = problem {
                trail.warn(path, &problem);
            }
        }
    }

    fn manifests(&self) -> MutexGuard<'_, Vec<(PathBuf, Option<Problem>)>> {
        self.0
            .manifests
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether a file counts as there, even if the disk lacks it.
    pub fn imagines_file(&self, path: &Path) -> bool {
        self.0.texts.contains_key(path) || self.is_generated(path)
    }

    pub fn imagines_folder(&self, path: &Path) -> bool {
        self.0.folders.contains(path)
    }
}

/// Where decoding has replaced a character of a source's `text`, other than in a comment.
pub fn garbled_code(path: &Path, text: &str) -> Option<Position> {
    let (offset, _) = (text.match_indices(char::REPLACEMENT_CHARACTER)).find(|&(offset, _)| {
        let line = text[..offset].rsplit('\n').next().unwrap_or_default();
        !(line.contains("//") || line.contains("/*") || line.trim_start().starts_with('*'))
    })?;
    let is_meant = std::fs::read(path).map_or(true, |bytes| str::from_utf8(&bytes).is_ok());
    (!is_meant).then(|| Lines::new(text).position(offset as u32))
}
