//! Turns the bytes of a file into text, and offsets in that text into lines and columns.

/// Decodes UTF-8, or UTF-16 in either byte order, and normalises the result.
///
/// Malformed bytes become U+FFFD, as they do for TypeScript and Node.
pub fn decode(bytes: Vec<u8>) -> String {
    normalize(match bytes[..] {
        // Without a byte-order mark, the zero half of an ASCII character gives the order away.
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => decode_utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => decode_utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units)
}

/// Drops byte-order marks and ends every line with `\n`, so that neither reaches the output.
pub fn normalize(text: String) -> String {
    if !text.starts_with('\u{feff}') && !text.contains('\r') {
        return text;
    }
    text.trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// A place in a file as editors count it: from 1, with columns in UTF-16 code units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

impl Position {
    /// Stands for a file as a whole.
    pub const START: Self = Self { line: 1, column: 1 };
}

/// Finds the [`Position`] of an offset.
pub struct Lines {
    starts: Vec<u32>,
    /// After each character beyond ASCII: the offset, and how far bytes outnumber code units.
    surplus: Vec<(u32, u32)>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let breaks = text
            .match_indices('\n')
            .map(|(offset, _)| offset as u32 + 1);
        let mut surplus = Vec::new();
        if !text.is_ascii() {
            let mut total = 0;
            for (offset, wide) in text.char_indices().filter(|(_, found)| !found.is_ascii()) {
                total += wide.len_utf8() - wide.len_utf16();
                surplus.push(((offset + wide.len_utf8()) as u32, total as u32));
            }
        }
        Self {
            starts: std::iter::once(0).chain(breaks).collect(),
            surplus,
        }
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset);
        let column = self.units_before(offset) - self.units_before(self.starts[line - 1]) + 1;
        Position {
            line: line as u32,
            column,
        }
    }

    fn units_before(&self, offset: u32) -> u32 {
        let passed = self.surplus.partition_point(|&(end, _)| end <= offset);
        offset - self.surplus[..passed].last().map_or(0, |&(_, total)| total)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn every_encoding_gives_the_same_text(text in "a[a-zé😀 \n]{0,20}", marked: bool) {
            let saved = format!("{}{}", if marked { "\u{feff}" } else { "" }, text.replace('\n', "\r\n"));
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                prop_assert_eq!(&decode(saved.encode_utf16().flat_map(order).collect()), &text);
            }
            prop_assert_eq!(decode(saved.into_bytes()), text);
        }

        #[test]
        fn columns_count_code_units(before in "[aé😀\n]{0,12}", after in "[aé😀\n]{0,4}") {
            let found = Lines::new(&format!("{before}{after}")).position(before.len() as u32);
            let lines: Vec<&str> = before.split('\n').collect();
            prop_assert_eq!(found.line as usize, lines.len());
            prop_assert_eq!(found.column as usize, lines.last().unwrap().encode_utf16().count() + 1);
        }
    }
}
