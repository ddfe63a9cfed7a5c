//! The exports behind `mnemonica failures`. Each gives JSON.

use std::path::Path;

use napi::Either;
use napi::bindgen_prelude::{FnArgs, Function};
use napi_derive::napi;
use serde_json::Value;

use crate::error;
use crate::report::{self, Progress, Wanted};
use crate::source::Source;

/// The message of a thrown error goes on from the file's name.
type Result<T> = napi::Result<T, &'static str>;

type OnProgress<'a> = Function<'a, FnArgs<(f64, Option<f64>, bool)>, ()>;

/// Groups the failures in `file`, which is `-` for standard input.
#[napi(catch_unwind)]
pub fn summarize_failures(
    file: String,
    wants_samples: bool,
    #[napi(ts_arg_type = "(records: number, share: number | null, isRecount: boolean) => void")]
    on_progress: OnProgress,
) -> Result<String> {
    answer(&file, &on_progress, |source, progress| {
        report::summarize(source, wants_samples, progress)
    })
}

/// Describes the rows in `file` that have a key, or are on a line.
#[napi(catch_unwind)]
pub fn find_rows(
    file: String,
    key_or_line: Either<String, f64>,
    #[napi(ts_arg_type = "(records: number, share: number | null, isRecount: boolean) => void")]
    on_progress: OnProgress,
) -> Result<String> {
    let wanted = match &key_or_line {
        Either::A(key) => Wanted::Key(key),
        Either::B(line) => Wanted::Line(*line as u64),
    };
    answer(&file, &on_progress, |source, progress| {
        report::find(source, &wanted, progress)
    })
}

fn answer(
    file: &str,
    on_progress: &OnProgress,
    ask: impl FnOnce(&Source, &mut Progress) -> error::Result<Value>,
) -> Result<String> {
    // A failure to show progress is no reason to withhold the answer.
    let mut progress = |records: u64, share, is_recount| {
        let _ = on_progress.call((records as f64, share, is_recount).into());
    };
    Source::open(Path::new(file))
        .and_then(|source| ask(&source, &mut progress))
        .map(|answer| answer.to_string())
        .map_err(|error| napi::Error::new("UNREADABLE_FILE", error.to_string()))
}
