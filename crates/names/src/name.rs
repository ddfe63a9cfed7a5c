//! Text that came from JavaScript, kept exactly.

use std::borrow::Borrow;
use std::fmt::{self, Write};
use std::sync::Arc;

/// A JavaScript string as UTF-16 code units; cheap to clone.
///
/// A `String` cannot hold a lone surrogate, so it would make two different names equal.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(Arc<[u16]>);

impl Name {
    /// The UTF-16 code units.
    pub fn units(&self) -> &[u16] {
        &self.0
    }

    /// Whether this is the same text as `text`.
    pub fn is(&self, text: &str) -> bool {
        self.0.iter().copied().eq(text.encode_utf16())
    }

    /// The characters, with each lone surrogate as an `Err` that holds its code unit.
    pub fn chars(&self) -> impl Iterator<Item = Result<char, u16>> {
        char::decode_utf16(self.0.iter().copied())
            .map(|decoded| decoded.map_err(|lone| lone.unpaired_surrogate()))
    }
}

impl From<&[u16]> for Name {
    fn from(units: &[u16]) -> Self {
        Self(units.into())
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self(text.encode_utf16().collect())
    }
}

impl Borrow<[u16]> for Name {
    fn borrow(&self) -> &[u16] {
        &self.0
    }
}

/// For messages: a lone surrogate is spelled as its JavaScript escape.
impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|decoded| match decoded {
            Ok(character) => out.write_char(character),
            Err(unit) => write!(out, "\\u{unit:04x}"),
        })
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}", self.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lone_surrogates_stay_distinct_and_printable() {
        let (high, low) = (Name::from(&[0xd800][..]), Name::from(&[0xdc00][..]));
        assert_ne!(high, low);
        assert_eq!(high.to_string(), "\\ud800");
    }

    #[test]
    fn compares_with_rust_text() {
        assert!(Name::from("Тип\0😀").is("Тип\0😀"));
        assert!(!Name::from("Тип").is("Тип\0"));
    }
}
