//! The table of keys, which every row reads and writes.

use fastbloom::BloomFilter;
use rusqlite::{Connection, OptionalExtension};

use crate::Result;

/// 4 MB. With 3,000,000 keys in it, the filter still rules out 97 in 100 new ones.
const FILTER_BITS: usize = 1 << 25;
const FILTER_HASHES: u32 = 2;

/// What the table has for a key.
pub struct Record {
    pub is_passed: bool,
    /// The last run that met the key.
    pub run: i64,
}

/// Keys are added only through this, so that its filter knows them all.
pub struct Keys {
    run: i64,
    /// Only for a table that began empty: reading in an old one would delay a short run.
    written: Option<BloomFilter>,
}

impl Keys {
    pub fn open(connection: &Connection, run: i64) -> Result<Self> {
        let is_empty = !connection.prepare("SELECT 1 FROM keys")?.exists([])?;
        let new_filter = || BloomFilter::with_num_bits(FILTER_BITS).hashes(FILTER_HASHES);
        Ok(Self {
            run,
            written: is_empty.then(new_filter),
        })
    }

    /// If not, there is no need to ask SQLite.
    pub fn may_have(&self, key: &str) -> bool {
        self.written.as_ref().is_none_or(|keys| keys.contains(key))
    }

    pub fn find(connection: &Connection, key: &str) -> Result<Option<Record>> {
        let query = "SELECT state = 'passed', run FROM keys WHERE key = ?";
        let found = connection.prepare_cached(query)?.query_row([key], |row| {
            let (is_passed, run) = row.try_into()?;
            Ok(Record { is_passed, run })
        });
        Ok(found.optional()?)
    }

    pub fn set_state(
        &mut self,
        connection: &Connection,
        keys: &[impl AsRef<str>],
        state: &str,
    ) -> Result<()> {
        let mut insert = connection
            .prepare_cached("INSERT OR REPLACE INTO keys (state, run, key) VALUES (?, ?, ?)")?;
        insert.raw_bind_parameter(1, state)?;
        insert.raw_bind_parameter(2, self.run)?;
        for key in keys.iter().map(AsRef::as_ref) {
            if let Some(written) = &mut self.written {
                written.insert(key);
            }
            insert.raw_bind_parameter(3, key)?;
            insert.raw_execute()?;
        }
        Ok(())
    }
}
