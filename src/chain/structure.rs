//! The shape of a chain: `parse` and `collectConstructors`.

use super::{Chains, MAX_DEPTH};
use crate::error::Error;
use crate::name::Name;
use crate::registry::path::{MNEMONICA, MNEMOSYNE};

/// Three links a step, and room for the root's own chain. Only a Proxy can fake more.
const MAX_LINKS: usize = 4 * MAX_DEPTH;

/// Checks that `instance` heads a step, and gives the two prototypes behind it.
///
/// The three links of a step share a constructor, so a change of name among them means that
/// `instance` is itself one of the prototypes.
pub fn parse<C: Chains>(
    chains: &C,
    instance: Option<C::Object>,
) -> Result<[Option<C::Object>; 2], C::Failure> {
    let instance = instance.ok_or(Error::NothingToParse)?;
    let name = chains.constructor_name(instance)?;
    let mut links = [None; 2];
    let mut current = instance;
    for link in &mut links {
        let Some(prototype) = chains.prototype_of(current)? else {
            break;
        };
        let other = chains.constructor_name(prototype)?;
        if other != name {
            return Err(Error::NotTheInstance(name, other).into());
        }
        (*link, current) = (Some(prototype), prototype);
    }
    Ok(links)
}

/// The constructor's name at each prototype of `object`, as far as the root of its chain.
pub fn collect_constructors<C: Chains>(
    chains: &C,
    object: C::Object,
) -> Result<Vec<Name>, C::Failure> {
    let mut names = Vec::new();
    let mut current = object;
    while let Some(prototype) = chains.prototype_of(current)? {
        if names.len() == MAX_LINKS {
            return Err(Error::EndlessChain(MAX_LINKS).into());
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
    use crate::chain::model::Model;

    #[test]
    fn parse_takes_an_instance_but_not_its_prototypes() {
        let model = Model::default();
        let user = model.instance("User", &[], model.base());
        let admin = model.instance("Admin", &[], user);
        let [layer, link] = parse(&model, Some(admin)).unwrap().map(Option::unwrap);
        assert_eq!(model.prototype_of(link), Ok(Some(user)));
        for prototype in [layer, link] {
            let refusal = Error::NotTheInstance("Admin".into(), "User".into());
            assert_eq!(parse(&model, Some(prototype)), Err(refusal));
        }
        assert_eq!(parse(&model, None), Err(Error::NothingToParse));
    }

    #[test]
    fn constructors_are_collected_as_far_as_the_root() {
        let model = Model::default();
        let admin = model.instance("Admin", &[], model.instance("User", &[], model.base()));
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
        let grow = |from, steps| (0..steps).fold(from, |up, _| model.instance("Step", &[], up));
        let deepest = grow(model.base(), MAX_DEPTH);
        assert_eq!(
            collect_constructors(&model, deepest).unwrap().len(),
            3 * MAX_DEPTH + 1
        );
        let refusal = Err(Error::EndlessChain(MAX_LINKS));
        assert_eq!(
            collect_constructors(&model, grow(deepest, MAX_DEPTH)),
            refusal
        );
    }
}
