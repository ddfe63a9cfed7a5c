use super::*;

#[test]
fn a_row_keeps_its_place_and_its_pieces_until_it_ends() {
    let folder = Folder::new("places");
    let mut journal = folder.run();
    journal.fail("z", "1");
    journal.fail("b", "other");
    journal.close(Ending::Complete).unwrap();

    let mut journal = folder.run();
    journal.fail("a", "new");
    journal.checkpoint("z", "2");
    let first = journal.saved_after(0).unwrap().unwrap();
    let pieces: Vec<_> = first.pieces.iter().map(|it| (it.run, &*it.text)).collect();
    assert_eq!((&*first.key, pieces), ("z", vec![(1, "1"), (2, "2")]));
    assert_eq!(journal.saved_after(first.id).unwrap().unwrap().key, "b");

    journal.append("z", "child", "3", false).unwrap();
    journal.pass("z");
    assert_eq!(journal.ask("SELECT piece FROM pieces"), ["other", "new"]);
    assert_eq!(journal.ask("SELECT key FROM saved"), ["b", "a"]);
}

#[test]
fn replacing_and_forgetting_touch_only_the_named_logs() {
    let folder = Folder::new("children");
    let mut journal = folder.run();
    for key in ["a", "b"] {
        for child in ["1", "1/%", "1/\u{10ffff}", "10", "2"] {
            journal.append(key, child, child, false).unwrap();
        }
        journal.checkpoint(key, "own");
    }
    journal.append("a", "1", "1 again", true).unwrap();
    journal.forget_children("a", "1/").unwrap();
    assert_eq!(journal.texts_of("a"), ["10", "2", "own", "1 again"]);
    journal.append("a", "", "own again", true).unwrap();
    assert_eq!(journal.texts_of("a"), ["10", "2", "1 again", "own again"]);
    assert_eq!(journal.texts_of("b").len(), 6);
    assert_eq!(journal.ask("SELECT key FROM keys"), ["a", "b"]);
    let counts = "SELECT key, count(*) FROM logs GROUP BY key";
    assert_eq!(journal.ask(counts), ["a|4", "b|6"]);
}

#[test]
fn a_checkpoint_writes_no_more_as_the_log_grows() {
    let folder = Folder::new("growth");
    let mut journal = folder.run();
    let wal = crate::format::beside(&folder.file(), "-wal");
    let mut bytes_of = |checkpoints| {
        let before = fs::metadata(&wal).unwrap().len();
        for _ in 0..checkpoints {
            journal.checkpoint("a", &"x".repeat(200));
        }
        (fs::metadata(&wal).unwrap().len() - before) / checkpoints
    };
    let [early, _, late] = [100, 1000, 100].map(&mut bytes_of);
    assert!(late < early * 11 / 10 && late < 2 * 4096, "{early}, {late}");
}
