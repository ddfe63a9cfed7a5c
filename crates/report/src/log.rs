//! The log that a journal has of a row, as `docs/formats.md` describes it.

use crate::error::Unreadable::{self, Damaged};
use crate::history::{PATCH, Row, Step, Thrown};
use crate::json::Json;
use crate::value::Values;

/// What a history calls a failure that is no step's fault.
const RUN: &str = "(run)";

const SHOWN_ATTEMPTS: usize = 20;

pub struct Log<'a> {
    pipeline: &'a str,
    /// The entries of all its pieces.
    entries: Vec<Step<'a>>,
}

impl<'a> Log<'a> {
    /// If not, `json` may be a snapshot that format 1 left.
    pub fn is_piece(json: &Json) -> bool {
        json.get("entries").is_some()
    }

    pub fn new(pipeline: &'a str, pieces: &[&'a Json<'a>]) -> Result<Self, Unreadable> {
        let mut log = Self {
            pipeline,
            entries: Vec::new(),
        };
        for piece in pieces {
            let values = Values::of(piece)?;
            let entries = piece.get("entries").and_then(Json::items);
            for entry in entries.ok_or(Damaged("a piece has no array of entries"))? {
                log.entries.push(log.next_entry(entry, values)?);
            }
        }
        Ok(log)
    }

    fn next_entry(&self, json: &'a Json<'a>, values: Values<'a>) -> Result<Step<'a>, Unreadable> {
        let outcome = outcome_of(json);
        let step = json.get("step").and_then(Json::text);
        let name = match outcome {
            "input" => self.pipeline,
            "patched" => PATCH,
            _ => step.unwrap_or(RUN),
        };
        let position = self.entries.len();
        let parent = match json.get("parent") {
            _ if outcome == "input" => None,
            None => position.checked_sub(1),
            Some(parent) => {
                let earlier = parent.index().filter(|&parent| parent < position);
                Some(earlier.ok_or(Damaged("a parent is no earlier entry"))?)
            }
        };
        let error = (outcome == "failed").then(|| thrown_in(json));
        let time = json.get("at").and_then(Json::index);
        Ok(Step {
            name,
            fields: json
                .get("fields")
                .and_then(Json::members)
                .unwrap_or_default(),
            values,
            error: error.transpose()?,
            time: time.or_else(|| self.entries.last()?.time),
            parent,
            json,
        })
    }

    /// The row at its last failure if it `is_failed`, or else where it stands.
    pub fn row(&self, is_failed: bool) -> Result<Row<'_>, Unreadable> {
        let failures = self.entries.iter().filter(|entry| entry.error.is_some());
        let mut attempts: Vec<_> = failures.collect();
        let end = match is_failed {
            true => attempts.pop().ok_or(Damaged("its log has no failure"))?,
            false => self.entries.last().ok_or(Damaged("its log is empty"))?,
        };
        attempts.drain(..attempts.len().saturating_sub(SHOWN_ATTEMPTS));

        let mut passed = end.passed_in(&self.entries);
        passed.retain(|entry| !matches!(outcome_of(entry.json), "rewound" | "split" | "begun"));
        let last = if is_failed { Some(&end) } else { passed.last() };
        let last = *last.ok_or(Damaged("its log has no input"))?;
        Ok(Row {
            path: self.path_of(last, &passed).into(),
            last,
            passed,
            attempts: Some(attempts),
        })
    }

    /// Each step's type is a subtype of the one before. The other two are subtypes of the root.
    fn path_of(&self, last: &Step, passed: &[&Step]) -> String {
        let mut names = vec![self.pipeline];
        if ![PATCH, RUN].contains(&last.name) {
            let is_step = |entry: &&&Step| entry.parent.is_some() && entry.name != PATCH;
            names.extend(passed.iter().filter(is_step).map(|entry| entry.name));
        }
        names.extend(last.error.map(|_| last.name));
        names.join(".")
    }
}

fn outcome_of<'a>(entry: &'a Json) -> &'a str {
    entry.get("outcome").and_then(Json::text).unwrap_or("set")
}

fn thrown_in<'a>(entry: &'a Json<'a>) -> Result<Thrown<'a>, Unreadable> {
    let error = entry
        .get("error")
        .and_then(|error| Some((error, error.get("value")?)));
    let (error, value) = error.ok_or(Damaged("a failure lacks its error"))?;
    let values = Values::of(error)?;
    Ok(Thrown { value, values })
}
