//! The shape of a chain: `parse`, `deepParse` and `collectConstructors`.

use super::{Chains, MAX_PROTOTYPES};
use crate::error::Error;
use crate::name::Name;
use crate::registry::path::{MNEMONICA, MNEMOSYNE};

/// The objects that make up one step.
#[derive(Debug, PartialEq, Eq)]
pub struct Step<Object> {
    /// The name of its type.
    pub name: Name,
    /// The instance, which has the step's own fields.
    pub instance: Object,
    /// The instance's prototype.
    pub layer: Option<Object>,
    /// The layer's prototype. The parent comes after it.
    pub link: Option<Object>,
    /// The object that has the type's members. `None` for a root parent, which has no type.
    pub members: Option<Object>,
}

/// Splits the last step of `instance` into its objects.
///
/// The three objects of a step share a constructor. If their names differ, the caller passed a
/// layer or a link in place of an instance. A root parent is not checked: any object may be its
/// prototype.
pub fn parse<C: Chains>(chains: &C, instance: C::Object) -> Result<Step<C::Object>, C::Failure> {
    let layer = chains.prototype_of(instance)?;
    let link = layer.map_or(Ok(None), |layer| chains.prototype_of(layer))?;
    let name = chains.constructor_name(instance)?;
    let members = layer.filter(|_| !name.is(MNEMONICA));
    if members.is_some() {
        for prototype in layer.into_iter().chain(link) {
            let other = chains.constructor_name(prototype)?;
            if other != name {
                return Err(Error::NotTheInstance(name, other).into());
            }
        }
    }
    Ok(Step {
        name,
        instance,
        layer,
        link,
        members,
    })
}

/// Takes apart every step of a chain, from `leaf` to the root.
pub fn deep_parse<C: Chains>(
    chains: &C,
    leaf: C::Object,
) -> Result<Vec<Step<C::Object>>, C::Failure> {
    let mut steps = Vec::new();
    let mut next = Some(leaf);
    while let Some(instance) = next {
        steps.push(parse(chains, instance)?);
        next = chains.parent_of(instance)?;
    }
    Ok(steps)
}

/// The constructor's name at each prototype of `object`, as far as the root of its chain.
pub fn collect_constructors<C: Chains>(
    chains: &C,
    object: C::Object,
) -> Result<Vec<Name>, C::Failure> {
    let mut names = Vec::new();
    let mut current = object;
    while let Some(prototype) = chains.prototype_of(current)? {
        if names.len() == MAX_PROTOTYPES {
            return Err(Error::EndlessChain(MAX_PROTOTYPES).into());
        }
        let name = chains.constructor_name(prototype)?;
        if name.is(MNEMONICA) {
            names.extend([name, MNEMOSYNE.into()]);
            break;
        }
        names.push(name);
        current = prototype;
    }
    Ok(names)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chain::MAX_DEPTH;
    use crate::chain::model::Model;

    #[test]
    fn parse_names_the_parts_of_a_step() {
        let model = Model::default();
        let user = model.instance("User", model.root_parent());
        let admin = model.instance("Admin", user);
        let step = parse(&model, admin).unwrap();
        let behind = |object| model.prototype_of(object).unwrap();
        assert_eq!((step.name, step.instance), ("Admin".into(), admin));
        assert_eq!([step.layer, step.members], [behind(admin); 2]);
        assert_eq!(step.link.and_then(behind), Some(user));
    }

    #[test]
    fn parse_takes_a_root_parent_but_not_the_prototypes_of_a_step() {
        let model = Model::default();
        let root_parent = model.root_parent();
        let admin = model.instance("Admin", model.instance("User", root_parent));
        let Step { layer, link, .. } = parse(&model, admin).unwrap();
        for prototype in [layer.unwrap(), link.unwrap()] {
            let refusal = Error::NotTheInstance("Admin".into(), "User".into());
            assert_eq!(parse(&model, prototype), Err(refusal));
        }
        assert_eq!(parse(&model, root_parent).unwrap().members, None);
        assert_eq!(parse(&model, model.key()).unwrap().layer, None);
    }

    #[test]
    fn deep_parse_goes_from_the_leaf_to_the_root() {
        let model = Model::default();
        let user = model.instance("User", model.root_parent());
        let admin = model.instance("Admin", user);
        let steps = deep_parse(&model, admin).unwrap();
        let instances: Vec<_> = steps.iter().map(|step| step.instance).collect();
        assert_eq!(instances, [admin, user]);
    }

    #[test]
    fn constructors_are_collected_as_far_as_the_root() {
        let model = Model::default();
        let admin = model.instance("Admin", model.instance("User", model.root_parent()));
        let expected = [
            "Admin",
            "Admin",
            "User",
            "User",
            "User",
            "Mnemonica",
            "Mnemosyne",
        ];
        assert_eq!(
            collect_constructors(&model, admin).unwrap(),
            expected.map(Name::from)
        );
    }

    #[test]
    fn the_deepest_chain_is_walked_and_a_longer_one_refused() {
        let model = Model::default();
        let grow = |from, steps| (0..steps).fold(from, |up, _| model.instance("Step", up));
        let deepest = grow(model.root_parent(), MAX_DEPTH);
        assert_eq!(
            collect_constructors(&model, deepest).unwrap().len(),
            3 * MAX_DEPTH + 1
        );
        let refusal = Err(Error::EndlessChain(MAX_PROTOTYPES));
        assert_eq!(
            collect_constructors(&model, grow(deepest, MAX_DEPTH)),
            refusal
        );
    }
}
