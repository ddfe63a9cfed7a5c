//! Options, and how they pass from a namespace to a collection to a type.

/// The switches that shape a construction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Options(u8);

/// One of the [`Options`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Switch {
    /// A subtype may be built only on an instance of its parent type.
    StrictChain,
    /// Failures become errored instances, and nothing is built on an error.
    BlockErrors,
    /// Each instance keeps the stack of its creation.
    SubmitStack,
    /// An async handler must return its instance.
    AwaitReturn,
    /// The TypeScript type of an instance shows the library's methods.
    ExposeInstanceMethods,
    /// Each instance has prototype layers of its own.
    IsolatePrototypes,
    /// Instances have the library's methods.
    InstanceMethods,
    /// A step copies its parent's fields, and does not inherit them.
    Flat,
}

impl Switch {
    /// Every switch, with the name that users write.
    pub const ALL: [(Self, &str); 8] = [
        (Self::StrictChain, "strictChain"),
        (Self::BlockErrors, "blockErrors"),
        (Self::SubmitStack, "submitStack"),
        (Self::AwaitReturn, "awaitReturn"),
        (Self::ExposeInstanceMethods, "exposeInstanceMethods"),
        (Self::IsolatePrototypes, "isolatePrototypes"),
        (Self::InstanceMethods, "instanceMethods"),
        (Self::Flat, "flat"),
    ];

    /// These two decide what kind of object an instance is, so only a collection can set them.
    const OF_COLLECTIONS: u8 = Self::InstanceMethods.bit() | Self::Flat.bit();

    /// The switches that a single type may set. Any other key of a type's config becomes a member.
    pub fn of_types() -> impl Iterator<Item = (Self, &'static str)> {
        let all = Self::ALL.into_iter();
        all.filter(|(switch, _)| switch.bit() & Self::OF_COLLECTIONS == 0)
    }

    /// Its bit in [`Options`] and [`Overrides`].
    pub const fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// The switches that a user has set; the rest are inherited.
#[derive(Debug, Clone, Copy, Default)]
pub struct Overrides {
    /// A bit for each switch to turn on, in the order of [`Switch::ALL`].
    pub on: u8,
    /// A bit for each switch to turn off.
    pub off: u8,
}

impl Overrides {
    /// These overrides, without the switches that only a collection can set.
    #[must_use]
    pub fn for_type(self) -> Self {
        Self {
            on: self.on & !Switch::OF_COLLECTIONS,
            off: self.off & !Switch::OF_COLLECTIONS,
        }
    }
}

impl Options {
    /// Whether `switch` is on.
    pub fn has(self, switch: Switch) -> bool {
        self.0 & switch.bit() != 0
    }

    /// A bit for each switch that is on, in the order of [`Switch::ALL`].
    pub fn bits(self) -> u8 {
        self.0
    }

    /// These options with `overrides` laid over them.
    #[must_use]
    pub fn with(self, overrides: Overrides) -> Self {
        Self((self.0 | overrides.on) & !overrides.off)
    }
}

impl Default for Options {
    fn default() -> Self {
        let on = [
            Switch::StrictChain,
            Switch::BlockErrors,
            Switch::AwaitReturn,
            Switch::ExposeInstanceMethods,
            Switch::InstanceMethods,
        ];
        Self(on.into_iter().map(Switch::bit).sum())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names_on(options: Options) -> Vec<&'static str> {
        let on = |index: usize| options.bits() & (1 << index) != 0;
        let named = Switch::ALL.iter().enumerate();
        named
            .filter(|&(index, _)| on(index))
            .map(|(_, &(_, name))| name)
            .collect()
    }

    #[test]
    fn overrides_change_only_what_they_name() {
        let overrides = Overrides {
            on: Switch::IsolatePrototypes.bit(),
            off: Switch::StrictChain.bit() | Switch::SubmitStack.bit(),
        };
        assert_eq!(
            names_on(Options::default().with(overrides)),
            [
                "blockErrors",
                "awaitReturn",
                "exposeInstanceMethods",
                "isolatePrototypes",
                "instanceMethods"
            ]
        );
    }

    #[test]
    fn a_type_cannot_change_the_kind_of_its_instances() {
        let overrides = Overrides {
            on: Switch::Flat.bit(),
            off: Switch::InstanceMethods.bit(),
        };
        let options = Options::default();
        assert_ne!(options.with(overrides), options);
        assert_eq!(options.with(overrides.for_type()), options);
    }
}
