//! Which steps of a chain give a field a value.

use std::collections::HashMap;

use crate::name::Name;

/// The names that one step has.
pub struct Names {
    /// The instance's own enumerable fields.
    pub fields: Vec<Name>,
    /// Whatever else would hide a parent's field: other own properties, and the type's members.
    pub others: Vec<Name>,
}

/// A field, and the positions of the steps that give it a value, the winner first.
pub type Origins = (Name, Vec<usize>);

/// Every field of a chain whose `steps` are listed nearest first.
///
/// A member of a type is not a field, but counts where it hides one: the first step listed is
/// then always the one whose value the instance shows.
pub fn explain(steps: &[Names]) -> Vec<Origins> {
    let mut fields: Vec<Origins> = Vec::new();
    let mut positions: HashMap<&Name, usize> = HashMap::new();
    let mut hiders: HashMap<&Name, Vec<usize>> = HashMap::new();
    for (step, names) in steps.iter().enumerate() {
        for name in &names.fields {
            let position = *positions.entry(name).or_insert_with(|| {
                fields.push((name.clone(), Vec::new()));
                fields.len() - 1
            });
            let origins = &mut fields[position].1;
            origins.extend(hiders.remove(name).unwrap_or_default());
            origins.push(step);
        }
        for name in &names.others {
            hiders.entry(name).or_default().push(step);
        }
    }
    for (_, origins) in &mut fields {
        origins.dedup();
    }
    fields
}

#[cfg(test)]
mod tests {
    use super::*;

    fn step(fields: &[&str], others: &[&str]) -> Names {
        let names = |texts: &[&str]| texts.iter().map(|&text| text.into()).collect();
        Names {
            fields: names(fields),
            others: names(others),
        }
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
