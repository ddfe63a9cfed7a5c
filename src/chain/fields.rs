//! Which fields `extract` and `pick` copy.

use std::collections::HashSet;

use super::Lists;
use crate::name::Name;

/// An own property of one object in a chain.
pub struct Property {
    /// Its key.
    pub name: Name,
    /// Whether it is enumerable.
    pub is_listed: bool,
}

impl Property {
    /// Whether this property hides one of the same name farther up the chain.
    ///
    /// A non-enumerable property hides too, which is how a step drops an ancestor's field. The
    /// exception is the `constructor` that every step has, which says nothing about the data.
    pub fn hides(&self) -> bool {
        self.is_listed || !self.name.is("constructor")
    }
}

/// The positions of the fields that `extract` copies, given a chain's properties nearest first.
pub fn extract(properties: &[Property]) -> Vec<usize> {
    let mut seen = HashSet::with_capacity(properties.len());
    let nearest = properties
        .iter()
        .enumerate()
        .filter(|(_, property)| property.hides() && seen.insert(&property.name));
    nearest
        .filter(|(_, property)| property.is_listed)
        .map(|(position, _)| position)
        .collect()
}

/// Whether `extract` copies every enumerable key of a chain that has this many `objects`.
///
/// A field is left out only if a nearer object hides it, and a single object has none nearer.
pub fn takes_every_key(objects: usize) -> bool {
    objects <= 1
}

/// The keys that `pick` copies, given a `request` whose elements are keys or lists of keys.
pub fn pick<L: Lists>(lists: &L, request: &[L::Value]) -> Result<Vec<L::Value>, L::Failure> {
    let mut keys = Vec::with_capacity(request.len());
    for &part in request {
        match lists.elements(part)? {
            Some(elements) => keys.extend(elements),
            None => keys.push(part),
        }
    }
    Ok(keys)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chain::model::Model;

    #[test]
    fn the_nearest_property_wins_and_a_hidden_one_hides() {
        let chain = [
            ("role", true),
            ("secret", false),
            ("mail", true),
            ("role", true),
            ("secret", true),
            ("mail", false),
            ("constructor", false),
            ("constructor", true),
        ];
        let properties = chain.map(|(name, is_listed)| Property {
            name: name.into(),
            is_listed,
        });
        assert_eq!(extract(&properties), [0, 2, 7]);
    }

    #[test]
    fn every_listed_key_is_taken_from_one_object_but_not_from_two() {
        let own = [("mail", true), ("secret", false), ("constructor", true)];
        for objects in [1, 2] {
            let chain = own.repeat(objects).into_iter();
            let properties: Vec<_> = chain
                .map(|(name, is_listed)| Property {
                    name: name.into(),
                    is_listed,
                })
                .collect();
            let listed = properties.iter().filter(|it| it.is_listed).count();
            assert_eq!(
                takes_every_key(objects),
                extract(&properties).len() == listed
            );
        }
    }

    #[test]
    fn pick_takes_keys_and_lists_of_keys() {
        let model = Model::default();
        let [a, b, c] = [(); 3].map(|()| model.key());
        for request in [
            vec![a, b, c],
            vec![model.list(&[a, b, c])],
            vec![model.list(&[a, b]), c],
        ] {
            assert_eq!(pick(&model, &request), Ok(vec![a, b, c]));
        }
    }
}
