use std::{env, process};

use super::*;

/// A folder that goes when the test ends.
struct Folder(PathBuf);

impl Folder {
    fn new(test: &str) -> Self {
        let path = env::temp_dir().join(format!("mnemonica-journal-{}-{test}", process::id()));
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    fn open(&self) -> Result<Journal> {
        Journal::open(&self.0.join("journal.db"), "Payment", "[]", true)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).unwrap();
    }
}

fn failure(snapshot: &str) -> Entry<'_> {
    Entry {
        is_failed: true,
        step: Some("Priced"),
        snapshot,
        attempts: &[],
    }
}

fn attempts_in(journal: &Journal) -> Vec<String> {
    let query = "SELECT snapshot FROM attempts ORDER BY id";
    let mut statement = journal.connection.prepare(query).unwrap();
    let snapshots = statement.query_map([], |row| row.get(0)).unwrap();
    snapshots.map(|snapshot| snapshot.unwrap()).collect()
}

#[test]
fn a_key_is_claimed_once_in_each_run() {
    let folder = Folder::new("claims");
    let mut journal = folder.open().unwrap();
    for key in ["passed", "failed", "in flight"] {
        assert_eq!(journal.claim(key.into()).unwrap(), Claim::New);
    }
    journal.pass("passed".into()).unwrap();
    journal.save("failed", &failure("{}")).unwrap();
    for key in ["passed", "failed", "in flight"] {
        assert_eq!(journal.claim(key.into()).unwrap(), Claim::Repeated);
    }
    journal.commit().unwrap();
    assert_eq!(journal.claim("passed".into()).unwrap(), Claim::Repeated);
    assert_eq!(journal.unrecorded.len(), 1);
    journal.close().unwrap();

    let mut journal = folder.open().unwrap();
    let expected = [
        ("passed", Claim::Passed),
        ("failed", Claim::Saved),
        ("in flight", Claim::New),
    ];
    for (key, claim) in expected {
        assert_eq!(journal.claim(key.into()).unwrap(), claim);
        assert_eq!(journal.claim(key.into()).unwrap(), Claim::Repeated);
    }
}

#[test]
fn the_filter_takes_no_new_key_for_a_repeat_and_misses_none() {
    let folder = Folder::new("filter");
    let mut journal = folder.open().unwrap();
    // Enough for the filter to be wrong about dozens of them.
    let keys = (0..300_000).map(|number: u32| number.to_string());
    for (index, key) in keys.clone().enumerate() {
        assert_eq!(journal.claim(key.clone()).unwrap(), Claim::New);
        journal.pass(key).unwrap();
        if index % 1000 == 0 {
            journal.commit().unwrap();
        }
    }
    for key in keys.step_by(100) {
        assert_eq!(journal.claim(key).unwrap(), Claim::Repeated);
    }
}

#[test]
fn only_what_was_committed_stays() {
    let folder = Folder::new("commits");
    let mut journal = folder.open().unwrap();
    journal.pass("early".into()).unwrap();
    journal.commit().unwrap();
    journal.pass("late".into()).unwrap();
    drop(journal);

    let mut journal = folder.open().unwrap();
    assert_eq!(journal.claim("early".into()).unwrap(), Claim::Passed);
    assert_eq!(journal.claim("late".into()).unwrap(), Claim::New);
}

#[test]
fn a_row_keeps_its_place_and_its_latest_attempts_until_it_passes() {
    let folder = Folder::new("attempts");
    let mut journal = folder.open().unwrap();
    journal.save("a", &failure("0")).unwrap();
    journal.save("b", &failure("other")).unwrap();
    for attempt in 1..=30 {
        journal.save("a", &failure(&attempt.to_string())).unwrap();
    }
    let latest: Vec<_> = (10..30).map(|attempt| attempt.to_string()).collect();
    assert_eq!(attempts_in(&journal), latest);
    let first = journal.saved_after(0).unwrap().unwrap();
    assert_eq!((first.key.as_str(), first.snapshot.as_str()), ("a", "30"));

    journal.pass("a".into()).unwrap();
    assert!(attempts_in(&journal).is_empty());
    assert_eq!(journal.saved_after(0).unwrap().unwrap().key, "b");
}

#[test]
fn a_second_run_is_refused_until_the_first_has_ended() {
    let folder = Folder::new("lock");
    let journal = folder.open().unwrap();
    assert!(matches!(folder.open(), Err(Error::Busy)));
    journal.close().unwrap();
    folder.open().unwrap();
}

#[test]
fn the_log_is_flushed_as_often_as_the_manual_says() {
    let folder = Folder::new("flush");
    let journal = folder.open().unwrap();
    let pragma = |name| format::pragma::<u32>(&journal.connection, name).unwrap();
    let bytes = pragma("wal_autocheckpoint") * pragma("page_size");
    assert_eq!(bytes / 1_000_000, 32);
}

#[test]
fn a_full_disk_is_told_apart() {
    let folder = Folder::new("full");
    let mut journal = folder.open().unwrap();
    journal
        .connection
        .execute_batch("PRAGMA max_page_count = 20")
        .unwrap();
    let outcome = journal.save("a", &failure(&"x".repeat(1_000_000)));
    assert!(matches!(outcome, Err(Error::Full)));
}
