//! The addon `journal`. It links the exports of two crates, so that they share one copy of SQLite.

use mnemonica_journal as _;
use mnemonica_report as _;
