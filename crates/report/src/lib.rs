//! What the commands `failures`, `explain` and `export` read and count. They stream, and every
//! table in them has a limit.
//!
//! Each module uses only those below it:
//!
//! | Module | Its job |
//! | --- | --- |
//! | [`binding`] | the exports to Node |
//! | `commands` | each command's answer |
//! | `causes` | sorting failures into groups, and what sets a group apart |
//! | `input` | a file's records: lines of text, or a journal's rows |
//! | `rows` | a record as steps, fields and values |
//! | `answers` | the JSON that `lib/report` gets |
//! | `error`, `limits` | what cannot be read |

pub mod binding;

mod answers;
mod causes;
mod commands;
mod error;
mod input;
mod limits;
mod rows;
