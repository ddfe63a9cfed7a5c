//! How much one record may hold. `docs/failures-command.md` states each of these.

pub const MAX_LINE_BYTES: usize = 32 << 20;

/// A row grows on export where it holds one object many times.
pub const MAX_EXPORTED_BYTES: usize = 256 << 20;

/// The most that serde_json takes.
pub const MAX_DEPTH: usize = 127;

/// As many steps as the runtime allows.
pub const MAX_CHAIN: usize = 10_000;

/// The newest format that can be read, both of snapshots and of the values in a log.
pub const NEWEST_FORMAT: usize = 3;
