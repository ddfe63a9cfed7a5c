//! Reads UTF-16, which Windows PowerShell's `>` writes, as UTF-8.

use std::io::{self, Cursor, Read};

const CHUNK_BYTES: u64 = 1 << 16;

/// No UTF-8 has this byte, so the line in which it stands is refused, and not misread.
const INVALID: u8 = 0xFF;

pub struct Utf16<R> {
    input: R,
    to_unit: fn([u8; 2]) -> u16,
    /// Read and not yet decoded: at most the first half of a pair, between two chunks.
    raw: Vec<u8>,
    decoded: Cursor<Vec<u8>>,
}

impl<R: Read> Utf16<R> {
    pub fn new(input: R, to_unit: fn([u8; 2]) -> u16) -> Self {
        Self {
            input,
            to_unit,
            raw: Vec::new(),
            decoded: Cursor::default(),
        }
    }

    fn decode_chunk(&mut self) -> io::Result<()> {
        let read = (&mut self.input)
            .take(CHUNK_BYTES)
            .read_to_end(&mut self.raw)?;
        let (mut units, odd_byte) = self.raw.as_chunks::<2>();
        if let [before @ .., last] = units
            && read as u64 == CHUNK_BYTES
            && (0xD800..0xDC00).contains(&(self.to_unit)(*last))
        {
            units = before;
        }
        let mut text = Vec::with_capacity(units.len());
        for decoded in char::decode_utf16(units.iter().copied().map(self.to_unit)) {
            match decoded {
                Ok(character) => text.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                Err(_) => text.push(INVALID),
            }
        }
        text.extend(odd_byte.first().map(|_| INVALID));
        let used = units.len() * 2 + odd_byte.len();
        self.raw.drain(..used);
        self.decoded = Cursor::new(text);
        Ok(())
    }
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            self.decode_chunk()?;
        }
        self.decoded.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pair_may_lie_across_two_chunks() {
        let text = format!("a{}", "😀".repeat(CHUNK_BYTES as usize));
        let bytes: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let decoded = io::read_to_string(Utf16::new(&bytes[..], u16::from_be_bytes));
        assert!(decoded.unwrap() == text);
    }
}
