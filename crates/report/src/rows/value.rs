//! A snapshot's values, and how they read: much as in JavaScript, as `Decimal("12.5")` or `7n`.

use std::borrow::Cow;
use std::mem;

use crate::error::Unreadable;
use crate::limits::NEWEST_FORMAT;
use crate::rows::json::{Json, Member, escaped_unit};

/// Stops a circular value from overflowing the stack.
const MAX_SHOWN_DEPTH: usize = 200;

/// What is needed to read the values of one snapshot, or of one piece of a log.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    shared: &'a [Json<'a>],
    /// The steps of the snapshot. Empty for a log.
    steps: &'a [Json<'a>],
    has_escaped_names: bool,
}

/// A value, with what is needed to read it.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub json: &'a Json<'a>,
    pub values: Values<'a>,
}

pub struct Shown {
    pub text: String,
    pub is_cut: bool,
    /// Whether the text tells all of the value, so that equal texts mean equal values.
    pub is_whole: bool,
}

impl<'a> Values<'a> {
    /// The context for the values in `holder`, a snapshot or a piece, from its `format` and
    /// `shared`.
    pub fn of(holder: &'a Json<'a>) -> Result<Self, Unreadable> {
        let list = |key| holder.get(key).and_then(Json::items).unwrap_or_default();
        match holder.get("format").and_then(Json::index) {
            Some(format @ 1..=NEWEST_FORMAT) => Ok(Self {
                shared: list("shared"),
                steps: list("steps"),
                has_escaped_names: format >= 3,
            }),
            Some(format) if format > NEWEST_FORMAT => Err(Unreadable::Newer(format)),
            _ => Err(Unreadable::NoSnapshot),
        }
    }

    /// Whether `value` stands for one that was left out.
    pub fn is_gap(value: &Json) -> bool {
        matches!(tag_of(value), Some("omitted" | "unsaved"))
    }

    pub fn at(self, json: &'a Json<'a>) -> Value<'a> {
        Value {
            json: self.resolve(json),
            values: self,
        }
    }

    /// What was thrown, if `value` stands for a failure in the same snapshot.
    pub fn thrown_by(self, value: &'a Json<'a>) -> Option<&'a Json<'a>> {
        let position = value
            .get("value")
            .filter(|_| tag_of(value) == Some("instance"));
        self.steps.get(position?.index()?)?.get("error")
    }

    pub fn escapes_names(self) -> bool {
        self.has_escaped_names
    }

    /// The object itself, if `value` is a pointer into `shared`.
    pub fn resolve(self, value: &'a Json<'a>) -> &'a Json<'a> {
        let target = || self.shared.get(value.get("value")?.index()?);
        match tag_of(value) {
            Some("shared") => target().unwrap_or(value),
            _ => value,
        }
    }

    pub fn name(self, name: &'a str) -> Cow<'a, str> {
        match name.strip_prefix("$text:") {
            Some(escaped) if self.has_escaped_names => unescape(escaped).into(),
            _ => name.into(),
        }
    }

    /// The string that `value` stands for.
    pub fn text(self, value: &'a Json<'a>) -> Option<Cow<'a, str>> {
        match tag_of(value) {
            Some("text") => Some(unescape(value.get("value")?.text()?).into()),
            _ => value.text().map(Cow::from),
        }
    }

    /// The properties of a plain object.
    pub fn plain(self, value: &'a Json<'a>) -> Option<&'a [Member<'a>]> {
        let value = self.resolve(value);
        match tag_of(value) {
            None => value.members(),
            Some("object" | "dictionary") => value.get("value")?.members(),
            Some(_) => None,
        }
    }

    /// The properties of an error, or of a plain object.
    pub fn properties(self, value: &'a Json<'a>) -> Option<&'a [Member<'a>]> {
        let value = self.resolve(value);
        match class_of_error(value) {
            Some(_) => value.get("value")?.members(),
            None => self.plain(value),
        }
    }

    pub fn property(self, value: &'a Json<'a>, key: &str) -> Option<&'a Json<'a>> {
        let (_, found) = self
            .properties(value)?
            .iter()
            .find(|(name, _)| name == key)?;
        Some(self.resolve(found))
    }

    pub fn text_property(self, value: &'a Json<'a>, key: &str) -> Option<Cow<'a, str>> {
        self.text(self.property(value, key)?)
    }

    /// The `name` of an error.
    pub fn error_name(self, value: &'a Json<'a>) -> Option<Cow<'a, str>> {
        let class = || class_of_error(self.resolve(value)).map(Cow::from);
        self.text_property(value, "name").or_else(class)
    }

    /// The text ends after `limit` bytes, which also ends the walk of a value that holds itself.
    pub fn show(self, value: &'a Json<'a>, limit: usize) -> Shown {
        let mut writer = Writer {
            values: self,
            limit,
            text: String::with_capacity(limit.min(64)),
            is_whole: true,
            depth: 0,
        };
        let is_cut = writer.value(value).is_none();
        if is_cut {
            writer.text.push('…');
        }
        Shown {
            text: writer.text,
            is_cut,
            is_whole: writer.is_whole && !is_cut,
        }
    }
}

impl<'a> Value<'a> {
    pub fn property(self, key: &str) -> Option<Self> {
        Some(self.values.at(self.values.property(self.json, key)?))
    }

    pub fn text(self) -> Option<Cow<'a, str>> {
        self.values.text(self.json)
    }

    pub fn show(self, limit: usize) -> Shown {
        self.values.show(self.json, limit)
    }

    /// The properties of a plain object, by their real names.
    pub fn members(self) -> Option<impl Iterator<Item = (Cow<'a, str>, Self)>> {
        let Self { json, values } = self;
        let members = values.plain(json)?.iter();
        Some(members.map(move |(name, json)| (values.name(name), values.at(json))))
    }

    pub fn items(self) -> Option<impl Iterator<Item = Self>> {
        Some(
            self.json
                .items()?
                .iter()
                .map(move |json| self.values.at(json)),
        )
    }

    /// What is at the path `wanted`, if this value is at the path `here`.
    pub fn descend(self, here: &str, wanted: &str) -> Option<Self> {
        if wanted.strip_prefix(here)?.is_empty() {
            return Some(self);
        }
        if let Some(mut members) = self.members() {
            return members.find_map(|(key, value)| value.descend(&path_to(here, &key), wanted));
        }
        let (index, _) = wanted[here.len()..].strip_prefix('[')?.split_once(']')?;
        let item = self.items()?.nth(index.parse().ok()?)?;
        item.descend(&format!("{here}[{index}]"), wanted)
    }
}

/// At most `limit` bytes of `text`, and a mark if there was more.
pub fn clip(text: &str, limit: usize) -> Cow<'_, str> {
    if text.len() <= limit {
        return text.into();
    }
    format!("{}…", &text[..text.floor_char_boundary(limit)]).into()
}

/// The shortest text for a number, with an exponent where JavaScript would use one.
pub fn text_of_number(number: f64) -> String {
    if number == 0.0 || (1e-6..1e21).contains(&number.abs()) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}

/// The path of a property. A key with a dot in it is quoted, so that no two places have one path.
pub fn path_to(holder: &str, key: &str) -> String {
    if key.is_empty() || key.contains(['.', '[']) {
        format!("{holder}[{}]", serde_json::Value::from(key))
    } else if holder.is_empty() {
        key.to_owned()
    } else {
        [holder, ".", key].concat()
    }
}

pub fn tag_of<'a>(value: &'a Json) -> Option<&'a str> {
    value.get("$")?.text()
}

pub fn class_of_error<'a>(value: &'a Json) -> Option<&'a str> {
    match tag_of(value)? {
        "error" => value.get("class")?.text(),
        tag => tag.ends_with("Error").then_some(tag),
    }
}

/// Undoes the escapes of format 3, except for a lone surrogate, which a `String` cannot hold.
fn unescape(escaped: &str) -> String {
    let mut text = String::new();
    let mut rest = escaped;
    while let Some(at) = rest.find('\\') {
        let meant = escaped_unit(&rest[at..]).and_then(|unit| char::from_u32(unit.into()));
        text.push_str(&rest[..at]);
        text.push(meant.unwrap_or('\\'));
        rest = &rest[at + if meant.is_some() { 6 } else { 1 }..];
    }
    text + rest
}

/// Each method gives `None` once the limit is reached.
struct Writer<'a> {
    values: Values<'a>,
    limit: usize,
    text: String,
    is_whole: bool,
    depth: usize,
}

impl<'a> Writer<'a> {
    fn write(&mut self, text: &str) -> Option<()> {
        let room = self.limit - self.text.len();
        self.text.push_str(&text[..text.floor_char_boundary(room)]);
        (text.len() <= room).then_some(())
    }

    fn quote(&mut self, text: &str) -> Option<()> {
        let enough = &text[..text.ceil_char_boundary(self.limit)];
        self.write(&serde_json::to_string(enough).ok()?)
    }

    fn value(&mut self, value: &'a Json<'a>) -> Option<()> {
        if self.depth == MAX_SHOWN_DEPTH {
            return None;
        }
        self.depth += 1;
        self.resolved(self.values.resolve(value))?;
        self.depth -= 1;
        Some(())
    }

    fn resolved(&mut self, value: &'a Json<'a>) -> Option<()> {
        match value {
            Json::Null => self.write("null"),
            Json::Bool(value) => self.write(if *value { "true" } else { "false" }),
            Json::Number(number) => self.write(&text_of_number(*number)),
            Json::Text(text) => self.quote(text),
            Json::List(items) => self.list(["[", "]"], items, Self::value),
            Json::Object(members) => match tag_of(value) {
                Some(tag) => self.tagged(tag, value),
                None => self.object(members),
            },
        }
    }

    fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        items: &'a [T],
        write_item: impl Fn(&mut Self, &'a T) -> Option<()>,
    ) -> Option<()> {
        self.write(open)?;
        for (index, item) in items.iter().enumerate() {
            self.write(if index == 0 { "" } else { ", " })?;
            write_item(self, item)?;
        }
        self.write(close)
    }

    fn object(&mut self, members: &'a [Member<'a>]) -> Option<()> {
        self.list(["{", "}"], members, |writer, (name, value)| {
            writer.quote(&writer.values.name(name))?;
            writer.write(": ")?;
            writer.value(value)
        })
    }

    /// As Node prints an array with holes: `[<1 empty item>, "a", "total": 1]`.
    fn sparse(&mut self, length: usize, members: &'a [Member<'a>]) -> Option<()> {
        let index_of = |name: &str| {
            let index = name.parse().ok().filter(|&index: &usize| index < length)?;
            (index.to_string() == name).then_some(index)
        };
        let holes =
            |count: usize| format!("<{count} empty item{}>", if count == 1 { "" } else { "s" });
        self.write("[")?;
        let mut next = 0;
        let mut comma = "";
        for (name, value) in members {
            self.write(mem::replace(&mut comma, ", "))?;
            let index = index_of(name);
            let reached = index.unwrap_or(length);
            if reached > next {
                self.write(&(holes(reached - next) + ", "))?;
            }
            next = index.map_or(length, |index| index + 1);
            if index.is_none() {
                self.quote(&self.values.name(name))?;
                self.write(": ")?;
            }
            self.value(value)?;
        }
        if length > next {
            self.write(comma)?;
            self.write(&holes(length - next))?;
        }
        self.write("]")
    }

    fn call(&mut self, name: &str, argument: &'a Json<'a>) -> Option<()> {
        self.write(name)?;
        self.list(["(", ")"], std::slice::from_ref(argument), Self::value)
    }

    fn tagged(&mut self, tag: &str, value: &'a Json<'a>) -> Option<()> {
        let content = value.get("value").unwrap_or(&Json::Null);
        let text = self.values.text(content).unwrap_or_default();
        self.is_whole &= value.get("partial").is_none();
        match tag {
            "undefined" => self.write(tag),
            "number" | "RegExp" => self.write(&text),
            "bigint" => self.write(&text).and_then(|()| self.write("n")),
            "text" => self.quote(&unescape(&text)),
            "object" | "dictionary" => self.object(content.members().unwrap_or_default()),
            "sparse" => {
                let length = value.get("length").and_then(Json::index);
                self.sparse(length.unwrap_or(0), content.members().unwrap_or_default())
            }
            "codec" => {
                let name = value.get("name").and_then(Json::text);
                self.call(name.unwrap_or(tag), content)
            }
            "omitted" | "instance" | "shared" => self.stand_in(tag),
            "unsaved" => self.stand_in(&format!("not saved: it {text}")),
            _ if class_of_error(value).is_some() => {
                self.is_whole = false;
                let name = self.values.error_name(value).unwrap_or_default();
                match self.values.property(value, "message") {
                    Some(message) => self.call(&name, message),
                    None => self.write(&name),
                }
            }
            _ => self.call(tag, content),
        }
    }

    /// Words in the place of a value that is not here.
    fn stand_in(&mut self, words: &str) -> Option<()> {
        self.is_whole = false;
        self.write(&format!("[{words}]"))
    }
}
