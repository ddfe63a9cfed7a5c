//! One module for each question that can be asked of a file, and two that they share.

pub mod explain;
pub mod export;
pub mod find;
pub mod summary;

mod describe;
mod reading;

pub use reading::Progress;
