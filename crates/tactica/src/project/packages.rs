//! Finds a file in an installed package, before a project's own options are known.

use std::path::{Path, PathBuf};

use oxc_resolver::{Resolution, ResolveOptions, ResolverGeneric};

use super::disk::Disk;
use super::view::View;

/// The tsconfig file that `extends` names in a package.
pub fn find_preset(disk: &Disk, folder: &Path, name: &str) -> Option<PathBuf> {
    let options = ResolveOptions {
        condition_names: ["types", "require", "node"].map(String::from).into(),
        extensions: vec![".json".into()],
        main_fields: vec!["tsconfig".into()],
        main_files: vec!["tsconfig".into()],
        ..ResolveOptions::default()
    };
    find(disk, folder, name, options).map(Resolution::into_path_buf)
}

/// The major version of the `typescript` that is installed for `folder`.
pub fn compiler_version(disk: &Disk, folder: &Path) -> Option<u32> {
    let manifest = "typescript/package.json";
    let found = find(disk, folder, manifest, ResolveOptions::default())?;
    let major = found.package_json()?.version()?.split('.').next()?;
    major.parse().ok()
}

fn find(disk: &Disk, folder: &Path, name: &str, options: ResolveOptions) -> Option<Resolution> {
    let view = View {
        disk: disk.clone(),
        ..View::default()
    };
    let resolver = ResolverGeneric::new_with_file_system(view, options);
    resolver.resolve(folder, name).ok()
}
