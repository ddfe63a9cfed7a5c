use super::*;

#[test]
fn a_key_is_claimed_once_in_each_run() {
    let folder = Folder::new("claims");
    let expected = [
        ("passed", Claim::Passed),
        ("filtered", Claim::Filtered),
        ("failed", Claim::Saved),
        ("unfinished", Claim::Saved),
        ("in flight", Claim::New),
    ];
    let claim_all = |journal: &mut Journal, claim: Claim| {
        for (key, _) in expected.iter() {
            assert_eq!(journal.claim((*key).into(), None).unwrap(), claim);
        }
    };
    let mut journal = folder.run();
    claim_all(&mut journal, Claim::New);
    journal.checkpoint("unfinished", "{}");
    journal.pass("passed");
    journal
        .end("filtered".into(), None, Some("Public".into()))
        .unwrap();
    journal.fail("failed", "{}");
    claim_all(&mut journal, Claim::Repeated);
    journal.commit().unwrap();
    claim_all(&mut journal, Claim::Repeated);
    journal.close(Ending::Complete).unwrap();

    let mut journal = folder.run();
    for (key, claim) in expected {
        assert_eq!(journal.claim(key.into(), None).unwrap(), claim);
        assert_eq!(journal.claim(key.into(), None).unwrap(), Claim::Repeated);
    }
    assert_eq!(
        journal.ask("SELECT * FROM rows"),
        [
            "failed|failed|Priced|RangeError|no rate||1|1",
            "filtered|filtered|Public||||0|1",
            "passed|passed|||||0|1",
            "unfinished|unfinished|Stored||||0|1",
        ]
    );
    assert_eq!(journal.ask("SELECT DISTINCT run FROM keys"), ["2"]);
}

#[test]
fn the_hash_is_xxh3_and_stays_until_another_input_is_given() {
    let folder = Folder::new("hash");
    let mut journal = folder.run();
    let hash = "SELECT printf('%x', input_hash) FROM states WHERE input_hash NOT NULL";
    // The algorithm's published value for no bytes.
    let of_nothing = ["2d06800538d394c2"];
    journal.end("a".into(), Some(""), None).unwrap();
    assert_eq!(journal.ask(hash), of_nothing);
    journal.checkpoint("a", "{}");
    assert_eq!(journal.ask(hash), of_nothing);
    let input = Some("other");
    journal
        .mark(
            "a",
            &Mark {
                input,
                ..Mark::default()
            },
        )
        .unwrap();
    assert_ne!(journal.ask(hash), of_nothing);
    journal.end("a".into(), None, None).unwrap();
    assert!(journal.ask(hash).is_empty());
}

#[test]
fn a_key_that_passed_is_known_as_such_until_it_passes_again() {
    let folder = Folder::new("passed-before");
    let mut journal = folder.run();
    journal.claim("a".into(), None).unwrap();
    journal.pass("a");
    journal.checkpoint("a", "{}");
    journal
        .end("a".into(), None, Some("Public".into()))
        .unwrap();
    let query = "SELECT state, passed_before FROM states";
    assert_eq!(journal.ask(query), ["1|1"]);
    journal.pass("a");
    assert_eq!(journal.ask(query), ["0|0"]);
}

#[test]
fn a_hold_can_bring_back_the_last_failure() {
    let folder = Folder::new("hold");
    let mut journal = folder.run();
    journal.fail("a", "{}");
    assert!(!journal.saved("a").unwrap().is_reported);
    journal.checkpoint("a", "{}");
    journal.hold("a", "first", false).unwrap();
    assert_eq!(
        journal.ask("SELECT * FROM rows"),
        ["a|unfinished|Stored|||first|0|1"]
    );
    journal.checkpoint("a", "{}");
    journal.hold("a", "second", true).unwrap();
    journal.reported("a").unwrap();
    assert_eq!(
        journal.ask("SELECT * FROM failures"),
        ["a|failed|Priced|RangeError|no rate|second|1|1|"]
    );
    assert!(journal.saved("a").unwrap().is_reported);
    journal.checkpoint("a", "{}");
    let saved = journal.saved("a").unwrap();
    assert_eq!((saved.is_failed, saved.held), (false, None));
}

#[test]
fn the_database_refuses_a_state_that_cannot_be() {
    let folder = Folder::new("checks");
    let mut journal = folder.run();
    journal.pass("a");
    for change in [
        "state = 4, log = 1",
        "state = 1",
        "state = 2",
        "filtered_at = 'Public'",
    ] {
        let error = journal
            .file
            .write(&format!("UPDATE states SET {change}"), []);
        assert!(error.unwrap_err().to_string().contains("CHECK"), "{change}");
    }
}

#[test]
fn a_passed_key_takes_under_30_bytes() {
    let folder = Folder::new("size");
    folder.run().close(Ending::Complete).unwrap();
    let size = || fs::metadata(folder.file()).unwrap().len();
    let empty = size();
    let mut journal = folder.run();
    for key in (0..20_000).map(|number: u32| number.to_string()) {
        journal.claim(key.clone(), None).unwrap();
        journal.pass(&key);
    }
    journal.close(Ending::Complete).unwrap();
    assert!(size() - empty < 30 * 20_000, "{}", size() - empty);
}
