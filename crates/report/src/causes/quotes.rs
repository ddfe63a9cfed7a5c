//! Where a message quotes the row that failed.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::VecDeque;
use std::fmt::Write;
use std::ops::Range;

use crate::rows::json::Json;
use crate::rows::leaves::{Leaf, MAX_LEAF_BYTES, MAX_LEAVES};
use crate::rows::value::{Value, path_to, tag_of, text_of_number};

/// A value is looked for only if it starts within so many bytes of a message.
const SEARCHED_BYTES: usize = 2000;

/// The most places at which one value is found in one message.
const MAX_QUOTES: usize = 8;

/// The field name under which the row's key is listed, if no field has that value.
const KEY: &str = "key";

/// The texts, numbers and dates of a row, also those inside its arrays.
#[derive(Default)]
pub struct Scalars<'a>(Vec<Scalar<'a>>);

pub struct Scalar<'a> {
    /// Such as `user.name` or `lines[].sku`.
    pub field: Cow<'a, str>,
    /// As a template literal would have it.
    pub text: Cow<'a, str>,
    /// The value, and the step that put it there. The row's key has neither.
    pub origin: Option<(Value<'a>, &'a str)>,
}

pub struct Quote<'a> {
    pub span: Range<usize>,
    pub scalar: &'a Scalar<'a>,
}

impl<'a> Scalars<'a> {
    pub fn of(leaves: &'a [Leaf<'a>], key: Option<&'a str>) -> Self {
        let mut scalars = Vec::with_capacity(leaves.len() + 1);
        let leaves = leaves
            .iter()
            .map(|leaf| (Cow::from(&leaf.path), leaf.value, leaf.set_by));
        let mut waiting: VecDeque<_> = leaves.collect();
        let mut room = MAX_LEAVES;
        while let Some((field, value, set_by)) = waiting.pop_front() {
            let before = waiting.len();
            if let Some(text) = text_of(value) {
                let origin = Some((value, set_by));
                scalars.push(Scalar {
                    field,
                    text,
                    origin,
                });
            } else if field.len() > MAX_LEAF_BYTES {
                continue;
            } else if let Some(items) = value.items() {
                waiting.extend(
                    items
                        .take(room)
                        .map(|item| (format!("{field}[]").into(), item, set_by)),
                );
            } else if let Some(members) = value.members() {
                waiting.extend(
                    members
                        .take(room)
                        .map(|(key, member)| (path_to(&field, &key).into(), member, set_by)),
                );
            }
            room -= waiting.len() - before;
        }
        scalars.extend(key.map(|key| Scalar {
            field: KEY.into(),
            text: key.into(),
            origin: None,
        }));
        Self(scalars)
    }

    /// The places where `message` quotes a value, from left to right. At one place, longest first.
    pub fn quoted_in(&'a self, message: &str) -> Vec<Quote<'a>> {
        let mut quotes = Vec::new();
        let searched = &message[..message.ceil_char_boundary(SEARCHED_BYTES)];
        let (has_escapes, has_percents) = (searched.contains('\\'), searched.contains('%'));
        for scalar in &self.0 {
            let mut look_for = |form: &str| {
                quotes.extend(spans_of(form, message).map(|span| Quote { span, scalar }));
            };
            let text = &*scalar.text;
            look_for(text);
            if has_escapes && text.len() <= SEARCHED_BYTES {
                let json = serde_json::Value::from(text).to_string();
                if json.len() > text.len() + 2 {
                    look_for(&json[1..json.len() - 1]);
                }
            }
            if has_percents && text.len() <= SEARCHED_BYTES {
                let encoded = as_in_url(text);
                if encoded.len() > text.len() {
                    look_for(&encoded);
                }
            }
        }
        quotes.sort_by_key(|quote| (quote.span.start, Reverse(quote.span.end)));
        quotes
    }
}

fn text_of(value: Value) -> Option<Cow<str>> {
    match value.json {
        Json::Null => Some("null".into()),
        Json::Bool(flag) => Some(if *flag { "true" } else { "false" }.into()),
        Json::Number(number) => Some(text_of_number(*number).into()),
        Json::Text(text) => Some(Cow::from(&**text)),
        Json::List(_) => None,
        Json::Object(_) => match tag_of(value.json)? {
            "undefined" => Some("undefined".into()),
            "text" => value.text(),
            "number" | "bigint" | "Date" | "URL" | "codec" => {
                value.values.text(value.json.get("value")?)
            }
            _ => None,
        },
    }
}

/// Where `value` occurs other than inside a longer word. A value with no letter or digit, such as
/// `-`, counts only between quotes.
fn spans_of<'t>(value: &'t str, message: &'t str) -> impl Iterator<Item = Range<usize>> + 't {
    // Chinese and Japanese, from U+2E80 up, put no space between words.
    let is_in_word = |character: char| character.is_alphanumeric() && character < '\u{2e80}';
    let stands_alone = move |span: &Range<usize>| {
        let (before, after) = (&message[..span.start], &message[span.end..]);
        if !value.contains(char::is_alphanumeric) {
            return ['"', '\'', '`']
                .iter()
                .any(|&mark| before.ends_with(mark) && after.starts_with(mark));
        }
        !(before.ends_with(is_in_word) && value.starts_with(is_in_word)
            || after.starts_with(is_in_word) && value.ends_with(is_in_word))
    };
    let searched = &message[..message.ceil_char_boundary(SEARCHED_BYTES + value.len())];
    // Most values are not there, and `contains` finds that out much sooner.
    let places = searched
        .contains(value)
        .then(|| searched.match_indices(value));
    let spans = places
        .into_iter()
        .flatten()
        .map(|(at, _)| at..at + value.len());
    spans.filter(stands_alone).take(MAX_QUOTES)
}

/// As `encodeURIComponent` writes it.
fn as_in_url(text: &str) -> String {
    let mut encoded = String::new();
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_.!~*'()".contains(&byte) {
            encoded.push(byte.into());
        } else {
            let _ = write!(encoded, "%{byte:02X}");
        }
    }
    encoded
}
