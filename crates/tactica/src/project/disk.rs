//! The file system as tactica sees it: the disk, with unsaved text laid over it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Source;
use crate::error::Problem;
use crate::limits::MAX_FILE_BYTES;
use crate::output::FILE_NAMES;
use crate::paths::real_path;
use crate::source::{decode, normalize};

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

    /// Reads a tsconfig or package file.
    pub fn read_text(&self, path: &Path) -> io::Result<String> {
        match self.0.texts.get(path) {
            Some(text) => Ok(text.clone()),
            None => std::fs::read(path).map(decode),
        }
    }

    /// Whether a file counts as there, even if the disk lacks it.
    pub fn imagines_file(&self, path: &Path) -> bool {
        self.0.texts.contains_key(path) || self.is_generated(path)
    }

    pub fn imagines_folder(&self, path: &Path) -> bool {
        self.0.folders.contains(path)
    }
}
