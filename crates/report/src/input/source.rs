//! The records of a file, be it a journal or JSON Lines.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::Path;
use std::time::Duration;

use crate::error::{Error, Result};
use crate::input::lines::{Lines, SQLITE_MAGIC, head_of};
use crate::input::stored::Stored;
use crate::rows::record::{Record, Visitor};

pub enum Source {
    Journal(Stored),
    /// With the size that it had when it was opened, so that a second reading meets the same lines.
    File(File, u64),
    Pipe(File),
    StandardInput,
}

impl Source {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        if path == "-" {
            return Ok(Self::StandardInput);
        }
        if path.is_dir() {
            return Err(Error::Folder);
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            Ok(Self::Pipe(file))
        } else if head_of(&file)? == SQLITE_MAGIC {
            // Closing a file later could release the locks that SQLite has taken on it.
            drop(file);
            Ok(Self::Journal(Stored::open(path)?))
        } else {
            Ok(Self::File(file, metadata.len()))
        }
    }

    pub fn journal(&self) -> Option<&Stored> {
        match self {
            Self::Journal(stored) => Some(stored),
            _ => None,
        }
    }

    pub fn can_be_read_again(&self) -> bool {
        matches!(self, Self::Journal(_) | Self::File(..))
    }

    /// How far the reading of a file of lines has come, from 0 to 1.
    pub fn share_read(&self) -> Option<f64> {
        match self {
            Self::File(file, size) => Some((&*file).stream_position().ok()? as f64 / *size as f64),
            _ => None,
        }
    }

    /// Visits each line, or each failure of a journal.
    pub fn read(&self, visit: &mut Visitor) -> Result<()> {
        let mut lines = match self {
            Self::Journal(stored) => return stored.read_failures(visit),
            Self::File(file, size) => {
                (&*file).rewind()?;
                Lines::new(file.take(*size))?
            }
            Self::Pipe(file) => Lines::new(Waiting(file))?,
            Self::StandardInput => Lines::new(Waiting(io::stdin()))?,
        };
        while let Some((line, text)) = lines.next_record()? {
            if visit(Record::of_line(Some(line), text))?.is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// Retries a pipe that is not ready. Another program, such as npx, may have made it non-blocking.
pub struct Waiting<P>(pub P);

impl<P: Read> Read for Waiting<P> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        when_ready(|| self.0.read(buffer))
    }
}

impl<P: Write> Write for Waiting<P> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        when_ready(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        when_ready(|| self.0.flush())
    }
}

fn when_ready<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match attempt() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                std::thread::sleep(Duration::from_millis(1));
            }
            outcome => return outcome,
        }
    }
}
