//! Sorts failures into groups, by the rules that `docs/failures-command.md` states.
//!
//! | Module | Its job |
//! | --- | --- |
//! | [`ranking`] | a group as it is reported, with its suspects |
//! | [`passed`] | how often passed rows have those |
//! | [`census`] | which failures belong together |
//! | `group`, `samples` | what is kept of a group's rows |
//! | [`failure`] | what decides one failure's group |
//! | [`cause`] | an error's status, code and chain of causes |
//! | `pattern`, `quotes`, `ids` | a message without the row's values, and without numbers and ids |
//! | [`tally`] | counting in bounded memory |

pub mod cause;
pub mod census;
pub mod failure;
pub mod passed;
pub mod ranking;
pub mod tally;

mod group;
mod ids;
mod pattern;
mod quotes;
mod samples;

pub use samples::SAMPLES_PER_GROUP;
