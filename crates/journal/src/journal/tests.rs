use std::path::PathBuf;
use std::{env, fs, process};

use rusqlite::types::Value;

use super::*;

const FORMAT_1: &[u8] = include_bytes!("../../../../__test__/pipeline/fixtures/format-1.db");

/// A folder that goes when the test ends.
struct Folder(PathBuf);

impl Folder {
    fn new(test: &str) -> Self {
        let path = env::temp_dir().join(format!("mnemonica-journal-{}-{test}", process::id()));
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    /// With the released journal of format 1, after `change`.
    fn with_format_1(test: &str, change: &str) -> Self {
        let folder = Self::new(test);
        fs::write(folder.file(), FORMAT_1).unwrap();
        folder.connect().execute_batch(change).unwrap();
        folder
    }

    fn file(&self) -> PathBuf {
        self.0.join("journal.db")
    }

    fn connect(&self) -> rusqlite::Connection {
        crate::format::open(&self.file(), "Payment").unwrap()
    }

    fn open(&self, kind: Kind) -> Result<Journal> {
        Journal::open(&self.file(), "Payment", "[]", kind)
    }

    fn run(&self) -> Journal {
        self.open(Kind::Run).unwrap()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).unwrap();
    }
}

impl Journal {
    fn pass(&mut self, key: &str) {
        self.end(key.into(), Some("input"), None).unwrap();
    }

    fn fail(&mut self, key: &str, piece: &str) {
        let failure = Failure {
            name: Some("RangeError"),
            message: Some("no rate"),
            is_final: true,
        };
        let mark = Mark {
            step: Some("Priced"),
            failure: Some(failure),
            input: Some("input"),
            ..Mark::default()
        };
        self.append(key, "", piece, false).unwrap();
        self.mark(key, &mark).unwrap();
    }

    fn checkpoint(&mut self, key: &str, piece: &str) {
        let mark = Mark {
            step: Some("Stored"),
            ..Mark::default()
        };
        self.append(key, "", piece, false).unwrap();
        self.mark(key, &mark).unwrap();
        self.commit().unwrap();
    }

    fn texts_of(&self, key: &str) -> Vec<String> {
        let pieces = self.saved(key).unwrap().pieces;
        pieces.into_iter().map(|piece| piece.text).collect()
    }

    /// The answer's rows, as the command `sqlite3` prints them.
    fn ask(&mut self, query: &str) -> Vec<String> {
        self.commit().unwrap();
        let mut statement = self.file.statement(query).unwrap();
        let columns = 0..statement.column_count();
        let rows = statement.query_map([], |row| {
            let cells = columns.clone().map(|column| match row.get_unwrap(column) {
                Value::Integer(number) => number.to_string(),
                Value::Text(text) => text,
                _ => String::new(),
            });
            Ok(cells.collect::<Vec<_>>().join("|"))
        });
        rows.unwrap().map(|row| row.unwrap()).collect()
    }
}

mod format_1;
mod keys;
mod logs;
mod runs;
