//! The disk as a resolver is shown it, so that it answers as the compiler would.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxc_resolver::{FileMetadata, FileSystem, FileSystemOs, ResolveError};
use serde_json::{Map, Value};

use super::builds::Builds;
use super::disk::Disk;
use crate::paths::{is_installed, real_path};

#[derive(Clone, Default)]
pub struct View {
    pub disk: Disk,
    /// The resolver sees the output of these builds, even if it has not been built.
    pub builds: Arc<Builds>,
    /// The text that the resolver gets for any tsconfig file.
    pub tsconfig: String,
    /// The fields that are removed from each `package.json` that the resolver reads.
    pub hidden_fields: Vec<&'static str>,
}

impl View {
    fn imagine(&self, path: &Path, missing: io::Error) -> io::Result<FileMetadata> {
        let (mut is_file, mut is_folder) = (
            self.disk.imagines_file(path),
            self.disk.imagines_folder(path),
        );
        if !is_file && !is_folder && !self.builds.is_empty() {
            // A workspace is reached through its link in `node_modules`.
            let real = path
                .parent()
                .is_some_and(is_installed)
                .then(|| real_path(path));
            let path = real.as_deref().unwrap_or(path);
            is_file = self.builds.source_of(path).is_some();
            is_folder = !is_file && self.builds.makes_folder(path);
        }
        match is_file || is_folder {
            true => Ok(FileMetadata::new(is_file, is_folder, false)),
            false => Err(missing),
        }
    }
}

impl FileSystem for View {
    fn new() -> Self {
        Self::default()
    }

    /// Reads a `package.json`.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let entries = self.disk.read_manifest(path)?;
        let shown: Map<String, Value> = (entries.into_iter())
            .filter(|(key, _)| !self.hidden_fields.contains(&key.as_str()))
            .collect();
        Ok(serde_json::to_vec(&shown)?)
    }

    /// Reads a tsconfig file.
    fn read_to_string(&self, _: &Path) -> io::Result<String> {
        Ok(self.tsconfig.clone())
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        FileSystemOs::metadata(path).or_else(|missing| self.imagine(path, missing))
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        FileSystemOs::symlink_metadata(path).or_else(|missing| self.imagine(path, missing))
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        FileSystemOs::read_link(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.metadata(path).map(|_| real_path(path))
    }
}
