//! Follows a name through imports and re-exports to the thing that it names.

use mnemonica_names::Name;

use super::Typer;
use super::ty::{Entity, Root};
use crate::syntax::{Declaration, Entry, Expr, FileId, Symbol, Target};

impl<'m> Typer<'_, 'm> {
    /// Gives nothing unless `expr` is a name or a path of names.
    pub(super) fn entity(&mut self, expr: &'m Expr) -> Option<Entity> {
        self.step(|typer| match expr {
            Expr::Global(name) => Some(Entity {
                root: Root::Global,
                path: vec![(**name).into()],
            }),
            Expr::Exports(file) => Some(Entity::of(Root::File(*file))),
            Expr::Import(file, import) => typer.imported(*file, *import).map(Entity::of),
            Expr::Symbol(symbol) => typer.named_by(*symbol),
            Expr::Member(parts) => {
                let (object, key) = (typer.entity(&parts.0)?, typer.linker.text(&parts.1)?);
                Some(typer.within(object, key))
            }
            _ => None,
        })
    }

    fn imported(&self, file: FileId, import: u32) -> Option<Root> {
        let importer = self.linker.module(file);
        let import = &importer.imports[import as usize];
        Some(match import.target {
            Target::File(file) => Root::File(file),
            Target::Generated => Root::Generated,
            Target::Mnemonica => Root::Package {
                specifier: "mnemonica".into(),
                unchecked: false,
            },
            Target::Package | Target::Foreign => Root::Package {
                specifier: import.specifier.clone(),
                unchecked: !importer.imports_as_output_does(import),
            },
            Target::Missing => return None,
        })
    }

    fn named_by(&mut self, symbol: Symbol) -> Option<Entity> {
        let binding = self.linker.binding(symbol);
        let is_alias = binding.declarations.is_empty();
        let original = is_alias.then(|| self.follow(binding, |typer| typer.entity(&binding.value)));
        original
            .flatten()
            .or(Some(Entity::of(Root::Symbol(symbol))))
    }

    fn within(&mut self, mut object: Entity, key: Name) -> Entity {
        let found = match object.root {
            Root::File(file) if object.path.is_empty() => self.exported(file, &key),
            Root::Symbol(symbol) if object.path.is_empty() => {
                let binding = self.linker.binding(symbol);
                self.entry(&binding.namespace, &key)
                    .or_else(|| self.held_by(&binding.value, &key))
            }
            _ => None,
        };
        found.unwrap_or_else(|| {
            object.path.push(key);
            object
        })
    }

    fn exported(&mut self, file: FileId, key: &Name) -> Option<Entity> {
        if let Some(export) = self.linker.export(file, key) {
            return self.follow(export, |typer| typer.entity(export));
        }
        let whole = self.linker.module(file).exports.whole.as_ref();
        if key.is("default") {
            return self.follow(whole?, |typer| typer.entity(whole?));
        }
        let sources = self.linker.unlisted_exports(file);
        sources.into_iter().find_map(|source| match source {
            Expr::Symbol(symbol) => self.entry(&self.linker.binding(*symbol).namespace, key),
            other => self.held_by(other, key),
        })
    }

    /// The declared thing that an object literal holds under `key`.
    fn held_by(&mut self, object: &'m Expr, key: &Name) -> Option<Entity> {
        let Expr::Object(entries) = object else {
            return None;
        };
        self.entry(entries, key)
    }

    fn entry(&mut self, entries: &'m [Entry], key: &Name) -> Option<Entity> {
        let value = entries.iter().rev().find_map(|entry| match entry {
            Entry::Property {
                key: Expr::Text(found),
                value,
                ..
            } if found == key => Some(value),
            _ => None,
        })?;
        self.follow(value, |typer| typer.entity(value))
    }

    /// What a module that replaced its `module.exports` stands for; otherwise the entity itself.
    pub(super) fn settled_entity(&mut self, expr: &'m Expr) -> Option<Entity> {
        let entity = self.entity(expr)?;
        match entity.root {
            Root::File(file) if entity.path.is_empty() => {
                self.exported(file, &"default".into()).or(Some(entity))
            }
            _ => Some(entity),
        }
    }

    /// What an entity declares as a type.
    pub(super) fn declarations(&self, entity: &Entity) -> &'m [Declaration] {
        match entity.root {
            Root::Symbol(symbol) if entity.path.is_empty() => {
                &self.linker.binding(symbol).declarations
            }
            _ => &[],
        }
    }

    pub(super) fn importable(&self, symbol: Symbol) -> Option<Entity> {
        Some(Entity::of(Root::Symbol(symbol))).filter(|entity| self.is_reachable(entity))
    }

    /// Whether generated code can refer to the entity itself, and not just to a copy.
    pub(super) fn is_reachable(&self, entity: &Entity) -> bool {
        match entity.root {
            Root::Symbol(symbol) => {
                !self.linker.binding(symbol).exported_as.is_empty()
                    && self.linker.module(symbol.file).on_disk
            }
            Root::File(file) => {
                // What replaces `module.exports` cannot be imported as a namespace.
                let module = self.linker.module(file);
                module.on_disk && (module.exports.whole.is_none() || !entity.path.is_empty())
            }
            Root::Global | Root::Package { .. } => true,
            Root::Generated => false,
        }
    }
}
