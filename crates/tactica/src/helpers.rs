//! The generic types that generated code leans on. Each is written out only if it is used.

/// None of these can fail to compile, whatever it is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Helper {
    Subtype,
    Keys,
    Without,
    Optional,
    Over,
}

impl Helper {
    pub const ALL: [Self; 5] = [
        Self::Subtype,
        Self::Keys,
        Self::Without,
        Self::Optional,
        Self::Over,
    ];

    pub fn name(self) -> &'static str {
        let declared = &self.code()["type ".len()..];
        declared.split('<').next().unwrap_or(declared)
    }

    /// The names that its code refers to.
    pub fn uses(self) -> &'static [&'static str] {
        match self {
            Self::Without => &["$Keys"],
            Self::Over => &["$Without"],
            _ => &[],
        }
    }

    pub fn code(self) -> &'static str {
        match self {
            Self::Subtype => {
                "type $Subtype<Args extends readonly unknown[], Result> = { new (...args: Args): Result; (...args: Args): Result };"
            }
            Self::Keys => {
                "type $Keys<T> = keyof { [K in keyof T as string extends K ? never : number extends K ? never : K]: 0 };"
            }
            // A mapped type loses private members and the meaning of `this`, so it is a last resort.
            Self::Without => {
                "type $Without<T, Keys> = [$Keys<T> & Keys] extends [never] ? T : { [K in keyof T as K extends Keys ? never : K]: T[K] };"
            }
            Self::Optional => {
                "type $Optional<T, Keys> = { [K in keyof T as K extends Keys ? K : never]?: T[K] };"
            }
            // A field that is not always assigned may still be the parent's.
            Self::Over => {
                "type $Over<Parent, Own> = { [K in keyof Parent as K extends keyof Own ? K : never]: Parent[K] | globalThis.Required<Own>[K & keyof Own] } & $Without<Own, $Keys<Parent>>;"
            }
        }
    }
}
