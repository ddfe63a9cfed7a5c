//! Where the texts of a described row are cut.

use crate::rows::history::Step;
use crate::rows::json::Json;
use crate::rows::value::clip;

const MAX_NAME_BYTES: usize = 200;

/// How much of a row is shown.
pub struct Extent<'a> {
    /// The name or path of the only field to show.
    pub field: Option<&'a str>,
    pub steps: usize,
    pub fields: usize,
    pub value_bytes: usize,
    /// The limit for an error's message, and for each of its properties.
    pub error_bytes: usize,
    pub stack_bytes: usize,
}

impl Extent<'_> {
    /// For a sample row, of which the page has many.
    pub const SAMPLE: Self = Self {
        field: None,
        steps: 50,
        fields: 200,
        value_bytes: 2000,
        error_bytes: 1000,
        stack_bytes: 2000,
    };

    /// For a failure that was asked for.
    pub const FULL: Self = Self {
        field: None,
        steps: usize::MAX,
        fields: usize::MAX,
        value_bytes: 2000,
        error_bytes: 2000,
        stack_bytes: 20_000,
    };

    /// For a row whose values were asked for.
    pub const WHOLE: Self = Self {
        value_bytes: 1 << 20,
        ..Self::FULL
    };
}

pub fn short(name: &str) -> String {
    clip(name, MAX_NAME_BYTES).into_owned()
}

pub fn version_of(step: &Step) -> Option<serde_json::Value> {
    match step.json.get("version")? {
        Json::Number(number) => Some((*number).into()),
        version => Some(short(version.text()?).into()),
    }
}
