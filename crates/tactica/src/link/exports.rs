//! Finds an export of a module, through any number of `export *`.

use mnemonica_names::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Linker;
use crate::syntax::{Expr, FileId, Target};

/// All that a module passes on. It is gathered once, because a barrel may list thousands of files.
#[derive(Default)]
pub struct Stars<'m> {
    named: FxHashMap<&'m Name, &'m Expr>,
    unlisted: Vec<&'m Expr>,
}

impl<'m> Linker<'m> {
    pub fn target(&self, file: FileId, import: u32) -> Target {
        self.module(file).imports[import as usize].target
    }

    /// What a statement exports under this name.
    pub fn export(&mut self, file: FileId, name: &Name) -> Option<&'m Expr> {
        let own = self.module(file).exports.named.get(name);
        own.or_else(|| self.stars(file).named.get(name).copied())
    }

    /// The objects whose members are exports too: `module.exports = value`, `export * from 'pkg'`.
    pub fn unlisted_exports(&mut self, file: FileId) -> Vec<&'m Expr> {
        self.stars(file).unlisted.clone()
    }

    fn stars(&mut self, file: FileId) -> &Stars<'m> {
        if !self.stars.contains_key(&file) {
            let gathered = self.gather_stars(file);
            self.stars.insert(file, gathered);
        }
        &self.stars[&file]
    }

    fn gather_stars(&self, start: FileId) -> Stars<'m> {
        let mut stars = Stars::default();
        let (mut stack, mut seen) = (vec![start], FxHashSet::from_iter([start]));
        while let Some(file) = stack.pop() {
            let exports = &self.module(file).exports;
            for (name, value) in exports.named.iter().filter(|(name, _)| !name.is("default")) {
                stars.named.entry(name).or_insert(value);
            }
            for source in exports.stars.iter().chain(&exports.whole) {
                match *source {
                    Expr::Import(from, import)
                        if let Target::File(next) = self.target(from, import) =>
                    {
                        stack.extend(seen.insert(next).then_some(next));
                    }
                    _ => stars.unlisted.push(source),
                }
            }
        }
        stars
    }
}
