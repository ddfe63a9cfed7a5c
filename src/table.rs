//! A process-wide table of registries.
//!
//! Every worker thread, and every fresh load of the JavaScript layer, shares one loaded library.
//! Each of them sees only the entries whose [`Lease`] it holds.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

/// Values of one kind, each owned by a [`Lease`].
pub struct Table<T> {
    entries: LazyLock<DashMap<u64, T, FxBuildHasher>>,
    next_key: AtomicU64,
}

impl<T> Table<T> {
    /// An empty table, for use in a `static`.
    pub const fn new() -> Self {
        Self {
            entries: LazyLock::new(DashMap::default),
            next_key: AtomicU64::new(0),
        }
    }

    /// Stores `value` for as long as the returned lease lives.
    pub fn lease(&'static self, value: T) -> Lease<T> {
        let key = self.next_key.fetch_add(1, Ordering::Relaxed);
        self.entries.insert(key, value);
        Lease { table: self, key }
    }

    /// Reads the entry whose lease has `key`. The closure must not run JavaScript: see [`Lease`].
    pub fn read<R>(&self, key: u64, read: impl FnOnce(&T) -> R) -> R {
        let entry = self.entries.get(&key).expect(HELD);
        #[cfg(target_family = "wasm")]
        // SAFETY: see `Lease`.
        let entry = unsafe { &*unlock(std::ptr::from_ref(&*entry), entry) };
        read(&entry)
    }

    /// How many leases are alive in the whole process.
    pub fn live_entries(&self) -> usize {
        self.entries.len()
    }
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// The owner of an entry, which is removed when this is dropped.
///
/// Access is through closures, so a guard cannot outlive the call. A closure must not run
/// JavaScript: that may come back to the table and deadlock on the guard.
///
/// In WebAssembly a panic does not drop the guard, so the lock would never be released. There the
/// guard is dropped before the closure runs. That is safe because there is only one thread, and no
/// closure changes the table: nothing else can move or touch the entry.
pub struct Lease<T: 'static> {
    table: &'static Table<T>,
    key: u64,
}

const HELD: &str = "an entry lives as long as its lease";

/// Drops `guard`, and gives the pointer that was taken from it.
#[cfg(target_family = "wasm")]
fn unlock<Pointer>(entry: Pointer, guard: impl Sized) -> Pointer {
    drop(guard);
    entry
}

impl<T> Lease<T> {
    /// Identifies the entry in its table; never reused.
    pub fn key(&self) -> u64 {
        self.key
    }

    /// Reads the entry.
    pub fn read<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        self.table.read(self.key, read)
    }

    /// Changes the entry.
    pub fn write<R>(&self, write: impl FnOnce(&mut T) -> R) -> R {
        let mut entry = self.table.entries.get_mut(&self.key).expect(HELD);
        #[cfg(target_family = "wasm")]
        // SAFETY: see `Lease`.
        let mut entry = unsafe { &mut *unlock(std::ptr::from_mut(&mut *entry), entry) };
        write(&mut entry)
    }
}

impl<T> Drop for Lease<T> {
    fn drop(&mut self) {
        self.table.entries.remove(&self.key);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_are_separate_and_go_with_their_lease() {
        static TABLE: Table<u32> = Table::new();
        let (first, second) = (TABLE.lease(1), TABLE.lease(2));
        first.write(|value| *value += 10);
        assert_eq!((first.read(|v| *v), second.read(|v| *v)), (11, 2));
        drop(first);
        assert_eq!(TABLE.live_entries(), 1);
    }
}
