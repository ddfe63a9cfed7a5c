//! The types that folders stand for.

use mnemonica_names::Name;
use rustc_hash::FxHashSet;

use super::{Body, Definition, Handler, Linker, Tree, Value};
use crate::project::FolderType;
use crate::source::Position;
use crate::syntax::Location;

impl<'m> Linker<'m> {
    /// Defines them, unless the code defines them itself.
    pub(super) fn define_folders(&mut self) {
        let folders = &self.project.folder_types;
        let handlers: Vec<_> = folders.iter().map(|it| self.handler_in(it)).collect();
        let proven_roots: FxHashSet<&Name> = (folders.iter().zip(&handlers))
            .filter_map(|(folder, handler)| handler.map(|_| &folder.path[0]))
            .collect();
        for (folder, handler) in folders.iter().zip(handlers) {
            let node = self.tree.descendant(Tree::DEFAULT_COLLECTION, &folder.path);
            let is_type = !folder.is_doubtful || proven_roots.contains(&folder.path[0]);
            if is_type && self.tree.node(node).definition.is_none() {
                let definition = Definition {
                    at: Location {
                        file: folder.file,
                        position: Position::START,
                    },
                    handler: handler.unwrap_or(Body::Absent.into()),
                    settings: &[],
                };
                self.add(Tree::DEFAULT_COLLECTION, &folder.path, definition, true);
            }
        }
    }

    fn handler_in(&mut self, folder: &FolderType) -> Option<Handler<'m>> {
        let own = folder.path.last()?.to_string();
        let exports = self.module(folder.file).exports.named.keys();
        let mut others: Vec<&Name> = exports
            .filter(|it| it.to_string().ends_with("Handler"))
            .collect();
        others.sort();
        let usual = [&format!("{own}Handler"), &own, "default"].map(Name::from);
        usual.iter().chain(others).find_map(|name| {
            let found = self.find_member(Value::Exports(folder.file), name)?;
            match self.settle(found) {
                Value::Handler(handler) => Some(self.product(handler).unwrap_or(handler)),
                _ => None,
            }
        })
    }
}
