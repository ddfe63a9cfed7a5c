//! The globs of the command's `--include` and `--exclude`.

use std::path::Path;

use globset::{Error, GlobBuilder, GlobSet, GlobSetBuilder};

pub struct Patterns(GlobSet);

impl Patterns {
    /// For globs that start at any of `bases`. One without a slash matches at any depth.
    pub fn new(patterns: &[String], bases: &[&Path]) -> Result<Self, Error> {
        let mut globs = Vec::new();
        for pattern in patterns
            .iter()
            .map(|pattern| with_slashes(Path::new(pattern)))
        {
            let pattern = pattern.trim_end_matches('/');
            // Checked alone, so that an error quotes what the user wrote.
            GlobBuilder::new(pattern).build()?;
            if Path::new(pattern).is_absolute() {
                globs.push(pattern.to_owned());
                continue;
            }
            let depth = if pattern.contains('/') || pattern == "." {
                ""
            } else {
                "**/"
            };
            for base in bases {
                let (mut base, mut rest) = (*base, pattern);
                while let (step @ ("." | ".."), after) = rest.split_once('/').unwrap_or((rest, ""))
                {
                    base = base.parent().filter(|_| step == "..").unwrap_or(base);
                    rest = after;
                }
                let base = globset::escape(with_slashes(base).trim_end_matches('/'));
                globs.push(format!("{base}/{depth}{rest}"));
                // A path is also taken literally, for folders such as `[id]`.
                globs.push(format!("{base}/{depth}{}", globset::escape(rest)));
            }
        }
        Self::build(globs.into_iter().flat_map(with_contents))
    }

    fn build(globs: impl Iterator<Item = String>) -> Result<Self, Error> {
        let mut set = GlobSetBuilder::new();
        for glob in globs {
            let mut builder = GlobBuilder::new(&glob);
            set.add(
                builder
                    .literal_separator(true)
                    .backslash_escape(false)
                    .build()?,
            );
        }
        Ok(Self(set.build()?))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn matches(&self, path: &Path) -> bool {
        self.0.is_match(path)
    }
}

/// A glob, and one for everything in the folders that it matches.
fn with_contents(glob: String) -> [String; 2] {
    let glob = glob.trim_end_matches('/');
    [glob.to_owned(), format!("{glob}/**")]
}

fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matches(pattern: &str, file: &str) -> bool {
        let patterns = Patterns::new(&[pattern.to_owned()], &[Path::new("/a [1]/app")]);
        patterns
            .unwrap()
            .matches(&Path::new("/a [1]/app").join(file))
    }

    #[test]
    fn a_pattern_without_a_slash_matches_at_any_depth() {
        assert!(matches("*.spec.ts", "src/deep/a.spec.ts"));
        assert!(matches("mocks", "src/mocks/a.ts"));
        assert!(!matches("app", "src/a.ts"));
    }

    #[test]
    fn a_pattern_with_a_slash_starts_at_the_base() {
        assert!(matches("./src/*.{ts,tsx}", "src/a.tsx"));
        assert!(matches("../app/src", "src/a.ts"));
        assert!(matches("pages/[id]", "pages/[id]/a.ts"));
        assert!(!matches("src/*.ts", "src/deep/a.ts"));
        assert!(!matches("src/*.ts", "lib/src/a.ts"));
    }
}
