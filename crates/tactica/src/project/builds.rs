//! Leads from what a project is compiled to, built or not, back to its sources.
//!
//! A `package.json` points at `dist`, but the definitions are in `src`.

use std::path::{Path, PathBuf};

use crate::paths::real_path;

/// The extensions of outputs, and those of the sources that give them.
const EXTENSIONS: [(&[&str], &[&str]); 3] = [
    (&[".d.ts", ".js", ".jsx"], &["ts", "tsx", "js", "jsx"]),
    (&[".d.mts", ".mjs"], &["mts", "mjs"]),
    (&[".d.cts", ".cjs"], &["cts", "cjs"]),
];

/// Pairs of an output folder and the folder that it mirrors.
#[derive(Default)]
pub struct Builds(Vec<(PathBuf, PathBuf)>);

impl Builds {
    /// Notes that the sources below `root` are compiled into `output`.
    pub fn add(&mut self, output: &Path, root: &Path) {
        self.0.push((real_path(output), real_path(root)));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The source that is compiled to `output`, which is a real path.
    pub fn source_of(&self, output: &Path) -> Option<PathBuf> {
        self.mirrors(output).find_map(|mirror| {
            let name = mirror.to_str()?;
            let (stem, sources) = EXTENSIONS.iter().find_map(|(outputs, sources)| {
                Some((
                    outputs.iter().find_map(|it| name.strip_suffix(it))?,
                    sources,
                ))
            })?;
            (sources.iter())
                .map(|extension| PathBuf::from(format!("{stem}.{extension}")))
                .find(|source| source.is_file())
        })
    }

    /// Whether a build makes this folder.
    pub fn makes_folder(&self, folder: &Path) -> bool {
        self.0.iter().any(|(output, _)| output.starts_with(folder))
            || self.mirrors(folder).any(|mirror| mirror.is_dir())
    }

    fn mirrors(&self, path: &Path) -> impl Iterator<Item = PathBuf> {
        (self.0.iter())
            .filter_map(move |(output, root)| Some(root.join(path.strip_prefix(output).ok()?)))
    }
}
