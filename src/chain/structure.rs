//! The shape of a chain: `parse` and `collectConstructors`.

use super::{Chains, MAX_PROTOTYPES};
use crate::error::Error;
use crate::name::Name;
use crate::registry::path::{MNEMONICA, MNEMOSYNE};

/// Checks that an object heads a step, given the constructor's name at the object and at each of
/// the two prototypes behind it, as far as it has them. A primitive has no names.
///
/// The three objects of a step share a constructor, so a change of name among them means that the
/// object is itself one of the prototypes.
pub fn parse(names: [Option<Name>; 3]) -> Result<(), Error> {
    let mut names = names.into_iter().flatten();
    let name = names.next().ok_or(Error::NothingToParse)?;
    match names.find(|other| *other != name) {
        Some(other) => Err(Error::NotTheInstance(name, other)),
        None => Ok(()),
    }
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
    fn parse_takes_an_instance_but_not_its_prototypes() {
        let (admin, user) = (Name::from("Admin"), Name::from("User"));
        let parsed = |names: [Option<&Name>; 3]| parse(names.map(Option::<&Name>::cloned));
        assert_eq!(parsed([Some(&admin); 3]), Ok(()));
        assert_eq!(parsed([Some(&user), Some(&user), None]), Ok(()));
        for second in [&admin, &user] {
            let refusal = Error::NotTheInstance(admin.clone(), user.clone());
            assert_eq!(
                parsed([Some(&admin), Some(second), Some(&user)]),
                Err(refusal)
            );
        }
        assert_eq!(parsed([None; 3]), Err(Error::NothingToParse));
    }

    #[test]
    fn constructors_are_collected_as_far_as_the_root() {
        let model = Model::default();
        let admin = model.instance("Admin", model.instance("User", model.base()));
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
        let deepest = grow(model.base(), MAX_DEPTH);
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
