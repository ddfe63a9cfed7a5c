//! The generic types that generated code leans on. Each is written out only if it is used.

/// None of these can fail to compile: what does not fit gives `unknown`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Helper {
    Subtype,
    Keys,
    Without,
    Get,
    Returned,
    Constructed,
    Element,
    Sum,
}

impl Helper {
    pub const ALL: [Self; 8] = [
        Self::Subtype,
        Self::Keys,
        Self::Without,
        Self::Get,
        Self::Returned,
        Self::Constructed,
        Self::Element,
        Self::Sum,
    ];

    pub fn name(self) -> &'static str {
        let declared = &self.code()["type ".len()..];
        declared.split('<').next().unwrap_or(declared)
    }

    /// The names that its code refers to.
    pub fn uses(self) -> &'static [&'static str] {
        match self {
            Self::Without => &["$Keys"],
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
            Self::Get => {
                "type $Get<T, Key> = Key extends keyof (T & {}) ? (T & {})[Key] : unknown;"
            }
            Self::Returned => {
                "type $Returned<T> = [T & {}] extends [(...args: any) => infer Result] ? Result : unknown;"
            }
            Self::Constructed => {
                "type $Constructed<T> = T extends abstract new (...args: any) => infer Result ? Result : unknown;"
            }
            Self::Element => {
                "type $Element<T> = T extends globalThis.Iterable<infer Element> ? Element : unknown;"
            }
            Self::Sum => {
                "type $Sum<A, B> = [A | B] extends [number] ? number : [A] extends [string] ? string : [B] extends [string] ? string : unknown;"
            }
        }
    }
}
