//! The exports behind the commands. Each gives JSON, which the module `answers` describes.

use std::io;
use std::path::Path;

use napi::Either;
use napi::bindgen_prelude::{FnArgs, Function};
use napi_derive::napi;
use serde::Serialize;

use crate::answers::Count;
use crate::commands::find::Wanted;
use crate::commands::{Progress, explain, export, find, summary};
use crate::error::{self, Error};
use crate::input::source::{Source, Waiting};

/// A thrown error has [`Error::code`] as its `code`.
type Result<T> = napi::Result<T, &'static str>;

type OnProgress<'a> = Function<'a, FnArgs<(f64, Option<f64>, bool)>, ()>;

/// A `Report` of the failures in `file`, which is `-` for standard input.
#[napi(catch_unwind)]
pub fn summarize_failures(
    file: String,
    wants_samples: bool,
    #[napi(ts_arg_type = "(records: number, share: number | null, isRecount: boolean) => void")]
    on_progress: OnProgress,
) -> Result<String> {
    answer(&file, &on_progress, |source, progress| {
        summary::summarize(source, wants_samples, progress)
    })
}

/// What is `Found` in `file` under a key, or on a line.
#[napi(catch_unwind)]
pub fn find_rows(
    file: String,
    key_or_line: Either<String, f64>,
    #[napi(ts_arg_type = "(records: number, share: number | null, isRecount: boolean) => void")]
    on_progress: OnProgress,
) -> Result<String> {
    let wanted = match &key_or_line {
        Either::A(key) => Wanted::Key(key),
        Either::B(line) => Wanted::Line(*line as Count),
    };
    answer(&file, &on_progress, |source, progress| {
        find::find(source, &wanted, progress)
    })
}

/// An `Explanation` of a key, with all its fields, or with the one at a path such as `lines[4].price`.
#[napi(catch_unwind)]
pub fn explain_row(
    file: String,
    key: String,
    field: Option<String>,
    #[napi(ts_arg_type = "(records: number, share: number | null, isRecount: boolean) => void")]
    on_progress: OnProgress,
) -> Result<String> {
    answer(&file, &on_progress, |source, progress| {
        explain::explain(source, &key, field.as_deref(), progress)
    })
}

/// Writes a journal's passed rows to standard output, and tells what was `Exported`.
#[napi(catch_unwind)]
pub fn export_rows(
    file: String,
    #[napi(ts_arg_type = "(records: number, share: number | null, isRecount: boolean) => void")]
    on_progress: OnProgress,
) -> Result<String> {
    answer(&file, &on_progress, |source, progress| {
        export::export(source, Waiting(io::stdout().lock()), progress)
    })
}

fn answer<T: Serialize>(
    file: &str,
    on_progress: &OnProgress,
    ask: impl FnOnce(&Source, &Progress) -> error::Result<T>,
) -> Result<String> {
    // A failure to show progress is no reason to withhold the answer.
    let progress = |records: Count, share, is_recount| {
        let _ = on_progress.call((records as f64, share, is_recount).into());
    };
    Source::open(Path::new(file))
        .and_then(|source| Ok(serde_json::to_string(&ask(&source, &progress)?)?))
        .map_err(|error: Error| napi::Error::new(error.code(), error.to_string()))
}
