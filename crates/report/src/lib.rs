//! What `mnemonica failures` reads and counts. It streams, and every table in it has a limit.
//!
//! | Module | Its job |
//! | --- | --- |
//! | `source`, `lines`, `stored`, `queries` | a file's records: lines of text, or a journal's rows |
//! | `record`, `json`, `snapshot`, `log` | a record as steps |
//! | `history` | a row as the changes to its fields |
//! | `value`, `leaves` | a value as text, and the values of a row that can be compared |
//! | `cause`, `pattern` | an error in words, and those words without their numbers and ids |
//! | `tally`, `groups`, `ranking` | counting in bounded memory, and what sets a group apart |
//! | `report`, `row` | the two answers, as the JSON that `lib/failures/report.d.ts` describes |

pub mod binding;

mod cause;
mod error;
mod groups;
mod history;
mod json;
mod leaves;
mod limits;
mod lines;
mod log;
mod pattern;
mod queries;
mod ranking;
mod record;
mod report;
mod row;
mod snapshot;
mod source;
mod stored;
mod tally;
mod value;
