//! The SQL that reads each format. The commands write nothing, so they cannot migrate a journal.

/// The queries for rows all return the same columns: the key, the line, the state as in format 2,
/// the step that filtered the row, the reason for a hold, the number of its log, and its last piece
/// unless that is in the table `pieces`.
pub struct Queries {
    /// The pipeline's name, and whether it keeps history.
    pub pipeline: &'static str,
    /// How many rows are passed, filtered, failed, unfinished and refused.
    pub counts: &'static str,
    /// Each step that has filtered rows, and their count.
    pub filtered: Option<&'static str>,
    /// The id, kind, start, end and ending of each run, latest first.
    pub runs: &'static str,
    /// All failed rows, in the order of first saving.
    pub failed: &'static str,
    /// All passed rows, in that order too.
    pub passed: &'static str,
    /// The row that has a key.
    pub by_key: &'static str,
    /// All refused rows. A condition may follow.
    pub refused: &'static str,
    /// The child id and the text of each piece of a log, oldest first. `?2` includes the
    /// children's.
    pub pieces: &'static str,
}

pub const FORMAT_1: Queries = Queries {
    pipeline: "SELECT name, false FROM pipeline",
    counts: "SELECT count(*) FILTER (WHERE state = 'passed'), 0,
        count(*) FILTER (WHERE state = 'failed'), count(*) FILTER (WHERE state = 'unfinished'),
        (SELECT count(*) FROM refused) FROM keys",
    filtered: None,
    runs: "SELECT id, NULL, started, NULL, NULL FROM runs ORDER BY id DESC",
    failed: "SELECT key, NULL, 2, NULL, held, id, snapshot
        FROM saved CROSS JOIN keys USING (key) WHERE state = 'failed' ORDER BY id",
    passed: "SELECT key, NULL, 0, NULL, NULL, NULL, NULL FROM keys WHERE state = 'passed'",
    by_key: "SELECT key, NULL, CASE state WHEN 'passed' THEN 0 WHEN 'failed' THEN 2 ELSE 3 END,
        NULL, held, id, snapshot FROM keys LEFT JOIN saved USING (key) WHERE key = ?",
    refused: "SELECT key, position + 1, 2, NULL, NULL, NULL, snapshot FROM refused",
    pieces: "SELECT '', attempts.snapshot FROM saved CROSS JOIN attempts USING (key)
        WHERE saved.id = ?1 AND ?2 NOT NULL ORDER BY attempts.id",
};

pub const FORMAT_2: Queries = Queries {
    pipeline: "SELECT name, keeps_history FROM pipeline",
    counts: "SELECT count(*) FILTER (WHERE state = 0), count(*) FILTER (WHERE state = 1),
        count(*) FILTER (WHERE state = 2), count(*) FILTER (WHERE state = 3),
        (SELECT count(*) FROM refused) FROM states",
    filtered: Some(
        "SELECT filtered_at, count(*) FROM states WHERE state = 1 GROUP BY 1 ORDER BY 2 DESC, 1",
    ),
    runs: "SELECT id, kind, started, ended, ending FROM runs ORDER BY id DESC",
    failed: "SELECT key, NULL, 2, NULL, held, saved.log, NULL
        FROM saved CROSS JOIN states USING (key) WHERE state = 2 ORDER BY saved.log",
    passed: "SELECT key, NULL, 0, NULL, NULL, log, NULL FROM states WHERE state = 0 ORDER BY log",
    by_key: "SELECT states.key, NULL, state, filtered_at, held, log, NULL
        FROM states LEFT JOIN saved USING (log) WHERE states.key = ?",
    refused: "SELECT key, position + 1, 2, NULL, NULL, NULL, piece FROM refused",
    pieces: "SELECT child, piece FROM pieces
        WHERE id >= ?1 << 32 AND id < (?1 + 1) << 32 AND (?2 OR child = '') ORDER BY id",
};
