//! What `merge` and `fork` build: the source's type again, on a parent, from some arguments.

use crate::error::{Error, Result};
use crate::registry::{Misfit, NodeId, ParentType, Registry};

/// The instance that is to be made again.
#[derive(Debug, Clone)]
pub struct Source {
    /// Its type.
    pub node: NodeId,
    /// The type of the step that it stands on.
    pub parent: ParentType,
    /// Whether it remembers the arguments that made it.
    pub has_arguments: bool,
}

/// The object on which the source is to be rebuilt.
#[derive(Debug, Clone)]
pub enum Target {
    /// Not an object.
    Primitive,
    /// The source itself. The result is then a sibling of the source.
    Source,
    /// Another instance, or an object that no type made.
    Other(ParentType),
}

/// The parent of the new instance.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parent {
    /// The source's own parent.
    OfSource,
    /// The target.
    Target,
}

/// Where the arguments of the new instance come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arguments {
    /// The caller's.
    Given,
    /// Those that made the source.
    Remembered,
}

/// What a merge or a fork will construct.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Plan {
    /// The type to construct.
    pub node: NodeId,
    /// What to construct it on.
    pub parent: Parent,
    /// What to construct it from.
    pub arguments: Arguments,
    /// Why `strictChain` fails the step. Its handler and hooks still run, as for any other step.
    pub misfit: Option<Misfit>,
}

/// Plans how to rebuild `source` on `target`. The source's type is in `registry`, and `has_given`
/// says whether the caller passed arguments.
pub fn plan(registry: &Registry, source: Source, target: Target, has_given: bool) -> Result<Plan> {
    let (parent, parent_type) = match target {
        Target::Primitive => return Err(Error::MergeOperand("B")),
        Target::Source => (Parent::OfSource, source.parent),
        Target::Other(parent_type) => (Parent::Target, parent_type),
    };
    let node = source.node;
    let arguments = match (has_given, source.has_arguments) {
        (true, _) => Arguments::Given,
        (false, true) => Arguments::Remembered,
        (false, false) => return Err(Error::ArgumentsNotSaved(registry.name(node).clone())),
    };
    Ok(Plan {
        node,
        parent,
        arguments,
        misfit: registry.misfit(node, &parent_type),
    })
}

/// The error for a merge whose source is not an instance.
pub fn refusal(is_source_an_object: bool, target: &Target) -> Error {
    match (is_source_an_object, target) {
        (false, _) => Error::MergeOperand("A"),
        (true, Target::Primitive) => Error::MergeOperand("B"),
        (true, _) => Error::NotForkable,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::registry::ROOT;
    use crate::registry::options::{Options, Overrides, Switch};

    /// A registry with `Order` and `Order.Paid`, and an instance of `Paid` on an `Order`.
    fn shop() -> (Registry, Source) {
        let mut registry = Registry::new(Options::default());
        let mut define = |parent, name: &str| {
            let node = registry.define(parent, name.into(), Overrides::default());
            node.unwrap()
        };
        let order = define(ROOT, "Order");
        let paid = Source {
            node: define(order, "Paid"),
            parent: ParentType::Own(order),
            has_arguments: true,
        };
        (registry, paid)
    }

    #[test]
    fn a_fork_stays_on_its_parent_and_keeps_its_arguments() {
        let (registry, paid) = shop();
        let expected = Plan {
            node: paid.node,
            parent: Parent::OfSource,
            arguments: Arguments::Remembered,
            misfit: None,
        };
        assert_eq!(plan(&registry, paid, Target::Source, false), Ok(expected));
    }

    #[test]
    fn strict_chain_judges_the_parent_that_the_plan_chose() {
        let (mut registry, paid) = shop();
        let misfit = |registry: &Registry, parent_type| {
            let plan = plan(registry, paid.clone(), Target::Other(parent_type), true).unwrap();
            assert_eq!(plan.parent, Parent::Target);
            assert_eq!(plan.arguments, Arguments::Given);
            plan.misfit.map(|misfit| misfit.to_string())
        };
        assert_eq!(misfit(&registry, paid.parent.clone()), None);
        for (parent_type, actual) in [
            (ParentType::None, "Mnemonica"),
            (ParentType::Own(paid.node), "Paid"),
            (ParentType::Other("Order".into()), "another Order"),
        ] {
            let expected = format!("should inherit from Order but made on {actual}");
            assert_eq!(misfit(&registry, parent_type), Some(expected));
        }
        let off = Switch::StrictChain.bit();
        registry.configure(paid.node, Overrides { on: 0, off });
        assert_eq!(misfit(&registry, ParentType::None), None);
    }

    #[test]
    fn what_cannot_be_made_is_refused() {
        let (registry, mut paid) = shop();
        paid.has_arguments = false;
        assert_eq!(
            plan(&registry, paid.clone(), Target::Source, false),
            Err(Error::ArgumentsNotSaved("Paid".into()))
        );
        assert_eq!(
            plan(&registry, paid, Target::Primitive, true),
            Err(Error::MergeOperand("B"))
        );
        assert_eq!(refusal(false, &Target::Primitive), Error::MergeOperand("A"));
        assert_eq!(refusal(true, &Target::Primitive), Error::MergeOperand("B"));
        assert_eq!(refusal(true, &Target::Source), Error::NotForkable);
    }
}
