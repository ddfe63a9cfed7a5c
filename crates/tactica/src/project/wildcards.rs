//! The patterns of tsconfig's `include` and `exclude`, which are not quite globs: only `*`, `?` and
//! `**` are special, and in `include` they pass by what is hidden, installed or minified.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

const PACKAGE_FOLDERS: [&str; 3] = ["node_modules", "bower_components", "jspm_packages"];

/// The compiler tests the disk for this. We go by the systems whose disks usually ignore case.
const IGNORES_CASE: bool = cfg!(any(windows, target_os = "macos"));

/// The names in a path, as patterns compare them.
pub fn steps(path: &Path) -> Vec<Cow<'_, str>> {
    let names = path.iter().map(|name| name.to_string_lossy());
    names
        .map(|name| match IGNORES_CASE {
            true => name.to_lowercase().into(),
            false => name,
        })
        .collect()
}

/// Whether `**` passes by a folder of this name.
pub fn is_passed_by(name: &str) -> bool {
    name.starts_with('.') || PACKAGE_FOLDERS.contains(&name)
}

pub struct Include {
    /// The part before the first wildcard.
    pub start: PathBuf,
    parts: Vec<String>,
}

impl Include {
    pub fn new(pattern: &Path) -> Self {
        let mut parts = parts_of(pattern);
        // A last name with a dot is taken for a file's, even if there is such a folder.
        if parts
            .last()
            .is_some_and(|last| !last.contains(['.', '*', '?']))
        {
            parts.extend(["**".into(), "*".into()]);
        }
        let fixed = pattern
            .iter()
            .take_while(|name| !is_wild(&name.to_string_lossy()));
        Self {
            start: fixed.collect(),
            parts,
        }
    }

    /// The pattern for everything in `folder`, whatever that is called.
    pub fn all_in(folder: &Path) -> Self {
        Self::new(&folder.join("**").join("*"))
    }

    pub fn matches_file(&self, file: &[Cow<str>]) -> bool {
        includes(&self.parts, file, false)
    }

    pub fn may_match_in(&self, folder: &[Cow<str>]) -> bool {
        includes(&self.parts, folder, true)
    }
}

fn includes(parts: &[String], steps: &[Cow<str>], is_folder: bool) -> bool {
    let (Some((part, later)), Some((step, below))) = (parts.split_first(), steps.split_first())
    else {
        return steps.is_empty() && parts.is_empty() != is_folder;
    };
    if part == "**" {
        return includes(later, steps, is_folder)
            || (!later.is_empty() && !is_passed_by(step) && includes(parts, below, is_folder));
    }
    let fits = match is_wild(part) {
        true => fits_openly(part, step),
        false => part == step,
    };
    fits && includes(later, below, is_folder)
}

/// Like [`fits`], but a wildcard does not match the dot of a hidden name, or that of `.min.js`.
fn fits_openly(part: &str, name: &str) -> bool {
    let part = match name.starts_with('.') {
        true if part.starts_with('?') => return false,
        true => part.strip_prefix('*').unwrap_or(part),
        false => part,
    };
    match name.strip_suffix(".min.js") {
        Some(stem) => (part.match_indices(['.', '?']))
            .any(|(dot, _)| fits(&part[..dot], stem) && fits(&part[dot + 1..], "min.js")),
        None => !PACKAGE_FOLDERS.contains(&name) && fits(part, name),
    }
}

pub struct Exclude(Vec<String>);

impl Exclude {
    pub fn new(pattern: &Path) -> Self {
        Self(parts_of(pattern))
    }

    /// Whether it names this file or folder, or one around it.
    pub fn covers(&self, path: &[Cow<str>]) -> bool {
        excludes(&self.0, path)
    }
}

fn excludes(parts: &[String], steps: &[Cow<str>]) -> bool {
    match parts.split_first() {
        None => true,
        Some((part, later)) if part == "**" => {
            (0..=steps.len()).any(|skipped| excludes(later, &steps[skipped..]))
        }
        Some((part, later)) => (steps.split_first())
            .is_some_and(|(step, below)| fits(part, step) && excludes(later, below)),
    }
}

fn parts_of(pattern: &Path) -> Vec<String> {
    let mut parts: Vec<String> = steps(pattern).into_iter().map(Cow::into_owned).collect();
    parts.dedup_by(|next, part| next == "**" && part == "**");
    parts
}

fn is_wild(part: &str) -> bool {
    part.contains(['*', '?'])
}

/// Whether one name fits one part of a pattern.
fn fits(part: &str, name: &str) -> bool {
    let (mut part, mut name) = (part.chars(), name.chars());
    let mut after_star = None;
    loop {
        let before = name.clone();
        match (part.next(), name.next()) {
            (None, None) => return true,
            (Some('*'), _) => {
                name = before;
                after_star = Some((part.clone(), name.clone()));
            }
            (Some(wanted), Some(found)) if wanted == found || wanted == '?' => {}
            // The last star takes one more character, if there is one.
            _ => match &mut after_star {
                Some((rest, unread)) if !unread.as_str().is_empty() => {
                    unread.next();
                    (part, name) = (rest.clone(), unread.clone());
                }
                _ => return false,
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn fits_by_trial(part: &[char], name: &[char]) -> bool {
        match (part, name) {
            (['*', rest @ ..], _) => (0..=name.len()).any(|n| fits_by_trial(rest, &name[n..])),
            ([wanted, rest @ ..], [found, unread @ ..]) => {
                (wanted == found || *wanted == '?') && fits_by_trial(rest, unread)
            }
            _ => part.is_empty() && name.is_empty(),
        }
    }

    proptest! {
        #[test]
        fn a_name_fits_if_any_way_of_filling_the_stars_gives_it(part in "[aé*?]{0,6}", name in "[aé]{0,6}") {
            let [wanted, found] = [&part, &name].map(|text| text.chars().collect::<Vec<_>>());
            prop_assert_eq!(fits(&part, &name), fits_by_trial(&wanted, &found));
        }
    }
}
