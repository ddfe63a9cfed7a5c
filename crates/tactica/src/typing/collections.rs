//! How generated code knows a type's collection.

use super::Typer;
use super::ty::Root;
use crate::link::{NodeId, Tree};
use crate::model::Registry;
use crate::names::identifier;
use crate::syntax::{Declaration, Type};

impl Typer<'_, '_> {
    /// The label of a type's collection, unless that is the default one.
    pub(super) fn label_of(&self, id: NodeId) -> Option<String> {
        let tree = &self.linker.tree;
        let collection = tree.node(id).collection;
        (collection != Tree::DEFAULT_COLLECTION).then(|| tree.node(collection).name.to_string())
    }

    /// The `Zoo` of `createTypesCollection<Zoo>()`, if it is an exported interface left to be filled.
    pub(super) fn registry_of(&mut self, id: NodeId) -> Option<Registry> {
        let tree = &self.linker.tree;
        let Type::Named(name, _) = tree
            .node(tree.node(id).collection)
            .call?
            .type_arguments
            .first()?
        else {
            return None;
        };
        let entity = self.entity(name).filter(|it| self.is_reachable(it))?;
        let (
            Root::Symbol(symbol),
            [
                Declaration::Interface {
                    generics,
                    bases,
                    members,
                },
            ],
        ) = (&entity.root, self.declarations(&entity))
        else {
            return None;
        };
        let [export] = &self.linker.binding(*symbol).exported_as[..] else {
            return None;
        };
        let is_empty = generics.is_empty() && bases.is_empty() && members.is_empty();
        let name = export.to_string();
        (is_empty && name != "default" && name == identifier(&name)).then(|| Registry {
            file: self
                .linker
                .module(symbol.file)
                .path
                .to_string_lossy()
                .into_owned(),
            name,
        })
    }
}
