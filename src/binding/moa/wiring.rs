//! `$di` on its way into the registry and back.

use napi_derive::napi;

use crate::moa::{
    Entry, Injection, Instance, Lifestyle, Section, Sharing, Value, Wiring, WrittenEntry,
};
use crate::name::Name;

/// An enum that crosses the boundary as a string.
trait Word: Copy + PartialEq + 'static {
    /// Each variant with its string. An unknown string is read as the last variant.
    const WORDS: &[(Self, &str)];

    fn from_word(word: &str) -> Self {
        let known = Self::WORDS.iter().find(|(_, known)| *known == word);
        known.unwrap_or(&Self::WORDS[Self::WORDS.len() - 1]).0
    }

    fn word(self) -> String {
        let matching = Self::WORDS.iter().filter(|(value, _)| *value == self);
        matching.map(|&(_, word)| word).collect()
    }
}

impl Word for Section {
    const WORDS: &[(Self, &str)] = &[
        (Self::Ctor, "$ctor"),
        (Self::Proto, "$proto"),
        (Self::Prop, "$prop"),
    ];
}

impl Word for Instance {
    const WORDS: &[(Self, &str)] = &[
        (Self::Item, "item"),
        (Self::Ctor, "ctor"),
        (Self::Invalid, "invalid"),
    ];
}

impl Word for Lifestyle {
    const WORDS: &[(Self, &str)] = &[
        (Self::Transient, "transient"),
        (Self::Singleton, "singleton"),
        (Self::Invalid, "invalid"),
    ];
}

impl Word for Sharing {
    const WORDS: &[(Self, &str)] = &[
        (Self::Entry, "entry"),
        (Self::Type, "type"),
        (Self::None, "none"),
    ];
}

/// A value in `$di`: a string has `text`, an object with a `type` has `target`.
#[napi(object, object_to_js = false)]
pub struct MoaValue {
    #[napi(ts_type = "string")]
    pub text: Option<Name>,
    #[napi(ts_type = "string")]
    pub target: Option<Name>,
    pub instance: Option<String>,
    pub lifestyle: Option<String>,
}

impl From<MoaValue> for Value {
    fn from(value: MoaValue) -> Self {
        match (value.text, value.target) {
            (Some(text), _) => Self::Text(text),
            (None, Some(target)) => Self::Descriptor {
                target,
                instance: value.instance.as_deref().map(Word::from_word),
                lifestyle: value.lifestyle.as_deref().map(Word::from_word),
            },
            (None, None) => Self::Other,
        }
    }
}

/// An entry of `$di` as it was written. Equal property keys have equal numbers as `key`.
#[napi(object, object_to_js = false)]
pub struct MoaWrittenEntry {
    #[napi(ts_type = "'$ctor' | '$proto' | '$prop'")]
    pub section: Option<String>,
    pub key: u32,
    pub value: MoaValue,
}

impl From<MoaWrittenEntry> for WrittenEntry {
    fn from(entry: MoaWrittenEntry) -> Self {
        Self {
            section: entry.section.as_deref().map(Word::from_word),
            key: entry.key,
            value: entry.value.into(),
        }
    }
}

/// A normalised request for an instance or the constructor of a type.
#[napi(object)]
pub struct MoaInjection {
    #[napi(ts_type = "string")]
    pub target: Name,
    #[napi(ts_type = "'item' | 'ctor' | 'invalid'")]
    pub instance: String,
    #[napi(ts_type = "'transient' | 'singleton' | 'invalid'")]
    pub lifestyle: Option<String>,
    #[napi(ts_type = "'none' | 'entry' | 'type'")]
    pub sharing: String,
    pub may_be_data: bool,
}

impl From<&Injection> for MoaInjection {
    fn from(injection: &Injection) -> Self {
        Self {
            target: injection.target.clone(),
            instance: injection.instance.word(),
            lifestyle: injection.lifestyle.map(Word::word),
            sharing: injection.sharing.word(),
            may_be_data: injection.may_be_data,
        }
    }
}

impl From<MoaInjection> for Injection {
    fn from(injection: MoaInjection) -> Self {
        Self {
            target: injection.target,
            instance: Word::from_word(&injection.instance),
            lifestyle: injection.lifestyle.as_deref().map(Word::from_word),
            sharing: Word::from_word(&injection.sharing),
            may_be_data: injection.may_be_data,
        }
    }
}

/// A normalised entry, with the position of the written one. A literal has no `injection`.
#[napi(object, object_from_js = false)]
pub struct MoaEntry {
    pub written: u32,
    #[napi(ts_type = "'$ctor' | '$proto' | '$prop'")]
    pub section: String,
    pub injection: Option<MoaInjection>,
}

/// A normalised `$di`, with the entries in the order in which they are resolved.
#[napi(object, object_from_js = false)]
pub struct MoaWiring {
    pub current: MoaInjection,
    pub entries: Vec<MoaEntry>,
}

impl From<&Wiring> for MoaWiring {
    fn from(wiring: &Wiring) -> Self {
        let entry = |entry: &Entry| MoaEntry {
            written: entry.written as u32,
            section: entry.section.word(),
            injection: entry.injection.as_ref().map(Into::into),
        };
        Self {
            current: (&wiring.current).into(),
            entries: wiring.entries.iter().map(entry).collect(),
        }
    }
}
