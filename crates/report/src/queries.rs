//! The SQL that reads each format. The command writes nothing, so it cannot migrate a journal.

/// `failed`, `saved` and `refused` give a key, a line, whether the row is failed, the reason for a
/// hold, the last piece, and the id by which `earlier` finds the other pieces if there may be any.
pub struct Queries {
    /// Of the rows that are passed, filtered, failed, unfinished and refused.
    pub counts: &'static str,
    /// How the last `run` ended, and whether no `resume` has begun since.
    pub last_run: Option<&'static str>,
    /// Whether a key has passed, and the step that filtered it.
    pub ending: &'static str,
    /// All failed rows, in the order of first saving.
    pub failed: &'static str,
    /// The failed or unfinished row that has a key.
    pub saved: &'static str,
    /// All refused rows. A condition may follow.
    pub refused: &'static str,
    /// The pieces before the last, oldest first.
    pub earlier: &'static str,
}

pub const FORMAT_1: Queries = Queries {
    counts: "SELECT count(*) FILTER (WHERE state = 'passed'), 0,
        count(*) FILTER (WHERE state = 'failed'), count(*) FILTER (WHERE state = 'unfinished'),
        (SELECT count(*) FROM refused) FROM keys",
    last_run: None,
    ending: "SELECT state = 'passed', NULL FROM keys WHERE key = ?",
    failed: "SELECT key, NULL, true, held, snapshot, id
        FROM saved CROSS JOIN keys USING (key) WHERE state = 'failed' ORDER BY id",
    saved: "SELECT key, NULL, state = 'failed', held, snapshot, id
        FROM saved CROSS JOIN keys USING (key) WHERE key = ?",
    refused: "SELECT key, position + 1, true, NULL, snapshot, NULL FROM refused",
    earlier: "SELECT attempts.snapshot FROM saved CROSS JOIN attempts USING (key)
        WHERE saved.id = ? ORDER BY attempts.id",
};

/// Gives each of the `rows` its own last piece. Those of its children are left out.
macro_rules! with_last_piece {
    ($rows:literal, $rest:literal) => {
        concat!(
            "SELECT saved.key, NULL, state = 2, held, piece, id FROM ",
            $rows,
            " LEFT JOIN pieces ON id = (SELECT max(id) FROM pieces
                WHERE id > saved.log << 32 AND id < (saved.log + 1) << 32 AND child = '') ",
            $rest
        )
    };
}

pub const FORMAT_2: Queries = Queries {
    counts: "SELECT count(*) FILTER (WHERE state = 0), count(*) FILTER (WHERE state = 1),
        count(*) FILTER (WHERE state = 2), count(*) FILTER (WHERE state = 3),
        (SELECT count(*) FROM refused) FROM states",
    last_run: Some(
        "SELECT ending, id = (SELECT max(id) FROM runs) FROM runs WHERE kind = 'run' ORDER BY id DESC",
    ),
    ending: "SELECT state = 0, filtered_at FROM states WHERE key = ?",
    failed: with_last_piece!(
        "saved CROSS JOIN states USING (key)",
        "WHERE state = 2 ORDER BY saved.log"
    ),
    saved: with_last_piece!(
        "states CROSS JOIN saved USING (log)",
        "WHERE states.key = ?"
    ),
    refused: "SELECT key, position + 1, true, NULL, piece, NULL FROM refused",
    earlier: "SELECT piece FROM pieces WHERE id > ?1 >> 32 << 32 AND id < ?1 AND child = '' ORDER BY id",
};
