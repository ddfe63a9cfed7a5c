//! A row's fields as ordinary JSON: as `JSON.stringify` writes them, where that can.

use std::fmt::Write;

use crate::error::Unreadable;
use crate::limits::MAX_EXPORTED_BYTES;
use crate::rows::history::Row;
use crate::rows::json::{Json, Member};
use crate::rows::value::{Value, Values, class_of_error, tag_of, text_of_number};

/// A piece of a log is never this deep, but a chain of references to shared objects can be.
const MAX_DEPTH: usize = 1000;

/// Appends the fields to `line`, and tells whether a value was left out that `omit` had not named.
pub fn write_fields(row: &Row, line: &mut String) -> Result<bool, Unreadable> {
    let mut writer = Writer {
        line,
        holders: Vec::new(),
        has_unsaved: false,
    };
    let history = row.history();
    let fields = history.iter().filter_map(|(name, changes)| {
        let change = changes.last()?;
        let value = change.value?;
        // The stored name can have a lone surrogate, which `name` only spells out.
        let fields = row.passed[change.step].fields.iter();
        let mut stored = fields
            .map(|(stored, _)| &**stored)
            .filter(|stored| stored.starts_with('$'));
        let stored = stored.find(|stored| value.values.name(stored) == *name);
        Some((stored.unwrap_or(name), value))
    });
    writer.object(fields).ok_or(Unreadable::TooLongToExport)?;
    Ok(writer.has_unsaved)
}

/// Each method gives `None` once the line is too long.
struct Writer<'l, 'a> {
    line: &'l mut String,
    /// The objects around the one that is being written.
    holders: Vec<&'a Json<'a>>,
    has_unsaved: bool,
}

impl<'a> Writer<'_, 'a> {
    fn write(&mut self, text: &str) -> Option<()> {
        self.line.push_str(text);
        (self.line.len() <= MAX_EXPORTED_BYTES).then_some(())
    }

    fn object<'n>(&mut self, members: impl Iterator<Item = (&'n str, Value<'a>)>) -> Option<()> {
        self.write("{")?;
        let mut comma = "";
        for (name, value) in members {
            if self.leaves_out(value) {
                continue;
            }
            self.write(std::mem::replace(&mut comma, ","))?;
            match name
                .strip_prefix("$text:")
                .filter(|_| value.values.escapes_names())
            {
                Some(escaped) => self.quote(escaped, true),
                None => self.quote(name, false),
            }?;
            self.write(":")?;
            self.value(value)?;
        }
        self.write("}")
    }

    fn list(&mut self, items: impl Iterator<Item = Option<Value<'a>>>) -> Option<()> {
        self.write("[")?;
        for (index, item) in items.enumerate() {
            self.write(if index == 0 { "" } else { "," })?;
            match item.filter(|&item| !self.leaves_out(item)) {
                Some(item) => self.value(item),
                None => self.write("null"),
            }?;
        }
        self.write("]")
    }

    /// Whether `value` is left out of the JSON. Sets `has_unsaved`, unless `omit` asked for that.
    fn leaves_out(&mut self, Value { json, .. }: Value<'a>) -> bool {
        let tag = tag_of(json);
        let is_unsaved = matches!(tag, Some("unsaved" | "instance" | "ref" | "shared"))
            || self.holders.len() == MAX_DEPTH
            || self
                .holders
                .iter()
                .any(|&holder| std::ptr::eq(holder, json));
        self.has_unsaved |= is_unsaved || tag.is_some() && json.get("partial").is_some();
        is_unsaved || matches!(tag, Some("undefined" | "omitted"))
    }

    fn value(&mut self, value: Value<'a>) -> Option<()> {
        let Value { json, values } = value;
        self.holders.push(json);
        match json {
            Json::Null => self.write("null"),
            Json::Bool(flag) => self.write(if *flag { "true" } else { "false" }),
            Json::Number(number) => self.write(&text_of_number(*number)),
            Json::Text(text) => self.quote(text, false),
            Json::List(items) => self.list(items.iter().map(|item| Some(values.at(item)))),
            Json::Object(_) => match values.plain(json) {
                Some(members) => self.object(
                    members
                        .iter()
                        .map(|(name, json)| (&**name, values.at(json))),
                ),
                None => self.tagged(value),
            },
        }?;
        self.holders.pop();
        Some(())
    }

    fn tagged(&mut self, Value { json, values }: Value<'a>) -> Option<()> {
        let content = values.at(json.get("value").unwrap_or(&Json::Null));
        let members = content.json.members().unwrap_or_default();
        match (tag_of(json).unwrap_or_default(), content.json.text()) {
            ("number", Some("-0")) => self.write("0"),
            ("number", _) | ("Date", Some("Invalid Date")) => self.write("null"),
            ("text", Some(escaped)) => self.quote(escaped, true),
            ("array" | "sparse", _) => {
                self.indexed(json.get("length").and_then(Json::index), members, values)
            }
            _ if class_of_error(json).is_some() => {
                self.write("{\"name\":")?;
                self.quote(&values.error_name(json).unwrap_or_default(), false)?;
                self.write(",\"message\":")?;
                self.quote(
                    &values.text_property(json, "message").unwrap_or_default(),
                    false,
                )?;
                self.write("}")
            }
            _ if self.leaves_out(content) => self.write("null"),
            _ => self.value(content),
        }
    }

    /// An array that has holes or named properties. Its indexes come first, and ascend.
    fn indexed(
        &mut self,
        length: Option<usize>,
        members: &'a [Member<'a>],
        values: Values<'a>,
    ) -> Option<()> {
        let items = members.iter().filter_map(|(name, json)| {
            let index = name.parse::<usize>().ok()?;
            (index.to_string() == **name).then(|| (index, values.at(json)))
        });
        let length = length.unwrap_or_else(|| items.clone().count());
        let mut items = items.peekable();
        self.list((0..length).map(|index| items.next_if(|item| item.0 == index).map(|item| item.1)))
    }

    /// Writes a JSON string. Text that `is_escaped` already has JSON's own escapes. Characters that
    /// could control a terminal are escaped too.
    fn quote(&mut self, text: &str, is_escaped: bool) -> Option<()> {
        self.line.push('"');
        for character in text.chars() {
            match character {
                '\\' if !is_escaped => self.line.push_str("\\\\"),
                '"' => self.line.push_str("\\\""),
                '\n' => self.line.push_str("\\n"),
                '\t' => self.line.push_str("\\t"),
                ..' ' | '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                    write!(self.line, "\\u{:04x}", u32::from(character)).ok()?;
                }
                _ => self.line.push(character),
            }
        }
        self.write("\"")
    }
}
