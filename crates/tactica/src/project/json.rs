//! JSON as TypeScript reads it: with comments, trailing commas and repeated keys.

use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;

/// The entries of the object in `text`, in order and with their repeats. An empty text has none.
pub fn entries(text: &str) -> serde_json::Result<Vec<(String, Value)>> {
    let mut bytes = text.as_bytes().to_vec();
    // What it cannot strip is left for the parser, whose message has the position.
    _ = json_strip_comments::strip_slice(&mut bytes);
    if bytes.trim_ascii().is_empty() {
        return Ok(Vec::new());
    }
    let mut parser = serde_json::Deserializer::from_slice(&bytes);
    let entries = parser.deserialize_map(Entries)?;
    parser.end()?;
    Ok(entries)
}

/// Whether decoding has replaced a character of some key or value.
pub fn is_garbled(entries: &[(String, Value)]) -> bool {
    serde_json::to_string(entries).is_ok_and(|text| text.contains(char::REPLACEMENT_CHARACTER))
}

struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = Vec<(String, Value)>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<Map: MapAccess<'de>>(self, mut map: Map) -> Result<Self::Value, Map::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
