//! Which steps of a chain give a field a value.

use std::collections::HashMap;

use crate::chain::fields::Property;
use crate::name::Name;

/// A field, and the positions of the steps that set or delete it, the winner first.
pub type Origins = (Name, Vec<usize>);

/// Every field of a chain, given the properties of each step, nearest step first. A field that a
/// flat step deleted counts as a listed property of that step.
///
/// A non-enumerable property, such as a type's method, is not a field. Its step is still listed if
/// it hides a field, so that the first step listed always has the value that the instance shows.
pub fn explain(steps: &[Vec<Property>]) -> Vec<Origins> {
    let mut fields = Vec::new();
    // For each name: the steps that have it, and how many of them to report. The report ends at the
    // farthest step where the name is enumerable.
    let mut holders: HashMap<&Name, (Vec<usize>, usize)> = HashMap::new();
    for (step, properties) in steps.iter().enumerate() {
        for property in properties.iter().filter(|property| property.hides()) {
            let (origins, reach) = holders.entry(&property.name).or_default();
            if origins.last() != Some(&step) {
                origins.push(step);
            }
            if property.is_listed && std::mem::replace(reach, origins.len()) == 0 {
                fields.push(&property.name);
            }
        }
    }
    let origins_of = |name: &Name| {
        let (origins, reach) = &holders[name];
        (name.clone(), origins[..*reach].to_vec())
    };
    fields.into_iter().map(origins_of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn step(fields: &[&str], others: &[&str]) -> Vec<Property> {
        let property = |name: &str, is_listed| Property {
            name: name.into(),
            is_listed,
        };
        let fields = fields.iter().map(|name| property(name, true));
        fields
            .chain(others.iter().map(|name| property(name, false)))
            .collect()
    }

    #[test]
    fn the_nearest_step_comes_first() {
        let steps = [
            step(&["mail"], &[]),
            step(&["role"], &[]),
            step(&["id", "mail"], &[]),
        ];
        let expected = [("mail", vec![0, 2]), ("role", vec![1]), ("id", vec![2])];
        assert_eq!(
            explain(&steps),
            expected.map(|(name, origins)| (name.into(), origins))
        );
    }

    #[test]
    fn the_constructor_of_a_step_hides_no_field() {
        let steps = [step(&[], &["constructor"]), step(&["constructor"], &[])];
        assert_eq!(explain(&steps), [("constructor".into(), vec![1])]);
    }

    #[test]
    fn a_member_counts_only_where_it_hides_a_field() {
        let steps = [
            step(&[], &["mail", "mail", "greet"]),
            step(&["mail"], &["mail"]),
            step(&["mail"], &[]),
            step(&[], &["mail"]),
        ];
        assert_eq!(explain(&steps), [("mail".into(), vec![0, 1, 2])]);
    }
}
