use super::*;

#[test]
fn its_rows_are_all_there() {
    let change = "UPDATE saved SET held = 'why' WHERE key = '5';
        INSERT INTO attempts (key, snapshot) VALUES ('2', 'a later attempt');
        INSERT INTO refused SELECT 2, key, 2, position, 'other', snapshot FROM refused";
    let folder = Folder::with_format_1("rows", change);
    let query = "SELECT group_concat(snapshot, '') FROM (
        SELECT key, 0, id, snapshot FROM attempts UNION ALL SELECT key, 1, id, snapshot FROM saved
        UNION ALL SELECT 'refused', 0, id, snapshot FROM refused ORDER BY 1, 2, 3)";
    let snapshots: String = folder
        .connect()
        .query_row(query, [], |row| row.get(0))
        .unwrap();

    let mut journal = folder.run();
    assert_eq!(
        journal.ask("SELECT * FROM rows"),
        [
            "1|passed|||||0|",
            "2|failed|Priced|RangeError|no rate for CHF||0|2",
            "3|passed|||||0|",
            "4|unfinished|||||0|3",
            "5|failed|Valid|SyntaxError|Cannot convert five to a BigInt|why|0|2",
        ]
    );
    let mut pieces = ["2", "4", "5"].map(|key| journal.texts_of(key)).concat();
    pieces.extend(journal.ask("SELECT piece FROM refused"));
    assert_eq!(pieces.concat(), snapshots);
    assert_eq!(
        journal.ask("SELECT key, group_concat(run) FROM logs GROUP BY key"),
        ["2|2,2,2", "4|3", "5|2,2"]
    );
    assert_eq!(
        journal.ask("SELECT key, reported FROM saved"),
        ["2|1", "5|1", "4|1"]
    );
}

#[test]
fn whatever_was_thrown_is_named_and_a_damaged_snapshot_stops_nothing() {
    let failure = |error: &str| {
        let shared = r#"[{"$":"TypeError","value":{"message":"shared"}}]"#;
        format!(r#"{{"instances":1,"steps":[{{}},{{"error":{error}}}],"shared":{shared}}}"#)
    };
    let cases = [
        (
            failure(r#"{"$":"error","class":"Error","value":{"name":"Busy","message":"m"}}"#),
            "Busy|m",
        ),
        (
            failure(r#"{"$":"error","class":"AggregateError","value":{}}"#),
            "AggregateError|",
        ),
        (
            failure(r#"{"$":"Error","value":{"message":{"$":"text","value":"m"}}}"#),
            "Error|m",
        ),
        (failure(r#"{"$":"shared","value":0}"#), "TypeError|shared"),
        (failure(r#"{"name":"Plain","message":"m"}"#), "Plain|m"),
        (failure(r#""a text""#), "|a text"),
        (failure("404"), "|404"),
        (failure("null"), "|"),
        (failure(r#"{"$":"shared","value":-1}"#), "|"),
        (r#"{"instances":"x]","steps":7}"#.into(), "|"),
        (r#"{"format":3,"inst"#.into(), "|"),
    ];
    let inserts = cases.iter().enumerate().map(|(position, (snapshot, _))| {
        format!("INSERT INTO refused VALUES (NULL, NULL, 1, {position}, '', '{snapshot}');")
    });
    let change = format!("DELETE FROM refused; {}", inserts.collect::<String>());
    let folder = Folder::with_format_1("thrown", &change);
    let found = folder
        .run()
        .ask("SELECT error_name, error_message FROM refused");
    assert_eq!(found, cases.map(|(_, expected)| expected));
}

#[test]
fn it_is_not_migrated_for_another_pipeline_or_in_part() {
    let folder = Folder::with_format_1("refused", "UPDATE keys SET state = 'lost' WHERE key = '5'");
    let before = fs::read(folder.file()).unwrap();
    let other = Journal::open(&folder.file(), "Other", "[]", Kind::Run);
    assert!(matches!(other, Err(Error::Foreign { .. })));
    assert!(folder.open(Kind::Run).is_err());
    assert!(fs::read(folder.file()).unwrap() == before);
}
