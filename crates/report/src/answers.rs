//! The JSON that the commands give. All its texts are users', and none is escaped.
//!
//! The build generates `lib/native/journal.d.ts` from these structs and their comments.

use napi_derive::napi;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

/// A number of rows or lines.
#[napi]
pub type Count = i64;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum RowState {
    Passed,
    Filtered,
    Failed,
    Unfinished,
}

/// serde writes each struct, and napi only declares it.
macro_rules! answers {
    ($($answer:item)*) => {$(
        #[napi(object, use_nullable = true, object_from_js = false, object_to_js = false)]
        #[derive(Serialize)]
        #[serde(rename_all = "camelCase")]
        $answer
    )*};
}

answers! {
    /// What failed in a file.
    pub struct Report {
        /// Of the source's rows.
        pub total: Count,
        /// How many of those failed for good.
        #[napi(js_name = "final")]
        #[serde(rename = "final")]
        pub final_rows: Count,
        /// How many of those are in no group themselves, because their children are.
        pub failed_parents: Count,
        pub failed_children: Count,
        /// Largest first. Where there are too many, the rarest are left out.
        pub groups: Vec<Group>,
        /// How many failures are in no group.
        pub unlisted: Count,
        /// No cause that was left out has more rows than this.
        pub largest_unlisted: Count,
        /// The types at which the source's rows failed.
        pub steps: Vec<FailedStep>,
        pub samples_per_group: u32,
        /// Whether each group has all its `keys`.
        pub has_index: bool,
        /// The most that the keys may take, each with 8 bytes more than its text.
        pub index_bytes: u32,
        /// How many saved instances were no failure.
        pub not_failed: Count,
        /// The first few that `bullmqFailures` named.
        pub queues: Vec<String>,
        /// Whether the last `run` has read its whole source, if that is known.
        pub complete: Option<bool>,
        pub journal: Option<JournalOverview>,
        /// How many records could not be read.
        pub unreadable: Count,
        /// A sentence for each of the first ones.
        pub problems: Vec<String>,
    }

    pub struct FailedStep {
        pub path: String,
        pub count: Count,
        /// The true count is at most this much higher. That is 0 unless the input was a pipe.
        pub missed: Count,
    }

    /// A pipeline, its runs, and what became of its rows.
    pub struct JournalOverview {
        pub pipeline: String,
        /// The names in `outline`.
        pub steps: Vec<String>,
        /// The steps of the last run.
        pub outline: Vec<StepOutline>,
        /// What ended the last `run`, unless that is complete or still under way.
        #[napi(ts_type = "'aborted' | 'maxFailures' | 'error' | 'kill'")]
        pub cut_short_by: Option<String>,
        pub is_running: bool,
        pub keeps_history: bool,
        pub run_count: Count,
        /// The latest, oldest first.
        pub runs: Vec<RunOverview>,
        pub passed: Count,
        pub filtered: Count,
        /// Largest first.
        pub filtered_at: Vec<FilteredAt>,
        pub failed: Count,
        pub unfinished: Count,
        pub refused: Count,
        pub held: Count,
        pub held_key: Option<String>,
    }

    #[derive(Deserialize)]
    pub struct StepOutline {
        pub name: String,
        #[serde(default)]
        pub checkpoint: bool,
        #[napi(ts_type = "string | number")]
        pub version: Option<Value>,
        /// Those of its children.
        #[serde(default)]
        pub steps: Vec<StepOutline>,
    }

    /// A run of format 1 has only an `id` and a start.
    pub struct RunOverview {
        pub id: i64,
        #[napi(ts_type = "'run' | 'resume'")]
        pub kind: Option<String>,
        pub started: i64,
        pub ended: Option<i64>,
        #[napi(ts_type = "'complete' | 'aborted' | 'maxFailures' | 'error' | 'kill' | 'running'")]
        pub ending: Option<String>,
    }

    pub struct FilteredAt {
        pub step: String,
        pub count: Count,
    }

    /// The failures that have one cause.
    pub struct Group {
        pub path: String,
        pub name: String,
        /// With `<n>`, `<id>` or a field's name where its rows differ.
        pub message: String,
        pub status: Option<u16>,
        pub code: Option<String>,
        /// The innermost, if the error has one.
        pub cause: Option<InnermostCause>,
        pub is_final: bool,
        /// If so, it counts children, and not the source's rows.
        pub is_of_children: bool,
        /// The step of the journal's pipeline that those children are under.
        pub each_step: Option<String>,
        pub count: Count,
        /// The true count is at most this much higher.
        pub missed: Count,
        pub quoted: Vec<Quoted>,
        pub common: Vec<Common>,
        /// How many passed rows it was compared with, if any.
        pub compared: Option<Count>,
        pub first: Place,
        /// Spread over the group, in the file's order.
        #[napi(ts_type = "Array<Row>")]
        pub samples: Vec<Box<RawValue>>,
        /// Those of its rows, and for children those of their ancestors too.
        #[napi(ts_type = "Array<string>")]
        pub keys: Box<RawValue>,
    }

    pub struct InnermostCause {
        pub name: String,
        pub message: String,
    }

    /// A field whose differing values a group's messages quote.
    pub struct Quoted {
        pub field: String,
        pub count: Count,
        pub missed: Count,
        pub set_by: Vec<String>,
        /// If all the values are numbers.
        pub range: Option<Range>,
        /// Of the same field in the rows that were compared.
        pub passed_range: Option<Range>,
        /// The commonest, but no numbers.
        pub values: Vec<QuotedValue>,
    }

    #[derive(Clone, Copy)]
    pub struct Range {
        pub min: f64,
        pub max: f64,
    }

    pub struct QuotedValue {
        pub text: String,
        pub count: Count,
        pub missed: Count,
    }

    /// A value that half of a group's rows have.
    pub struct Common {
        pub field: String,
        /// The value, much as JavaScript would write it.
        pub text: String,
        pub count: Count,
        pub missed: Count,
        pub set_by: Vec<String>,
        /// Whether it is common in all the other groups too.
        pub is_everywhere: bool,
        /// How many of the `compared` rows have it.
        pub passed: Option<Count>,
    }

    /// How to ask for a row. In a journal, only a refused row has a `line`.
    #[derive(Clone, Default)]
    pub struct Place {
        pub key: Option<String>,
        pub line: Option<Count>,
    }

    /// The failed and unfinished rows that have a key, or are on a line.
    pub struct Found {
        pub total: Count,
        /// The first of them.
        pub rows: Vec<Row>,
        pub is_journal: bool,
        /// That of the key in a journal.
        #[napi(ts_type = "'passed' | 'filtered' | 'failed' | 'unfinished'")]
        pub state: Option<RowState>,
        pub has_passed: bool,
        /// The step that filtered the row.
        pub filtered_at: Option<String>,
        /// Whether `explain` can show the key.
        pub has_history: bool,
        pub unreadable: Count,
        pub problems: Vec<String>,
    }

    /// What became of one key.
    #[derive(Default)]
    pub struct Explanation {
        /// `null` if the key is unknown.
        #[napi(ts_type = "'passed' | 'filtered' | 'failed' | 'unfinished'")]
        pub state: Option<RowState>,
        /// `null` if its history was not kept, or cannot be read.
        pub row: Option<Row>,
        pub filtered_at: Option<String>,
        /// For an unknown key: the row whose child it may have been, if that had no history kept.
        pub parent_key: Option<String>,
        pub is_journal: bool,
        pub keeps_history: bool,
        /// All the row's fields, also if only one was asked for.
        pub field_names: Vec<String>,
        pub unreadable: Count,
        pub problems: Vec<String>,
    }

    /// What `export` wrote, and what it could not.
    #[derive(Default)]
    pub struct Exported {
        pub rows: Count,
        /// Passed rows that were left out, because their history was not kept.
        pub without_history: Count,
        pub first_without_history: Option<String>,
        /// Rows that were written without a value that was not saved, or that holds itself.
        pub with_unsaved: Count,
        pub keeps_history: bool,
        pub complete: Option<bool>,
        /// Whether the reader closed the pipe.
        pub is_closed: bool,
        pub unreadable: Count,
        pub problems: Vec<String>,
    }

    /// One row in full.
    pub struct Row {
        pub key: Option<String>,
        pub line: Option<Count>,
        /// The steps that passed.
        pub steps: Vec<String>,
        /// One for each of `steps`.
        pub step_details: Vec<StepDetails>,
        pub fields: Vec<Field>,
        pub more_fields: Count,
        pub error: Option<RowError>,
        pub attempts: Vec<Attempt>,
        pub held: Option<String>,
        /// Those that have a log, failed ones first.
        pub children: Vec<Child>,
        pub more_children: Count,
    }

    pub struct StepDetails {
        /// As in a log: `input`, `set`, `patched`, `bypassed` or `filtered`.
        pub outcome: String,
        #[napi(ts_type = "string | number")]
        pub version: Option<Value>,
        pub time: Option<i64>,
        pub run: Option<i64>,
        pub attempt: Count,
        pub is_checkpoint: bool,
        /// The run did not call it, and `time` is that of the call whose result it used.
        pub is_reused: bool,
    }

    pub struct Field {
        pub name: String,
        pub changes: Vec<Change>,
    }

    pub struct Change {
        /// An index in `steps`.
        pub step: u32,
        /// `null` for a deletion.
        pub text: Option<String>,
        pub is_cut: bool,
        /// Judged on whole values. A step that only copies a value has not changed it.
        pub is_changed: bool,
        /// The first places that differ inside an object, an array or a long text.
        pub differences: Vec<Difference>,
        pub more_differences: Count,
    }

    /// `null` stands for a value that is absent.
    pub struct Difference {
        pub path: String,
        pub before: Option<String>,
        pub after: Option<String>,
    }

    pub struct RowError {
        pub step: String,
        pub name: String,
        pub message: String,
        pub time: Option<i64>,
        pub stack: String,
        pub details: Vec<Detail>,
        /// As in its group: the innermost that the chain has.
        pub status: Option<u16>,
        pub code: Option<String>,
        pub is_final: bool,
        #[napi(ts_type = "string | number")]
        pub version: Option<Value>,
        /// Its `cause`, that one's, and so on.
        pub causes: Vec<ChainedCause>,
    }

    pub struct ChainedCause {
        pub name: String,
        pub message: String,
        pub status: Option<u16>,
        pub code: Option<String>,
        pub details: Vec<Detail>,
    }

    /// A property of an error.
    pub struct Detail {
        pub name: String,
        pub text: String,
    }

    pub struct Attempt {
        pub step: String,
        pub name: String,
        pub message: String,
        pub time: Option<i64>,
    }

    pub struct Child {
        pub key: String,
        /// The step that made it.
        pub step: String,
        #[napi(ts_type = "'passed' | 'filtered' | 'failed' | 'unfinished'")]
        pub state: RowState,
        /// Its own step that failed, or that filtered it.
        pub at: Option<String>,
    }
}

impl Range {
    /// `range`, widened to hold `min` and `max`.
    pub fn around(range: Option<Self>, min: f64, max: f64) -> Self {
        range.map_or(Self { min, max }, |range| Self {
            min: range.min.min(min),
            max: range.max.max(max),
        })
    }
}
