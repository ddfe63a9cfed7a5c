//! The records of a file. [`source`] tells a journal, which [`stored`] reads, from lines of text.

pub mod source;
pub mod stored;

mod lines;
mod overview;
mod queries;
