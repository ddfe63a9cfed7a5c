//! A JSON tree that borrows its texts from the line. `serde_json::Value` would copy each of them.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::error::Unreadable;

pub type Member<'a> = (Cow<'a, str>, Json<'a>);

#[derive(Debug, PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    Text(Cow<'a, str>),
    List(Vec<Json<'a>>),
    Object(Vec<Member<'a>>),
}

impl<'a> Json<'a> {
    pub fn get(&self, key: &str) -> Option<&Self> {
        let mut members = self.members()?.iter();
        members.find(|(name, _)| name == key).map(|found| &found.1)
    }

    pub fn members(&self) -> Option<&[Member<'a>]> {
        match self {
            Self::Object(members) => Some(members),
            _ => None,
        }
    }

    pub fn items(&self) -> Option<&[Self]> {
        match self {
            Self::List(items) => Some(items),
            _ => None,
        }
    }

    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn index(&self) -> Option<usize> {
        match *self {
            Self::Number(number) if number >= 0.0 && number.fract() == 0.0 => Some(number as usize),
            _ => None,
        }
    }
}

/// Parses `bytes`. If they have to be mended first, the tree borrows from `spare` instead.
pub fn parse<'a>(bytes: &'a [u8], spare: &'a mut String) -> Result<Json<'a>, Unreadable> {
    let text = str::from_utf8(bytes).map_err(|error| match error.error_len() {
        Some(_) => Unreadable::NotUtf8(error.valid_up_to() + 1),
        None => Unreadable::CutShort,
    })?;
    let error = match serde_json::from_str(text) {
        Ok(json) => return Ok(json),
        Err(error) => error,
    };
    *spare = with_lone_surrogates_spelled_out(text);
    if spare.len() == text.len() {
        return Err(explain(&error, text));
    }
    serde_json::from_str(spare).map_err(|error| explain(&error, text))
}

fn explain(error: &serde_json::Error, text: &str) -> Unreadable {
    let has_columns = || text.contains([',', ';', '\t']) && !text.contains('{');
    if error.is_eof() {
        Unreadable::CutShort
    } else if error.to_string().starts_with("recursion limit") {
        Unreadable::TooDeep
    } else if has_columns() && !text.contains(char::REPLACEMENT_CHARACTER) {
        Unreadable::Csv
    } else {
        let earlier_lines = text.split_inclusive('\n').take(error.line() - 1);
        Unreadable::NotJson(earlier_lines.map(str::len).sum::<usize>() + error.column())
    }
}

/// Formats 1 and 2 may have a lone surrogate, which no Rust string can hold. Doubling its
/// backslash keeps it as the six characters of its escape.
fn with_lone_surrogates_spelled_out(json: &str) -> String {
    let mut mended = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let length = match (escaped_unit(rest), rest.get(6..).and_then(escaped_unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
            (Some(0xD800..=0xDFFF), _) => {
                mended.push('\\');
                6
            }
            _ if rest.starts_with("\\\\") => 2,
            _ => 1,
        };
        mended.push_str(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}

/// The code unit of the `\uXXXX` with which `text` starts.
pub fn escaped_unit(text: &str) -> Option<u16> {
    u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok()
}

impl<'a> Deserialize<'a> for Json<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyJson)
    }
}

struct AnyJson;

impl<'a> Visitor<'a> for AnyJson {
    type Value = Json<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("JSON")
    }

    fn visit_unit<E: Error>(self) -> Result<Json<'a>, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<Json<'a>, E> {
        Ok(Json::Bool(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Json<'a>, E> {
        Ok(Json::Number(value as f64))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Json<'a>, E> {
        Ok(Json::Number(value as f64))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Json<'a>, E> {
        Ok(Json::Number(value))
    }

    fn visit_borrowed_str<E: Error>(self, text: &'a str) -> Result<Json<'a>, E> {
        Ok(Json::Text(text.into()))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Json<'a>, E> {
        Ok(Json::Text(text.to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Json<'a>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element()? {
            items.push(item);
        }
        Ok(Json::List(items))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Json<'a>, A::Error> {
        let mut members = Vec::new();
        while let Some((Json::Text(name), value)) = object.next_entry()? {
            members.push((name, value));
        }
        Ok(Json::Object(members))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::MAX_DEPTH;

    fn refusal_of(text: &str) -> Option<Unreadable> {
        parse(text.as_bytes(), &mut String::new()).err()
    }

    #[test]
    fn the_stated_depth_is_the_real_one() {
        let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
        assert_eq!(refusal_of(&nested(MAX_DEPTH)), None);
        assert_eq!(
            refusal_of(&nested(MAX_DEPTH + 1)),
            Some(Unreadable::TooDeep)
        );
    }

    #[test]
    fn only_a_lone_surrogate_is_spelled_out() {
        let mut spare = String::new();
        let json = parse(br#""\ud83d\ude00 \ud800 \\ud800 \udc00\n""#, &mut spare).unwrap();
        assert_eq!(json.text(), Some("😀 \\ud800 \\ud800 \\udc00\n"));
    }
}
