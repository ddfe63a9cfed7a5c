//! Plain Rust stand-ins for JavaScript values, to test the algorithms without Node.

use std::cell::RefCell;

use super::{Chains, Lists};
use crate::error::{Error, Result};
use crate::name::Name;

#[derive(Clone, Default)]
struct Cell {
    elements: Option<Vec<usize>>,
    constructor: &'static str,
    prototype: Option<usize>,
}

#[derive(Default)]
pub struct Model(RefCell<Vec<Cell>>);

impl Model {
    pub fn key(&self) -> usize {
        self.add(Cell::default())
    }

    pub fn list(&self, elements: &[usize]) -> usize {
        self.add(Cell {
            elements: Some(elements.to_vec()),
            ..Cell::default()
        })
    }

    pub fn root_parent(&self) -> usize {
        self.object("Mnemonica", Some(self.object("Object", None)))
    }

    /// A link, a layer and the instance itself.
    pub fn instance(&self, name: &'static str, parent: usize) -> usize {
        (0..3).fold(parent, |prototype, _| self.object(name, Some(prototype)))
    }

    fn object(&self, constructor: &'static str, prototype: Option<usize>) -> usize {
        self.add(Cell {
            elements: None,
            constructor,
            prototype,
        })
    }

    fn add(&self, cell: Cell) -> usize {
        let mut cells = self.0.borrow_mut();
        cells.push(cell);
        cells.len() - 1
    }
}

impl Lists for Model {
    type Value = usize;
    type Failure = Error;

    fn elements(&self, value: usize) -> Result<Option<Vec<usize>>> {
        Ok(self.0.borrow()[value].elements.clone())
    }
}

impl Chains for Model {
    type Object = usize;
    type Failure = Error;

    fn prototype_of(&self, object: usize) -> Result<Option<usize>> {
        Ok(self.0.borrow()[object].prototype)
    }

    fn parent_of(&self, instance: usize) -> Result<Option<usize>> {
        let cells = self.0.borrow();
        let parent = (0..3).try_fold(instance, |object, _| cells[object].prototype);
        Ok(parent.filter(|&parent| cells[parent].constructor != "Mnemonica"))
    }

    fn constructor_name(&self, object: usize) -> Result<Name> {
        Ok(self.0.borrow()[object].constructor.into())
    }
}
