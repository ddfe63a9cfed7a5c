//! Splits a text into records, whatever its encoding and line ends.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::answers::Count;
use crate::error::{Error, Result, Unreadable};
use crate::limits::MAX_LINE_BYTES;

pub const SQLITE_MAGIC: &[u8] = b"SQLite format 3\0";

const BOM: &[u8] = "\u{feff}".as_bytes();

/// The number of a record's first line, counted from 1, and the record's text.
pub type Line<'a> = (Count, std::result::Result<&'a [u8], Unreadable>);

pub struct Lines<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    record: Vec<u8>,
    lines_read: Count,
}

impl<'a> Lines<'a> {
    pub fn new(mut input: impl Read + 'a) -> Result<Self> {
        let head = head_of(&mut input)?;
        let whole = Cursor::new(head.clone()).chain(input);
        let decoded: Box<dyn Read> = match head[..] {
            _ if head == SQLITE_MAGIC => return Err(Error::PipedJournal),
            [0x1F, 0x8B, ..] => return Err(Error::Compressed),
            [0xFF, 0xFE, ..] | [1..0x80, 0, ..] => Box::new(as_utf8(whole, UTF_16LE)),
            [0xFE, 0xFF, ..] | [0, 1..0x80, ..] => Box::new(as_utf8(whole, UTF_16BE)),
            _ => Box::new(whole),
        };
        Ok(Self {
            input: BufReader::with_capacity(1 << 16, decoded),
            record: Vec::new(),
            lines_read: 0,
        })
    }

    /// The next line that is not empty, or the next indented document, as `jq .` writes it.
    pub fn next_record(&mut self) -> io::Result<Option<Line<'_>>> {
        loop {
            self.record.clear();
            if self.peek()?.is_none() {
                return Ok(None);
            }
            self.append_line()?;
            let number = self.lines_read;
            if matches!(self.text(), b"{" | b"[") {
                // An unindented line starts a new record, so a stray bracket cannot swallow later
                // ones.
                while matches!(self.peek()?, Some(b' ' | b'\t' | b'\r' | b'\n')) {
                    self.append_line()?;
                }
                if matches!(self.peek()?, Some(b'}' | b']')) {
                    self.append_line()?;
                }
            }
            if self.record.len() > MAX_LINE_BYTES {
                return Ok(Some((number, Err(Unreadable::TooLong))));
            }
            if !self.text().is_empty() {
                return Ok(Some((number, Ok(self.text()))));
            }
        }
    }

    /// Files that were joined have a BOM on later lines too.
    fn text(&self) -> &[u8] {
        let text = self.record.strip_prefix(BOM).unwrap_or(&self.record);
        text.trim_ascii_end()
    }

    /// Appends the next line to the record. Of an overlong line, keeps just enough to detect that.
    fn append_line(&mut self) -> io::Result<()> {
        self.lines_read += 1;
        loop {
            let chunk = self.input.fill_buf()?;
            let end = memchr::memchr2(b'\n', b'\r', chunk);
            let length = end.unwrap_or(chunk.len());
            let room = MAX_LINE_BYTES + 1 - self.record.len();
            self.record.extend_from_slice(&chunk[..length.min(room)]);
            let ending = end.map(|end| chunk[end]);
            self.input.consume(length + usize::from(ending.is_some()));
            if ending == Some(b'\r') && self.peek()? == Some(b'\n') {
                self.input.consume(1);
            }
            if ending.is_some() || length == 0 {
                return Ok(());
            }
        }
    }

    fn peek(&mut self) -> io::Result<Option<u8>> {
        Ok(self.input.fill_buf()?.first().copied())
    }
}

/// Windows PowerShell's `>` writes UTF-16. Half of a surrogate pair becomes U+FFFD.
fn as_utf8(input: impl Read, encoding: &'static Encoding) -> impl Read {
    DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding))
        .build(input)
}

/// The first bytes of a file, enough to recognise a SQLite database.
pub fn head_of(input: impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    input
        .take(SQLITE_MAGIC.len() as u64)
        .read_to_end(&mut head)?;
    Ok(head)
}
