//! What a step threw, in words.

use std::borrow::Cow;

use crate::history::Thrown;
use crate::json::Json;
use crate::pattern::Pattern;
use crate::value::{Values, clip};

const MAX_NAME_BYTES: usize = 100;
const MAX_THROWN_BYTES: usize = 2000;

/// Where validators list their complaints: zod and Valibot, Joi, Yup, and Ajv.
const LISTS_OF_ISSUES: [&str; 4] = ["issues", "details", "inner", "errors"];

pub struct Cause<'a> {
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

impl<'a> Cause<'a> {
    pub fn of(thrown: Thrown<'a>) -> Self {
        let (values, error) = (thrown.values, thrown.value);
        let name = values.error_name(error).unwrap_or("Thrown".into());
        let issues = LISTS_OF_ISSUES.iter().find_map(|key| {
            let list = values.property(error, key)?.items()?;
            let issues: Vec<_> =
                (list.iter().map(|issue| Issue::of(values, issue))).collect::<Option<_>>()?;
            (!issues.is_empty()).then_some(Wording::Issues(issues))
        });
        Self {
            name: clip(&name, MAX_NAME_BYTES).into_owned(),
            wording: issues.unwrap_or_else(|| Wording::Message(message_of(values, error))),
        }
    }

    /// In full, for one row.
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

    pub fn pattern(&self) -> Pattern {
        let mut pattern = Pattern::default();
        match &self.wording {
            Wording::Message(message) => pattern.push_message(message),
            Wording::Issues(issues) => {
                for issue in issues {
                    pattern.push_once("; ", &issue.pattern());
                }
            }
        }
        pattern
    }
}

impl<'a> Issue<'a> {
    /// Nothing unless `issue` has a message and tells which field it is about.
    fn of(values: Values<'a>, issue: &'a Json<'a>) -> Option<Self> {
        let complaint = values.text_property(issue, "message")?;
        // The `path` of a system error is a file's.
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

    /// An index is a number like any other, but `address1` and `address2` are two fields.
    fn pattern(&self) -> Pattern {
        let mut pattern = Pattern::default();
        for (index, part) in self.path.iter().enumerate() {
            if part.starts_with(|first: char| first.is_ascii_digit()) {
                pattern.push_message(part);
            } else {
                pattern.push_fixed(part);
            }
            pattern.push_fixed(if index + 1 < self.path.len() {
                "."
            } else {
                ": "
            });
        }
        pattern.push_message(&self.complaint);
        pattern
    }
}

/// In a Standard Schema, a part of a path is a key or has one.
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
