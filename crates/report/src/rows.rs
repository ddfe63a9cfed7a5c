//! A record as steps, fields and values.
//!
//! | Module | Its job |
//! | --- | --- |
//! | [`record`] | a line or a journal's row, and its children |
//! | `snapshot`, [`log`] | the two forms in which steps are stored |
//! | [`history`] | a row as the changes to its fields |
//! | [`leaves`] | the values of a row that can be counted |
//! | [`compare`], [`plain`] | what differs between two values, and a value as ordinary JSON |
//! | [`value`], [`json`] | a stored value, and how it reads |

pub mod compare;
pub mod history;
pub mod json;
pub mod leaves;
pub mod log;
pub mod plain;
pub mod record;
pub mod value;

mod snapshot;
