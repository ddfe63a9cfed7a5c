//! A message without its numbers and ids, so that `order 17 is late` and `order 4 is late` match.

/// Messages that agree in so many bytes, not counting numbers and ids, are one cause.
const MAX_BYTES: usize = 400;

/// A longer number or id is not kept, and counts as one that differs.
const MAX_BLANK_BYTES: usize = 100;

/// Stands in a pattern's text for each number or id.
const BLANK: char = '\0';

#[derive(Clone, Default)]
pub struct Pattern {
    text: String,
    blanks: Vec<Blank>,
    is_cut: bool,
}

#[derive(Clone)]
struct Blank {
    /// What every message had here, if they agree.
    word: Option<String>,
    is_number: bool,
}

impl Pattern {
    /// Equal for the messages of one cause.
    pub fn key(&self) -> &str {
        &self.text
    }

    /// Adds text in which numbers count, such as the name of the field `address2`.
    pub fn push_fixed(&mut self, text: &str) {
        for character in text.chars() {
            self.push(if character == BLANK { '␀' } else { character });
        }
    }

    pub fn push_message(&mut self, message: &str) {
        let mut rest = message;
        while let Some(first) = rest.chars().next().filter(|_| !self.is_cut) {
            let length = match length_of_id(rest) {
                0 => {
                    let length = word_at(rest).len().max(first.len_utf8());
                    self.push_fixed(&rest[..length]);
                    length
                }
                length => {
                    self.push_blank(&rest[..length]);
                    length
                }
            };
            rest = &rest[length..];
        }
    }

    /// Adds `other` after `separator`, unless it has been said already.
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

    /// Takes in another message with the same key.
    pub fn merge(&mut self, other: &Self) {
        self.is_cut |= other.is_cut;
        for (mine, theirs) in self.blanks.iter_mut().zip(&other.blanks) {
            mine.is_number &= theirs.is_number;
            mine.word
                .take_if(|word| Some(&*word) != theirs.word.as_ref());
        }
    }

    /// The message, with `<n>` or `<id>` only where the merged ones differ.
    pub fn message(&self) -> String {
        let mut blanks = self.blanks.iter();
        let mut message = String::new();
        for fixed in self.text.split(BLANK) {
            message.push_str(fixed);
            if let Some(Blank { word, is_number }) = blanks.next() {
                let mark = if *is_number { "<n>" } else { "<id>" };
                message.push_str(word.as_deref().unwrap_or(mark));
            }
        }
        message + if self.is_cut { "…" } else { "" }
    }

    fn push_blank(&mut self, word: &str) {
        if self.push(BLANK) {
            self.blanks.push(Blank {
                word: (word.len() <= MAX_BLANK_BYTES).then(|| word.to_owned()),
                is_number: !word.contains(char::is_alphabetic),
            });
        }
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

/// Ids are ASCII. In a script without spaces, any wider rule would take the sentence for one.
fn word_at(text: &str) -> &str {
    let is_part = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    &text[..text.find(|c| !is_part(c)).unwrap_or(text.len())]
}

/// Of the number, id or mail address with which `text` starts, or 0. `1,024.5` and `10:30` are one.
fn length_of_id(text: &str) -> usize {
    if let Some(length) = length_of_address(text) {
        return length;
    }
    let mut length = 0;
    let mut next = 0;
    while is_id(word_at(&text[next..])) {
        length = next + word_at(&text[next..]).len();
        if !text[length..].starts_with(['.', ',', ':', '+']) {
            break;
        }
        next = length + 1;
    }
    length
}

fn length_of_address(text: &str) -> Option<usize> {
    /// The most that the standard allows before the `@`, and one for that.
    const REACH: usize = 65;
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"._-+".contains(byte);
    let user = text.bytes().take(REACH).take_while(is_part).count();
    let rest = text[user..].strip_prefix('@').filter(|_| user > 0)?;
    let host = rest[..rest.bytes().take_while(is_part).count()].trim_end_matches('.');
    host.contains('.').then_some(user + 1 + host.len())
}

fn is_id(word: &str) -> bool {
    let count = |test: fn(&u8) -> bool| word.bytes().filter(test).count();
    let is_hex = || word.len() >= 8 && count(u8::is_ascii_hexdigit) == word.len();
    // Random letters change case far more often than a name in camel case does.
    let is_random = || {
        let (upper, lower) = (count(u8::is_ascii_uppercase), count(u8::is_ascii_lowercase));
        word.len() >= 14 && upper.min(lower) * 10 >= (upper + lower) * 3 && upper > 0
    };
    count(u8::is_ascii_digit) > 0 || is_hex() || is_random()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pattern_of(message: &str) -> Pattern {
        let mut pattern = Pattern::default();
        pattern.push_message(message);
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
