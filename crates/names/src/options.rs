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
}

impl Switch {
    /// Every switch, with the name that users write.
    pub const ALL: [(Self, &str); 6] = [
        (Self::StrictChain, "strictChain"),
        (Self::BlockErrors, "blockErrors"),
        (Self::SubmitStack, "submitStack"),
        (Self::AwaitReturn, "awaitReturn"),
        (Self::ExposeInstanceMethods, "exposeInstanceMethods"),
        (Self::IsolatePrototypes, "isolatePrototypes"),
    ];

    const fn bit(self) -> u8 {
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

impl Options {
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
        use Switch::{AwaitReturn, BlockErrors, ExposeInstanceMethods, StrictChain};
        Self(
            StrictChain.bit() | BlockErrors.bit() | AwaitReturn.bit() | ExposeInstanceMethods.bit(),
        )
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
                "isolatePrototypes"
            ]
        );
    }
}
