//! Which fields `extract` and `pick` copy.

use super::Values;
use crate::error::Error;

/// The keys that `extract` copies: each enumerable one once, from the nearest step that has it.
pub fn extract<V: Values>(values: &V, instance: V::Value) -> Result<V::Value, V::Failure> {
    require_object(values, instance)?;
    values.visible_keys(instance)
}

/// The keys that `pick` copies, given a `request` whose elements are keys or lists of keys.
pub fn pick<V: Values>(
    values: &V,
    instance: V::Value,
    request: V::Value,
) -> Result<V::Value, V::Failure> {
    require_object(values, instance)?;
    let parts = values.elements(request)?;
    // Making an array costs more than all the rest, so one that will do is handed back.
    let mut has_lists = false;
    for &part in &parts {
        has_lists |= values.is_list(part)?;
    }
    match parts[..] {
        _ if !has_lists => Ok(request),
        [only] => Ok(only),
        _ => flatten(values, &parts),
    }
}

fn flatten<V: Values>(values: &V, parts: &[V::Value]) -> Result<V::Value, V::Failure> {
    let mut keys = Vec::new();
    for &part in parts {
        if values.is_list(part)? {
            keys.extend(values.elements(part)?);
        } else {
            keys.push(part);
        }
    }
    values.list_of(&keys)
}

fn require_object<V: Values>(values: &V, value: V::Value) -> Result<(), V::Failure> {
    if values.is_object(value)? {
        Ok(())
    } else {
        Err(Error::NotAnObject.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chain::model::Model;

    #[test]
    fn extract_lists_the_nearest_keys_first() {
        let model = Model::default();
        let user = model.instance("User", &["mail", "role"], model.base());
        let admin = model.instance("Admin", &["role", "level"], user);
        assert_eq!(
            model.texts(extract(&model, admin).unwrap()),
            ["role", "level", "mail"]
        );
        assert_eq!(extract(&model, model.text("x")), Err(Error::NotAnObject));
    }

    #[test]
    fn pick_takes_keys_and_lists_of_keys() {
        let model = Model::default();
        let list = |elements: &[usize]| model.list_of(elements).unwrap();
        let [a, b, c] = ["a", "b", "c"].map(|key| model.text(key));
        for request in [
            list(&[a, b, c]),
            list(&[list(&[a, b, c])]),
            list(&[list(&[a, b]), c]),
        ] {
            assert_eq!(
                model.texts(pick(&model, model.base(), request).unwrap()),
                ["a", "b", "c"]
            );
        }
        assert_eq!(pick(&model, a, list(&[b])), Err(Error::NotAnObject));
    }
}
