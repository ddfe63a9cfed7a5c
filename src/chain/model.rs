//! Plain Rust stand-ins for JavaScript values, to test the algorithms without Node.

use std::cell::RefCell;

use super::{Chains, Values};
use crate::error::{Error, Result};
use crate::name::Name;

#[derive(Clone)]
enum Cell {
    Text(&'static str),
    List(Vec<usize>),
    Object {
        name: &'static str,
        keys: Vec<&'static str>,
        prototype: Option<usize>,
    },
}

#[derive(Default)]
pub struct Model(RefCell<Vec<Cell>>);

impl Model {
    pub fn text(&self, text: &'static str) -> usize {
        self.add(Cell::Text(text))
    }

    pub fn base(&self) -> usize {
        self.object("Mnemonica", &[], Some(self.object("Object", &[], None)))
    }

    pub fn instance(&self, name: &'static str, keys: &[&'static str], parent: usize) -> usize {
        let link = self.object(name, &[], Some(parent));
        let layer = self.object(name, &[], Some(link));
        self.object(name, keys, Some(layer))
    }

    pub fn texts(&self, list: usize) -> Vec<&'static str> {
        let text = |value| match self.get(value) {
            Cell::Text(text) => text,
            _ => "not a text",
        };
        self.elements(list).unwrap().into_iter().map(text).collect()
    }

    fn object(&self, name: &'static str, keys: &[&'static str], prototype: Option<usize>) -> usize {
        self.add(Cell::Object {
            name,
            keys: keys.to_vec(),
            prototype,
        })
    }

    fn add(&self, cell: Cell) -> usize {
        let mut cells = self.0.borrow_mut();
        cells.push(cell);
        cells.len() - 1
    }

    fn get(&self, value: usize) -> Cell {
        self.0.borrow()[value].clone()
    }
}

impl Values for Model {
    type Value = usize;
    type Failure = Error;

    fn is_object(&self, value: usize) -> Result<bool> {
        Ok(!matches!(self.get(value), Cell::Text(_)))
    }

    fn is_list(&self, value: usize) -> Result<bool> {
        Ok(matches!(self.get(value), Cell::List(_)))
    }

    fn elements(&self, list: usize) -> Result<Vec<usize>> {
        let Cell::List(elements) = self.get(list) else {
            panic!("not a list")
        };
        Ok(elements)
    }

    fn list_of(&self, elements: &[usize]) -> Result<usize> {
        Ok(self.add(Cell::List(elements.to_vec())))
    }

    fn visible_keys(&self, object: usize) -> Result<usize> {
        let mut seen = Vec::new();
        let mut next = Some(object);
        while let Some(Cell::Object {
            mut keys,
            prototype,
            ..
        }) = next.map(|id| self.get(id))
        {
            keys.retain(|key| !seen.contains(key));
            seen.extend(keys);
            next = prototype;
        }
        self.list_of(
            &seen
                .into_iter()
                .map(|key| self.text(key))
                .collect::<Vec<_>>(),
        )
    }
}

impl Chains for Model {
    type Object = usize;
    type Failure = Error;

    fn prototype_of(&self, object: usize) -> Result<Option<usize>> {
        let Cell::Object { prototype, .. } = self.get(object) else {
            panic!("not an object")
        };
        Ok(prototype)
    }

    fn constructor_name(&self, object: usize) -> Result<Name> {
        let Cell::Object { name, .. } = self.get(object) else {
            panic!("not an object")
        };
        Ok(name.into())
    }
}
