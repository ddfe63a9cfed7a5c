//! A message with a blank for each number, id and value of its row, so that `order 17 is late`
//! matches `order 4 is late`, and `"Up" has no director` matches `"Heat" has no director`.

use crate::answers::Count;
use crate::causes::ids::{length_of_id, word_at};
use crate::causes::quotes::{Quote, Scalar, Scalars};
use crate::rows::value::clip;

/// Only this many bytes of a message, not counting its blanks, decide its cause.
const MAX_BYTES: usize = 400;

/// Longer text in a blank is not kept, and is treated as different in every row.
const MAX_ID_BYTES: usize = 100;
const MAX_WORDS_BYTES: usize = 400;

/// The longest message that is shown, with its blanks filled.
const MAX_MESSAGE_BYTES: usize = 2000;

/// The most fields that are tracked as possible sources of one blank. In a wide row, many fields
/// are 0 or null.
pub const MAX_SOURCES: usize = 64;

/// Stands in a pattern's text for each blank.
const BLANK: char = '\0';

#[derive(Clone, Default)]
pub struct Pattern {
    text: String,
    blanks: Vec<Blank>,
    is_cut: bool,
    /// How many other messages it has taken in.
    merged: Count,
}

#[derive(Clone)]
struct Blank {
    /// What every message had here, if they agree.
    filling: Option<String>,
    kind: Filling,
    /// The fields that had the filling, and in how many rows.
    sources: Vec<(String, Count)>,
}

/// What kind of text fills a blank. If merged messages disagree, the later variant wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Filling {
    Number,
    /// A date, a time, or a number with separators.
    Digits,
    Id,
    /// The row's key, though it reads like words.
    Key,
    /// Any other value of the row.
    Words,
}

/// Called for each value of the row that a message quotes.
pub type OnQuote<'q, 'a> = dyn FnMut(&'a Scalar<'a>, Filling) + 'q;

impl Pattern {
    /// Equal for the messages of one cause.
    pub fn key(&self) -> &str {
        &self.text
    }

    /// Adds text in which digits do not become blanks, such as the field name `address2`.
    pub fn push_fixed(&mut self, text: &str) {
        if self.text.len() + text.len() <= MAX_BYTES && !text.contains(BLANK) && !self.is_cut {
            return self.text.push_str(text);
        }
        for character in text.chars().take(MAX_BYTES + 1) {
            self.push(if character == BLANK { '␀' } else { character });
        }
    }

    /// Adds text that has nothing to do with a row.
    pub fn push_text(&mut self, text: &str) {
        self.push_message(text, &Scalars::default(), &mut |_, _| {});
    }

    pub fn push_message<'a>(
        &mut self,
        message: &str,
        row: &'a Scalars<'a>,
        on_quote: &mut OnQuote<'_, 'a>,
    ) {
        let quotes = row.quoted_in(message);
        let mut quotes = &quotes[..];
        let mut at = 0;
        while at < message.len() && !self.is_cut {
            let rest = &message[at..];
            quotes = &quotes[quotes.partition_point(|quote| quote.span.start < at)..];
            let id_length = length_of_id(rest);
            let next = quotes.first().map(|quote| quote.span.clone());
            let quoted = next
                .clone()
                .filter(|span| span.start == at && span.len() >= id_length);
            if let Some(span) = quoted {
                let same;
                (same, quotes) =
                    quotes.split_at(quotes.partition_point(|quote| quote.span == span));
                self.push_blank(&message[span.clone()], id_length, same, on_quote);
                at = span.end;
            } else if id_length > 0 {
                self.push_blank(&rest[..id_length], id_length, &[], on_quote);
                at += id_length;
            } else {
                let word = word_at(rest).len().max(rest.ceil_char_boundary(1));
                let length = next.map_or(word, |span| word.min(span.start - at));
                self.push_fixed(&rest[..length]);
                at += length;
            }
        }
    }

    /// Adds `other` after `separator`, unless the pattern has that part already.
    pub fn push_once(&mut self, separator: &str, other: &Self) {
        if self.text.split(separator).any(|said| said == other.text) {
            return;
        }
        if !self.text.is_empty() {
            self.push_fixed(separator);
        }
        let mut blanks = other.blanks.iter();
        for character in other.text.chars() {
            if self.push(character) && character == BLANK {
                self.blanks.extend(blanks.next().cloned());
            }
        }
        self.is_cut |= other.is_cut;
    }

    /// Merges in another message. If their keys differ, only their common start is kept.
    pub fn merge(&mut self, other: &Self) {
        self.is_cut |= other.is_cut;
        self.merged += other.merged + 1;
        if self.text != other.text {
            let pairs = self.text.bytes().zip(other.text.bytes());
            let shared = pairs.take_while(|(mine, theirs)| mine == theirs).count();
            self.text.truncate(self.text.floor_char_boundary(shared));
            self.blanks.truncate(self.text.matches(BLANK).count());
            self.is_cut = true;
        }
        for (mine, theirs) in self.blanks.iter_mut().zip(&other.blanks) {
            mine.merge(theirs);
        }
    }

    /// The row's words in this message's blanks: `CHF` for `no rate for CHF`. Numbers and ids are
    /// left out.
    pub fn wording(&self) -> Option<String> {
        let mut wording = String::new();
        for blank in self
            .blanks
            .iter()
            .filter(|blank| blank.kind == Filling::Words)
        {
            wording.extend([blank.filling.as_deref()?, "\0"]);
        }
        (1..=MAX_WORDS_BYTES)
            .contains(&wording.len())
            .then_some(wording)
    }

    /// How many blanks have the same words in every message.
    pub fn agreed_words(&self) -> usize {
        self.blanks.iter().filter_map(Blank::agreed_words).count()
    }

    /// A copy in which some blanks are text again. Of the blanks that have the same words in every
    /// message, `is_chosen` picks them by position.
    pub fn with_words(&self, is_chosen: impl Fn(usize) -> bool) -> Self {
        let mut filled = Self {
            merged: self.merged,
            ..Self::default()
        };
        let mut positions = 0..;
        let mut blanks = self.blanks.iter();
        for fixed in self.text.split(BLANK) {
            filled.push_fixed(fixed);
            let Some(blank) = blanks.next() else { break };
            match blank
                .agreed_words()
                .filter(|_| positions.next().is_some_and(&is_chosen))
            {
                Some(words) => filled.push_text(words),
                None if filled.push(BLANK) => filled.blanks.push(blank.clone()),
                None => {}
            }
        }
        filled.is_cut |= self.is_cut;
        filled
    }

    /// The fields that fill the blanks in which the messages differ.
    pub fn varying_fields(&self) -> impl Iterator<Item = &str> {
        let varying = self.blanks.iter().filter(|blank| blank.filling.is_none());
        varying.filter_map(|blank| self.source_of(blank))
    }

    /// The message, with a field's name, `<n>` or `<id>` only where the merged ones differ.
    pub fn message(&self) -> String {
        let mut blanks = self.blanks.iter();
        let mut message = String::new();
        for fixed in self.text.split(BLANK) {
            message.push_str(fixed);
            let Some(blank) = blanks.next() else { break };
            let name = match (self.source_of(blank), blank.kind) {
                (_, Filling::Number) | (None, Filling::Digits) => "n",
                (field, _) => field.unwrap_or("id"),
            };
            match &blank.filling {
                Some(filling) => message.push_str(filling),
                None => message.extend(["<", name, ">"]),
            }
        }
        message.push_str(if self.is_cut { "…" } else { "" });
        clip(&message, MAX_MESSAGE_BYTES).into_owned()
    }

    /// The field that fills a blank. A number or an id may equal a field by chance, so it has to
    /// match in more than half of the rows.
    fn source_of<'b>(&self, blank: &'b Blank) -> Option<&'b str> {
        let (field, rows) = blank.sources.iter().rev().max_by_key(|(_, rows)| rows)?;
        (rows * 2 > self.merged + 1 || blank.kind > Filling::Id).then_some(field)
    }

    fn push_blank<'a>(
        &mut self,
        filling: &str,
        id_length: usize,
        quotes: &[Quote<'a>],
        on_quote: &mut OnQuote<'_, 'a>,
    ) {
        if !self.push(BLANK) {
            return;
        }
        let is_id = id_length > 0 && id_length == filling.len();
        let kind = match is_id {
            true if filling.contains(char::is_alphabetic) => Filling::Id,
            true if filling.parse::<f64>().is_ok() => Filling::Number,
            true => Filling::Digits,
            false if quotes.iter().any(|quote| quote.scalar.origin.is_none()) => Filling::Key,
            false => Filling::Words,
        };
        let mut sources: Vec<(String, Count)> = Vec::new();
        for Quote { scalar, .. } in quotes.iter().take(MAX_SOURCES) {
            if sources.iter().all(|(field, _)| *field != scalar.field) {
                sources.push((scalar.field.to_string(), 1));
                on_quote(scalar, kind);
            }
        }
        let limit = if is_id { MAX_ID_BYTES } else { MAX_WORDS_BYTES };
        let filling = (filling.len() <= limit).then(|| filling.to_owned());
        self.blanks.push(Blank {
            filling,
            kind,
            sources,
        });
    }

    /// Tells whether there was room.
    fn push(&mut self, character: char) -> bool {
        self.is_cut |= self.text.len() >= MAX_BYTES;
        if !self.is_cut {
            self.text.push(character);
        }
        !self.is_cut
    }
}

impl Blank {
    fn agreed_words(&self) -> Option<&str> {
        self.filling.as_deref().filter(|_| self.kind > Filling::Id)
    }

    fn merge(&mut self, other: &Self) {
        self.kind = self.kind.max(other.kind);
        if self.filling != other.filling {
            self.filling = None;
        }
        for (field, rows) in &other.sources {
            if let Some((_, known)) = self.sources.iter_mut().find(|(known, _)| known == field) {
                *known += rows;
            } else if self.sources.len() < MAX_SOURCES {
                self.sources.push((field.clone(), *rows));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pattern_of(message: &str) -> Pattern {
        let mut pattern = Pattern::default();
        pattern.push_text(message);
        pattern
    }

    #[test]
    fn only_what_differs_is_blanked() {
        for [first, second, merged] in [
            ["HTTP 503 for 17", "HTTP 503 for 4", "HTTP 503 for <n>"],
            ["-1,024.5 is low.", "3 is low.", "<n> is low."],
            ["no ORD-7, sorry", "no 9f3c-aa, sorry", "no <id>, sorry"],
            ["a.b@x.org. Stop", "c@y.co.uk. Stop", "<id>. Stop"],
            ["no cus_NffrFeUfNVxHib", "no deadbeef", "no <id>"],
            ["at 2026-01-01T10:30:00.5Z", "at 7", "at <id>"],
            [
                "on Tue Jan 02 1990!",
                "on Sun, 01 Jul 1990 00:00:00 GMT!",
                "on <id>!",
            ],
            [
                "Tue Jan 02 1990 00:00:00 GMT+0100 (Central European Standard Time) is late",
                "1 is late",
                "<id> is late",
            ],
            ["订单17不存在", "订单4不存在", "订单<n>不存在"],
        ] {
            let (mut pattern, other) = (pattern_of(first), pattern_of(second));
            assert_eq!(pattern.message(), first);
            assert_eq!(pattern.key(), other.key());
            pattern.merge(&other);
            assert_eq!(pattern.message(), merged);
        }
    }

    #[test]
    fn words_tell_causes_apart() {
        for [first, second] in [
            ["no rate for CHF", "no rate for JPY"],
            ["getCustomerById failed", "getSupplierById failed"],
            ["ERR_SOCKET_CLOSED", "ERR_SOCKET_TIMEOUT"],
            ["GET /users/7", "GET /orders/7"],
            ["订单17不存在", "订单17已取消"],
        ] {
            assert_ne!(pattern_of(first).key(), pattern_of(second).key());
        }
    }

    #[test]
    fn a_long_message_is_cut_at_one_place_whatever_its_numbers() {
        let long = |number: u64| pattern_of(&format!("{number} {}", "word ".repeat(1000)));
        assert_eq!(long(1).key(), long(1_000_000).key());
        assert!(long(1).message().ends_with('…'));
    }
}
