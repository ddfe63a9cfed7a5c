//! A project as its tsconfig file describes it: its files, and how their imports resolve.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::builds::Builds;
use super::disk::Disk;
use super::files::{self, File};
use super::resolver::Resolver;
use super::setup::Setup;
use super::trail::Trail;
use super::tsconfig::Tsconfig;
use crate::Error;
use crate::paths::real_path;

pub struct Config {
    pub tsconfig: Option<PathBuf>,
    pub setup: Option<Setup>,
    pub files: Vec<File>,
    pub allows_js: bool,
    pub resolver: Resolver,
    /// Those of all the projects of the run.
    pub builds: Arc<Builds>,
}

impl Config {
    /// For sources that are given one by one.
    pub fn standalone(
        cwd: &Path,
        tsconfig: Option<&Path>,
        sources: &[PathBuf],
        disk: &Disk,
    ) -> Result<Self, Error> {
        let tsconfig = match tsconfig {
            Some(file) => Tsconfig::read(file, disk, &mut Trail::default())?,
            None => Tsconfig {
                folder: cwd.to_owned(),
                ..Tsconfig::default()
            },
        };
        let builds = Arc::default();
        Ok(Self {
            tsconfig: None,
            setup: None,
            files: sources.iter().map(|file| File::at(file)).collect(),
            allows_js: true,
            resolver: Resolver::new(&tsconfig, disk, &builds),
            builds,
        })
    }

    /// Loads a tsconfig file, and after it all those that it refers to.
    pub fn load_all(
        root: &Path,
        output: &Path,
        disk: &Disk,
        trail: &mut Trail,
    ) -> Result<Vec<Self>, Error> {
        let mut paths = vec![in_real_folder(root)];
        let (mut projects, mut builds) = (Vec::new(), Builds::default());
        while let Some(path) = paths.get(projects.len()) {
            let tsconfig = Tsconfig::read(path, disk, trail)?;
            for reference in tsconfig.references.iter().map(|file| in_real_folder(file)) {
                if !paths.contains(&reference) {
                    paths.push(reference);
                }
            }
            let files = files::list(&tsconfig, trail);
            for output in &tsconfig.out_dirs {
                for root in source_roots(&tsconfig, &files) {
                    builds.add(output, root);
                }
            }
            projects.push((tsconfig, files));
        }
        let builds = Arc::new(builds);
        let complete = |((tsconfig, files), path): ((Tsconfig, Vec<File>), PathBuf)| Self {
            setup: Some(Setup::of(&path, &tsconfig, &real_path(output))),
            tsconfig: Some(path),
            files,
            allows_js: tsconfig.allows_js,
            resolver: Resolver::new(&tsconfig, disk, &builds),
            builds: Arc::clone(&builds),
        };
        Ok(projects.into_iter().zip(paths).map(complete).collect())
    }
}

/// A tsconfig file that is itself a link describes the folder that the link is in.
fn in_real_folder(file: &Path) -> PathBuf {
    match (file.parent(), file.file_name()) {
        (Some(folder), Some(name)) => real_path(folder).join(name),
        _ => file.to_owned(),
    }
}

/// The folders that the output may mirror. Without `rootDir`, that is the project's folder under
/// `composite` or TypeScript 6, and otherwise the one that holds all the sources.
fn source_roots<'p>(config: &'p Tsconfig, files: &'p [File]) -> Vec<&'p Path> {
    match &config.root_dir {
        Some(root) => vec![root],
        None => [&*config.folder]
            .into_iter()
            .chain(common_folder(files))
            .collect(),
    }
}

/// The innermost folder around the files that are compiled, which declarations are not.
fn common_folder(files: &[File]) -> Option<&Path> {
    let is_compiled = |file: &&Path| !file.with_extension("").to_string_lossy().ends_with(".d");
    let files = files.iter().map(|file| &*file.path).filter(is_compiled);
    files.filter_map(Path::parent).reduce(|common, folder| {
        (common.ancestors().find(|outer| folder.starts_with(outer))).unwrap_or(common)
    })
}
