use super::*;

#[test]
fn only_what_was_committed_stays() {
    let folder = Folder::new("commits");
    let mut journal = folder.run();
    journal.pass("early");
    journal.commit().unwrap();
    journal.pass("late");
    drop(journal);
    assert_eq!(folder.run().ask("SELECT key FROM keys"), ["early"]);
}

#[test]
fn each_run_records_how_it_ended() {
    let folder = Folder::new("endings");
    assert!(matches!(folder.open(Kind::Resume), Err(Error::Missing)));
    folder.run().close(Ending::Complete).unwrap();
    for ending in Ending::ALL {
        folder.open(Kind::Resume).unwrap().close(ending).unwrap();
    }
    drop(folder.open(Kind::Resume).unwrap());

    let mut journal = folder.run();
    assert_eq!(
        journal.ask("SELECT kind, ending, ended >= started FROM runs WHERE id < 7"),
        [
            "run|complete|1",
            "resume|complete|1",
            "resume|aborted|1",
            "resume|maxFailures|1",
            "resume|error|1",
            "resume||",
        ]
    );
    let finished = (1..=journal.run()).filter(|&id| journal.run_of(id).unwrap().is_finished_resume);
    assert_eq!(finished.collect::<Vec<_>>(), [2]);
}

#[test]
fn a_refusal_stays_until_its_position_is_refused_again_or_a_run_is_complete() {
    let folder = Folder::new("refusals");
    let refuse = |kind, positions: &[i64], ending| {
        let journal = folder.open(kind).unwrap();
        for &position in positions {
            journal
                .refuse(None, position, "{}", "TypeError", "no key")
                .unwrap();
        }
        journal.close(ending).unwrap();
        let query = "SELECT group_concat(position || ' in ' || run, ', ') FROM failures";
        folder
            .connect()
            .query_row(query, [], |row| row.get::<_, String>(0))
            .unwrap()
    };
    assert_eq!(
        refuse(Kind::Run, &[0, 1], Ending::Complete),
        "0 in 1, 1 in 1"
    );
    assert_eq!(refuse(Kind::Run, &[1], Ending::Aborted), "0 in 1, 1 in 2");
    assert_eq!(
        refuse(Kind::Resume, &[], Ending::Complete),
        "0 in 1, 1 in 2"
    );
    assert_eq!(refuse(Kind::Run, &[5], Ending::Complete), "5 in 4");
}

#[test]
fn a_second_run_is_refused_until_the_first_has_ended() {
    let folder = Folder::new("lock");
    let journal = folder.run();
    assert!(matches!(folder.open(Kind::Run), Err(Error::Busy)));
    journal.close(Ending::Complete).unwrap();
    folder.run();
}

#[test]
fn a_run_waits_for_one_who_only_asks_about_the_lock() {
    let folder = Folder::new("asking");
    let asker = fs::File::create(crate::format::beside(&folder.file(), "-lock")).unwrap();
    asker.lock_shared().unwrap();
    let asking = std::thread::spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(20));
        drop(asker);
    });
    folder.run();
    asking.join().unwrap();
}

#[test]
fn the_log_is_flushed_as_often_as_the_manual_says() {
    let folder = Folder::new("flush");
    let mut journal = folder.run();
    let mut pragma = |name| {
        journal.ask(&format!("PRAGMA {name}"))[0]
            .parse::<u32>()
            .unwrap()
    };
    assert_eq!(
        pragma("wal_autocheckpoint") * pragma("page_size") / 1_000_000,
        32
    );
    assert_eq!(
        (pragma("fullfsync"), pragma("checkpoint_fullfsync")),
        (1, 1)
    );
}

#[test]
fn a_full_disk_is_told_apart() {
    let folder = Folder::new("full");
    let mut journal = folder.run();
    journal.ask("PRAGMA max_page_count = 30");
    let outcome = journal.append("a", "", &"x".repeat(1_000_000), false);
    assert!(matches!(outcome, Err(Error::Full)));
}
