//! A row's log: its pieces and those of its children, which have one range of ids in `pieces`.

use rusqlite::ToSql;
use rusqlite::types::{Assign, FromSql, FromSqlResult, ValueRef};

use super::file::File;
use crate::Result;

/// A log's number.
#[derive(Clone, Copy)]
pub struct Log(pub i64);

/// What one saving of a row added to its log.
#[derive(Debug, PartialEq, Eq)]
pub struct Piece {
    /// The id of the child that it belongs to, or an empty text for the row itself.
    pub child: String,
    /// The run that saved it.
    pub run: i64,
    /// Its JSON.
    pub text: String,
}

impl Log {
    /// The highest number in use.
    pub fn last(file: &File) -> Result<Self> {
        let query = "SELECT max(coalesce((SELECT max(log) FROM saved), 0),
            coalesce((SELECT max(id) FROM pieces), 0) >> 32)";
        file.get(query, []).map(|(last,)| last)
    }

    /// The ids of this log's pieces lie strictly between these two.
    fn bounds(self) -> (i64, i64) {
        (self.0 << 32, (self.0 + 1) << 32)
    }

    pub fn append(self, file: &File, child: &str, run: i64, piece: &str) -> Result<()> {
        let (above, below) = self.bounds();
        file.write(
            "INSERT INTO pieces (id, child, run, piece) VALUES (
               1 + coalesce((SELECT max(id) FROM pieces WHERE id > ?1 AND id < ?2), ?1), ?3, ?4, ?5)",
            (above, below, child, run, piece),
        )
    }

    /// Oldest first.
    pub fn pieces(self, file: &File) -> Result<Vec<Piece>> {
        let query = "SELECT child, run, piece FROM pieces WHERE id > ? AND id < ? ORDER BY id";
        let mut statement = file.statement(query)?;
        let pieces = statement.query_map(self.bounds(), |row| {
            let (child, run, text) = row.try_into()?;
            Ok(Piece { child, run, text })
        })?;
        Ok(pieces.collect::<rusqlite::Result<_>>()?)
    }

    pub fn delete(self, file: &File) -> Result<()> {
        file.write("DELETE FROM pieces WHERE id > ? AND id < ?", self.bounds())
    }

    /// Deletes the pieces of one child, or of the row itself if `child` is empty.
    pub fn delete_child(self, file: &File, child: &str) -> Result<()> {
        if child.is_empty() {
            let delete = "DELETE FROM pieces WHERE id > ? AND id < ? AND child = ''";
            return file.write(delete, self.bounds());
        }
        file.write(
            "DELETE FROM pieces INDEXED BY pieces_of_children
             WHERE id >> 32 = ? AND child <> '' AND child = ?",
            (self, child),
        )
    }

    pub fn delete_children(self, file: &File, prefix: &str) -> Result<()> {
        // UTF-8 never has the byte FF, so this range holds exactly the ids with the prefix.
        file.write(
            "DELETE FROM pieces INDEXED BY pieces_of_children
             WHERE id >> 32 = ?1 AND child <> '' AND child >= ?2 AND child < ?2 || x'FF'",
            (self, prefix),
        )
    }
}

impl ToSql for Log {
    fn to_sql(&self, parameter: Assign) -> rusqlite::Result<()> {
        self.0.to_sql(parameter)
    }
}

impl FromSql for Log {
    fn column_result(value: ValueRef) -> FromSqlResult<Self> {
        value.as_i64().map(Self)
    }
}
