//! What a step threw: its words, its status and code, and the chain of its causes.

use std::borrow::Cow;

use crate::causes::pattern::{OnQuote, Pattern};
use crate::causes::quotes::Scalars;
use crate::rows::json::Json;
use crate::rows::value::{Value, Values, clip};

const MAX_NAME_BYTES: usize = 100;
const MAX_THROWN_BYTES: usize = 2000;
const MAX_CHAIN: usize = 20;

/// Where validators list their complaints: zod and Valibot, Joi, Yup, and Ajv.
const LISTS_OF_ISSUES: [&str; 4] = ["issues", "details", "inner", "errors"];

/// A number after one of these words is an HTTP status, if it is in range.
const BEFORE_A_STATUS: [&str; 5] = ["http", "status", "statuscode", "response", "responded"];
/// Words that may come between those and the number: `HTTP/1.1 404`, `responded with 404`.
const NEAR_A_STATUS: [&str; 6] = ["", "1.1", "2", "code", "error", "with"];

/// What was thrown, its `cause`, that one's, and so on. It is never empty.
pub struct Chain<'a>(Vec<Cause<'a>>);

pub struct Cause<'a> {
    pub error: Value<'a>,
    pub name: String,
    wording: Wording<'a>,
}

enum Wording<'a> {
    Message(Cow<'a, str>),
    Issues(Vec<Issue<'a>>),
}

struct Issue<'a> {
    path: Vec<Cow<'a, str>>,
    complaint: Cow<'a, str>,
}

impl<'a> Chain<'a> {
    pub fn of(thrown: Value<'a>) -> Self {
        let mut chain = vec![Cause::of(thrown)];
        while let Some(next) = chain.last().and_then(Cause::cause) {
            let is_circle = chain
                .iter()
                .any(|met| std::ptr::eq(met.error.json, next.json));
            if is_circle || chain.len() == MAX_CHAIN {
                break;
            }
            chain.push(Cause::of(next));
        }
        Self(chain)
    }

    pub fn outermost(&self) -> &Cause<'a> {
        &self.0[0]
    }

    /// All but the outermost.
    pub fn causes(&self) -> &[Cause<'a>] {
        &self.0[1..]
    }

    pub fn status(&self) -> Option<u16> {
        let chain = || self.0.iter().rev();
        chain()
            .find_map(Cause::stated_status)
            .or_else(|| chain().find_map(Cause::status_in_message))
    }

    pub fn code(&self) -> Option<String> {
        self.0.iter().rev().find_map(Cause::code)
    }

    /// The constraint or column that a database error names. It is read from the properties,
    /// because in a message `line1` and `line2` would be taken for ids and grouped together.
    pub fn subject(&self) -> Option<String> {
        let innermost = self.0.last()?.error;
        let named = ["constraint", "column"]
            .iter()
            .find_map(|key| innermost.property(key)?.text());
        named.map(|name| clip(&name, MAX_NAME_BYTES).into_owned())
    }
}

impl<'a> Cause<'a> {
    pub fn of(thrown: Value<'a>) -> Self {
        let (values, error) = (thrown.values, thrown.json);
        let name = values.error_name(error).unwrap_or("Thrown".into());
        let issues = LISTS_OF_ISSUES.iter().find_map(|key| {
            let list = values.property(error, key)?.items()?;
            let issues: Vec<_> =
                (list.iter().map(|issue| Issue::of(values, issue))).collect::<Option<_>>()?;
            (!issues.is_empty()).then_some(Wording::Issues(issues))
        });
        Self {
            error: thrown,
            name: clip(&name, MAX_NAME_BYTES).into_owned(),
            wording: issues.unwrap_or_else(|| Wording::Message(message_of(values, error))),
        }
    }

    /// The whole message, as it is shown for a single row.
    pub fn message(&self) -> String {
        let issues = match &self.wording {
            Wording::Message(message) => return message.to_string(),
            Wording::Issues(issues) => issues,
        };
        let sentences = issues.iter().map(|Issue { path, complaint }| {
            let colon = if path.is_empty() { "" } else { ": " };
            format!("{}{colon}{complaint}", path.join("."))
        });
        sentences.collect::<Vec<_>>().join("; ")
    }

    pub fn pattern<'r>(&self, row: &'r Scalars<'r>, on_quote: &mut OnQuote<'_, 'r>) -> Pattern {
        let mut pattern = Pattern::default();
        match &self.wording {
            Wording::Message(message) => pattern.push_message(message, row, on_quote),
            Wording::Issues(issues) => {
                for issue in issues {
                    pattern.push_once("; ", &issue.pattern(row, on_quote));
                }
            }
        }
        pattern
    }

    pub fn status(&self) -> Option<u16> {
        self.stated_status().or_else(|| self.status_in_message())
    }

    pub fn code(&self) -> Option<String> {
        let holders = [Some(self.error), self.error.property("cause")];
        let code = holders.into_iter().flatten().find_map(|holder| {
            let code = holder.property("code")?;
            let number = || {
                matches!(code.json, Json::Number(_)).then(|| code.show(MAX_NAME_BYTES).text.into())
            };
            code.text().or_else(number)
        })?;
        Some(clip(&code, MAX_NAME_BYTES).into_owned())
    }

    /// Its `cause`, if that is an error or a text. Any other `cause` is shown as a plain property.
    pub fn cause(&self) -> Option<Value<'a>> {
        let Value { json, values } = self.error.property("cause")?;
        let cause = values.at(values.thrown_by(json).unwrap_or(json));
        let has_words = cause.text().is_some()
            || cause.property("message").is_some()
            || values.properties(cause.json).is_some() && values.plain(cause.json).is_none();
        has_words.then_some(cause)
    }

    fn stated_status(&self) -> Option<u16> {
        let holders = [
            Some(self.error),
            self.error.property("response"),
            self.error.property("cause"),
        ];
        holders.into_iter().flatten().find_map(|holder| {
            let number = |key| holder.property(key)?.json.index();
            let status = number("status").or_else(|| number("statusCode"))?;
            u16::try_from(status)
                .ok()
                .filter(|status| (100..600).contains(status))
        })
    }

    fn status_in_message(&self) -> Option<u16> {
        let Wording::Message(message) = &self.wording else {
            return None;
        };
        let start = &message[..message.floor_char_boundary(MAX_THROWN_BYTES)];
        let is_among =
            |words: &[&str], word: &str| words.iter().any(|it| it.eq_ignore_ascii_case(word));
        let mut may_follow = false;
        for word in start.split([' ', ':', '=', '/', '!', '"', '(', ')', '[', ']', '\n']) {
            let number = may_follow.then(|| word.trim_end_matches(['.', ',', ';', '}']).parse());
            if let Some(Ok(status @ 400..600)) = number {
                return Some(status);
            }
            may_follow =
                is_among(&BEFORE_A_STATUS, word) || may_follow && is_among(&NEAR_A_STATUS, word);
        }
        None
    }
}

impl<'a> Issue<'a> {
    /// Reads a validator's issue. `None` unless it has a message and the path of a field.
    fn of(values: Values<'a>, issue: &'a Json<'a>) -> Option<Self> {
        let complaint = values.text_property(issue, "message")?;
        // A system error has a `path` too, but it names a file.
        if values.property(issue, "syscall").is_some() {
            return None;
        }
        let path = values.property(issue, "path");
        let path = path.or_else(|| values.property(issue, "instancePath"))?;
        let path = match path.items() {
            Some(parts) => parts.iter().map(|part| part_of(values, part)).collect(),
            None => (values.text(path)?.split(['/', '.', '[', ']']))
                .filter(|part| !part.is_empty())
                .map(|part| part.to_owned().into())
                .collect(),
        };
        Some(Self { path, complaint })
    }

    /// An array index in the path becomes a blank. A name does not: `address1` is not `address2`.
    fn pattern<'r>(&self, row: &'r Scalars<'r>, on_quote: &mut OnQuote<'_, 'r>) -> Pattern {
        let mut pattern = Pattern::default();
        for (index, part) in self.path.iter().enumerate() {
            if part.starts_with(|first: char| first.is_ascii_digit()) {
                pattern.push_text(part);
            } else {
                pattern.push_fixed(part);
            }
            pattern.push_fixed(if index + 1 < self.path.len() {
                "."
            } else {
                ": "
            });
        }
        pattern.push_message(&self.complaint, row, on_quote);
        pattern
    }
}

/// In Standard Schema, each part of a path is a key or an object `{ key }`.
fn part_of<'a>(values: Values<'a>, part: &'a Json<'a>) -> Cow<'a, str> {
    let key = values.property(part, "key").unwrap_or(part);
    let shown = || values.show(key, MAX_NAME_BYTES).text.into();
    values.text(key).unwrap_or_else(shown)
}

fn message_of<'a>(values: Values<'a>, error: &'a Json<'a>) -> Cow<'a, str> {
    let said = |key| {
        values
            .text_property(error, key)
            .filter(|text| !text.is_empty())
    };
    let shown = |value| values.show(value, MAX_THROWN_BYTES).text.into();
    if let Some(message) = values.text(error).or_else(|| said("message")) {
        message
    } else if values.error_name(error).is_some() {
        // Node's failure to connect to any of a host's addresses has a code and no message.
        said("code").unwrap_or_default()
    } else {
        shown(error)
    }
}
