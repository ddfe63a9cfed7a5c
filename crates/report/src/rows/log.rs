//! The log that a journal has of a row, as `docs/formats.md` describes it.

use crate::error::Unreadable::{self, Damaged};
use crate::rows::history::{PATCH, Row, Split, Step};
use crate::rows::json::Json;
use crate::rows::value::{Value, Values};

/// What a history calls a failure that is no step's fault.
pub const RUN: &str = "(run)";

const SHOWN_ATTEMPTS: usize = 20;

pub struct Log<'a> {
    /// The pipeline's name, or for a child the path of the step that made it.
    root: &'a str,
    /// The entries of all its pieces.
    entries: Vec<Step<'a>>,
}

impl<'a> Log<'a> {
    /// Whether `json` is a piece of a log. If not, it may be a snapshot from a journal of format 1.
    pub fn is_piece(json: &Json) -> bool {
        json.get("entries").is_some()
    }

    pub fn new(root: &'a str, pieces: &[&'a Json<'a>]) -> Result<Self, Unreadable> {
        let mut log = Self {
            root,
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
        let outcome = json.get("outcome").and_then(Json::text).unwrap_or("set");
        let step = json.get("step").and_then(Json::text);
        let name = match outcome {
            "input" => self.root.rsplit('.').next().unwrap_or_default(),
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
        let number = |key| json.get(key).and_then(Json::index);
        Ok(Step {
            name,
            fields: json
                .get("fields")
                .and_then(Json::members)
                .unwrap_or_default(),
            values,
            error: error.transpose()?,
            time: number("at").or_else(|| self.entries.last()?.time),
            run: number("run").or_else(|| self.entries.last()?.run),
            parent,
            json,
        })
    }

    pub fn ends_in_failure(&self) -> bool {
        self.entries.last().is_some_and(|last| last.error.is_some())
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
        let splits = (0..passed.len()).filter_map(|at| self.split_at(passed[at], &passed[..at]));
        let splits = splits.collect();
        passed.retain(|entry| is_shown(entry));
        let last = if is_failed { Some(&end) } else { passed.last() };
        let last = *last.ok_or(Damaged("its log has no input"))?;
        Ok(Row {
            path: self.path_of(last, &passed).into(),
            last,
            passed,
            attempts: Some(attempts),
            splits,
        })
    }

    fn split_at(&self, entry: &Step<'a>, before: &[&Step]) -> Option<Split<'a>> {
        let keys = entry
            .json
            .get("keys")
            .filter(|_| entry.outcome() == "split");
        Some(Split {
            keys: keys?.items()?,
            step: entry.name,
            path: format!("{}.{}", self.path_after(before), entry.name),
        })
    }

    /// The path of the type of `last`. Each step's type is a subtype of the one before, but
    /// `(patch)` and `(run)` are subtypes of the root.
    fn path_of(&self, last: &Step, passed: &[&Step]) -> String {
        let is_step = ![PATCH, RUN].contains(&last.name);
        let mut path = self.path_after(if is_step { passed } else { &[] });
        if last.error.is_some() {
            path.extend([".", last.name]);
        }
        path
    }

    fn path_after(&self, entries: &[&Step]) -> String {
        let mut path = self.root.to_owned();
        for entry in entries.iter().filter(|entry| is_step(entry)) {
            path.extend([".", entry.name]);
        }
        path
    }
}

/// Whether the row got past one of the pipeline's steps with this entry.
pub fn is_step(entry: &Step) -> bool {
    is_shown(entry) && entry.parent.is_some() && entry.name != PATCH
}

fn is_shown(entry: &Step) -> bool {
    !matches!(entry.outcome(), "rewound" | "split" | "begun")
}

fn thrown_in<'a>(entry: &'a Json<'a>) -> Result<Value<'a>, Unreadable> {
    let error = entry
        .get("error")
        .and_then(|error| Some((error, error.get("value")?)));
    let (error, value) = error.ok_or(Damaged("a failure lacks its error"))?;
    Ok(Values::of(error)?.at(value))
}
