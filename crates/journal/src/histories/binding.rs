//! The exports for `results` and `diff`.

use std::path::Path;

use napi_derive::napi;

use super::{Choice, Histories};
use crate::binding::{JsPiece, Result, exception, js_pieces};

/// Which rows of a journal to read.
#[napi(object, js_name = "HistoryQuery", object_to_js = false)]
pub struct JsQuery {
    /// The journal.
    pub file: String,
    /// The name of its pipeline.
    pub pipeline: String,
    /// Otherwise every row that has a log, with the logs of its children.
    pub only_passed: bool,
    /// No other key.
    pub key: Option<String>,
}

/// How many of the chosen rows there are.
#[napi(object, js_name = "HistoryCounts", object_from_js = false)]
pub struct JsCounts {
    /// Those that have a log.
    pub kept: i64,
    /// Those that ended before history was kept.
    pub not_kept: i64,
}

/// A row and its log.
#[napi(object, js_name = "History", object_from_js = false)]
pub struct JsHistory {
    /// Its key.
    pub key: String,
    /// What has become of it.
    #[napi(ts_type = "'passed' | 'filtered' | 'failed' | 'unfinished'")]
    pub state: &'static str,
    /// Oldest first.
    #[napi(ts_type = "Array<Piece>")]
    pub pieces: Vec<JsPiece>,
}

impl JsQuery {
    fn ask<T>(&self, question: impl FnOnce(&Histories, &Choice) -> crate::Result<T>) -> Result<T> {
        let choice = Choice {
            only_passed: self.only_passed,
            key: self.key.as_deref(),
        };
        Histories::open(Path::new(&self.file), &self.pipeline)
            .and_then(|histories| question(&histories, &choice))
            .map_err(|error| exception(&self.file, &error))
    }
}

/// Counts the chosen rows of a journal that keeps history.
#[napi(catch_unwind, ts_return_type = "HistoryCounts")]
pub fn count_histories(#[napi(ts_arg_type = "HistoryQuery")] query: JsQuery) -> Result<JsCounts> {
    let counts = query.ask(Histories::count)?;
    Ok(JsCounts {
        kept: counts.kept,
        not_kept: counts.not_kept,
    })
}

/// A page of every `stride`th of those rows, in the order of their keys. The first comes after `''`.
#[napi(catch_unwind, ts_return_type = "Array<History>")]
pub fn read_histories(
    #[napi(ts_arg_type = "HistoryQuery")] query: JsQuery,
    after: String,
    stride: u32,
) -> Result<Vec<JsHistory>> {
    let page = query.ask(|histories, choice| histories.page(choice, &after, stride as usize))?;
    let convert = |row: super::History| JsHistory {
        key: row.key,
        state: row.state,
        pieces: js_pieces(row.pieces),
    };
    Ok(page.into_iter().map(convert).collect())
}
