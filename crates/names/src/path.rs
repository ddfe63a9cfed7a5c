//! Type names, and the paths that lead to them.

use crate::Name;

/// The name of the object at the root of every chain.
pub const MNEMONICA: &str = "Mnemonica";
/// The name of the library's own layer, below [`MNEMONICA`].
pub const MNEMOSYNE: &str = "Mnemosyne";

/// Names joined by `.`, `/` or `:`, with any white space around them.
#[derive(Clone, Copy)]
pub struct Path<'a>(&'a [u16]);

impl<'a> Path<'a> {
    /// Reads `text` as a path.
    pub fn new(text: &'a Name) -> Self {
        Self(text.units())
    }

    /// The names, outermost first. Doubled and leading separators mean nothing.
    pub fn segments(self) -> impl Iterator<Item = &'a [u16]> {
        self.0
            .split(|&unit| is_separator(unit))
            .map(trim)
            .filter(|segment| !segment.is_empty())
    }

    /// The path to the parent, and the last name, which is empty after a trailing separator.
    pub fn split_last(self) -> (Self, &'a [u16]) {
        let start = self.0.iter().rposition(|&unit| is_separator(unit));
        let (parent, last) = self.0.split_at(start.map_or(0, |separator| separator + 1));
        (Self(parent), trim(last))
    }

    /// Whether the path is empty, or stops after a separator where a name should follow.
    pub fn is_unfinished(self) -> bool {
        let (parent, last) = self.split_last();
        self.0.is_empty() || (last.is_empty() && parent.segments().next().is_some())
    }
}

/// Why a type cannot have a name. Programs match on these messages.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum NameError {
    /// A definition's name, or the last segment of its path, is empty.
    #[error("TypeName must not be empty")]
    Empty,
    /// A name starts with a lower-case letter.
    #[error("TypeName should start with Uppercase Letter")]
    LowerCase,
    /// The name is `Mnemonica` or `Mnemosyne`, which the root of every chain already uses.
    #[error("TypeName of reserved keyword")]
    Reserved,
    /// A function's name holds a path separator, so no path could reach the type.
    #[error("TypeName {0} must not contain '.', '/' or ':'")]
    Separator(Name),
}

/// Checks that a type may be called `name`.
pub fn check_name(name: &Name) -> Result<(), NameError> {
    let units = name.units();
    if units.is_empty() {
        return Err(NameError::Empty);
    }
    // Digits, signs and scripts without case are their own upper case, and so are allowed.
    if let Some(Ok(initial)) = name.chars().next()
        && !initial.to_uppercase().eq([initial])
    {
        return Err(NameError::LowerCase);
    }
    if name.is(MNEMONICA) || name.is(MNEMOSYNE) {
        return Err(NameError::Reserved);
    }
    if units.iter().any(|&unit| is_separator(unit)) {
        return Err(NameError::Separator(name.clone()));
    }
    Ok(())
}

/// `segment` without the white space inside it, if it has any.
pub fn without_spaces(segment: &[u16]) -> Option<Vec<u16>> {
    let kept = segment.iter().copied().filter(|&unit| !is_space(unit));
    segment
        .iter()
        .copied()
        .any(is_space)
        .then(|| kept.collect())
}

/// `Shelf` and `Book` for a segment that is spelled `Shelf[Book]`. The first may be empty.
pub fn split_subscript(segment: &[u16]) -> Option<(&[u16], &[u16])> {
    let open = segment.strip_suffix(&[b']'.into()])?;
    let start = open.iter().rposition(|&unit| unit == b'['.into())?;
    let name = trim(&open[start + 1..]);
    let is_word = char::decode_utf16(name.iter().copied())
        .all(|it| it.is_ok_and(|letter| letter.is_alphanumeric() || matches!(letter, '_' | '$')));
    (is_word && !name.is_empty()).then(|| (trim(&open[..start]), name))
}

/// `units` without white space at either end.
fn trim(units: &[u16]) -> &[u16] {
    let start = units.iter().take_while(|&&unit| is_space(unit)).count();
    let rest = &units[start..];
    let trailing = rest
        .iter()
        .rev()
        .take_while(|&&unit| is_space(unit))
        .count();
    &rest[..rest.len() - trailing]
}

fn is_separator(unit: u16) -> bool {
    matches!(u8::try_from(unit), Ok(b'.' | b'/' | b':'))
}

fn is_space(unit: u16) -> bool {
    char::from_u32(unit.into()).is_some_and(char::is_whitespace)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn segments(text: &Name) -> Vec<Name> {
        Path::new(text).segments().map(Name::from).collect()
    }

    #[test]
    fn refuses_names_by_cause() {
        let check = |name: &str| check_name(&name.into());
        assert_eq!(check(""), Err(NameError::Empty));
        assert_eq!(check("user"), Err(NameError::LowerCase));
        assert_eq!(check("ßeta"), Err(NameError::LowerCase));
        assert_eq!(check("Mnemosyne"), Err(NameError::Reserved));
        assert_eq!(check("A.B"), Err(NameError::Separator("A.B".into())));
        for name in ["User", "Éa", "漢", "_a", "$a", "1st", "A\0"] {
            assert_eq!(check(name), Ok(()), "{name}");
        }
    }

    #[test]
    fn knows_an_unfinished_path() {
        for (text, unfinished) in [("", true), ("A. ", true), (".A", false), (".", false)] {
            assert_eq!(
                Path::new(&text.into()).is_unfinished(),
                unfinished,
                "{text:?}"
            );
        }
    }

    proptest! {
        #[test]
        fn any_spelling_gives_the_same_names(
            parts in vec(("[ \t\n]{0,2}", "[A-ZЖ😀][a-z\0]{0,4}", "[ \t]{0,2}[./:]{1,2}"), 0..6),
        ) {
            let text: String = parts.iter().map(|(a, name, b)| format!("{a}{name}{b}")).collect();
            let names: Vec<Name> = parts.iter().map(|(_, name, _)| name.as_str().into()).collect();
            prop_assert_eq!(segments(&text.as_str().into()), names);
        }

        #[test]
        fn the_parent_and_the_last_name_make_up_the_path(
            units in vec(prop_oneof![Just(46_u16), Just(32), Just(0xd800), any::<u16>()], 0..24),
        ) {
            let text = Name::from(&units[..]);
            let (parent, last) = Path::new(&text).split_last();
            let last = Some(last).filter(|name| !name.is_empty());
            let joined: Vec<Name> = parent.segments().chain(last).map(Name::from).collect();
            prop_assert_eq!(joined, segments(&text));
        }
    }
}
