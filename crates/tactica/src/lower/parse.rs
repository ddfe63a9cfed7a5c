//! Parses a file, and saves what it can of one that has a syntax error.
//!
//! The parser gives up at most errors, yet a file that is being edited is broken most of the time,
//! and its types are wanted just then: to complete `user.`, say. So the broken lines are blanked
//! and the rest is parsed.

use std::ops::Range;
use std::path::Path;

use oxc_allocator::Allocator;
use oxc_ast::ast::Program;
use oxc_parser::{ParseOptions, Parser, ParserReturn};
use oxc_span::SourceType;

use crate::error::Problem;

/// How many errors of one file are reported.
const MAX_ERRORS: usize = 10;
/// How many separate errors are worked around.
const MAX_REPAIRS: usize = 4;
/// How far before an error its cause is looked for, in top-level statements.
const MAX_LOOKBACK: usize = 12;

pub struct Parsed<'a> {
    pub program: &'a Program<'a>,
    /// Each with its offset.
    pub errors: Vec<(u32, Problem)>,
}

pub fn parse<'a>(path: &Path, text: &'a str, allocator: &'a Allocator) -> Parsed<'a> {
    let language = SourceType::from_path(path).unwrap_or(SourceType::ts());
    let language = language
        .with_unambiguous(true)
        .with_jsx(language.is_javascript());
    let mut parsed = parse_as(language, text, allocator);
    let explain = |(offset, message): (u32, String)| match text.find(char::REPLACEMENT_CHARACTER) {
        // The parser takes U+FFFD for a sign of a binary file, and reports no position.
        Some(replaced) if message.contains("binary") => (replaced as u32, Problem::Encoding),
        _ => (offset, Problem::Syntax(message)),
    };
    let errors = errors_of(&parsed).take(MAX_ERRORS).map(explain).collect();
    if let Some(repaired) = fatal_offset(&parsed).and_then(|at| repair(language, text, at)) {
        parsed = parse_as(language, allocator.alloc_str(&repaired), allocator);
    }
    Parsed {
        program: allocator.alloc(parsed.program),
        errors,
    }
}

fn parse_as<'a>(language: SourceType, text: &'a str, allocator: &'a Allocator) -> ParserReturn<'a> {
    let options = ParseOptions {
        allow_return_outside_function: true,
        ..ParseOptions::default()
    };
    Parser::new(allocator, text, language)
        .with_options(options)
        .parse()
}

fn errors_of(parsed: &ParserReturn) -> impl Iterator<Item = (u32, String)> {
    parsed.diagnostics.iter().map(|error| {
        let offset = error.labels.first().map_or(0, |label| label.offset());
        (offset, error.message.to_string())
    })
}

fn fatal_offset(parsed: &ParserReturn) -> Option<usize> {
    parsed.panicked.then(|| {
        errors_of(parsed)
            .last()
            .map_or(0, |(offset, _)| offset as usize)
    })
}

/// `text` with enough of it blanked to parse. Every offset stays what it was.
fn repair(language: SourceType, text: &str, mut error: usize) -> Option<String> {
    let mut allocator = Allocator::default();
    let mut error_in = |candidate: &str| {
        allocator.reset();
        fatal_offset(&parse_as(language, candidate, &allocator))
    };
    let mut text = text.to_owned();
    for _ in 0..MAX_REPAIRS {
        let lines = ranges_up_to(&text, error, |line| !line.trim().is_empty());
        let statements = ranges_up_to(&text, error, starts_statement);
        // An unfinished line causes an error on the next, so try the line before the error too.
        let last_lines = &lines[lines.len().saturating_sub(2)..];
        for range in last_lines
            .iter()
            .chain(statements.iter().rev().take(MAX_LOOKBACK))
        {
            let candidate = blank(&text, range);
            if error_in(&candidate).is_none() {
                return Some(candidate);
            }
        }
        text = blank(&text, statements.last()?);
        error = error_in(&text)?;
    }
    None
}

fn starts_statement(line: &str) -> bool {
    line.starts_with(|first: char| first.is_alphabetic() || matches!(first, '@' | '_' | '$'))
}

/// Cuts `text` before each line that `starts` a piece, as far as the piece that holds `offset`.
fn ranges_up_to(text: &str, offset: usize, starts: fn(&str) -> bool) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut at = 0;
    for line in text.split_inclusive('\n') {
        match ranges.last_mut() {
            Some(current) if !starts(line) => current.end += line.len(),
            _ if at > offset => break,
            _ => ranges.push(at..at + line.len()),
        }
        at += line.len();
    }
    ranges
}

fn blank(text: &str, range: &Range<usize>) -> String {
    [
        &text[..range.start],
        &" ".repeat(range.len()),
        &text[range.end..],
    ]
    .concat()
}
