//! A few rows of each group, spread evenly over it, though its size is not known in advance.

use std::cmp::Reverse;

use serde_json::value::RawValue;

use crate::answers::Count;

pub const SAMPLES_PER_GROUP: u32 = 20;

/// For the samples of all groups together.
pub const SAMPLE_BYTES: usize = 3_000_000;

/// A group's first row, and the rows whose positions have the lowest `lot_of`.
#[derive(Default)]
pub struct Samples(Vec<Sample>);

struct Sample {
    position: Count,
    row: Box<RawValue>,
}

impl Samples {
    pub fn wants(&self, position: Count) -> bool {
        let last = self.0.get(SAMPLES_PER_GROUP as usize - 1);
        last.is_none_or(|last| lot_of(position) < lot_of(last.position))
    }

    pub fn add(&mut self, position: Count, row: Box<RawValue>) {
        self.merge(Self(vec![Sample { position, row }]));
    }

    pub fn merge(&mut self, other: Self) {
        self.0.extend(other.0);
        let first = self.0.iter().map(|sample| sample.position).min();
        self.0
            .sort_by_key(|sample| (Some(sample.position) != first, lot_of(sample.position)));
        self.0.truncate(SAMPLES_PER_GROUP as usize);
    }

    /// In the file's order.
    pub fn into_rows(mut self) -> Vec<Box<RawValue>> {
        self.0.sort_by_key(|sample| sample.position);
        self.0.into_iter().map(|sample| sample.row).collect()
    }

    /// Drops samples until all fit. Those that stand for the most rows of their group stay.
    pub fn thin<'s>(groups: impl Iterator<Item = (Count, &'s mut Self)>) {
        let mut groups: Vec<_> = groups.collect();
        let mut claims = Vec::new();
        for (index, (count, samples)) in groups.iter_mut().enumerate() {
            let samples = samples.0.drain(..).zip(1..);
            claims.extend(samples.map(|(sample, nth)| (*count / nth, index, sample)));
        }
        claims.sort_by_key(|&(rows, ..)| Reverse(rows));
        let mut room = SAMPLE_BYTES;
        for (_, index, sample) in claims {
            if let Some(left) = room.checked_sub(sample.row.get().len()) {
                room = left;
                groups[index].1.0.push(sample);
            }
        }
    }
}

/// Scrambles a position. Multiples of the golden ratio spread more evenly than random numbers.
fn lot_of(position: Count) -> u64 {
    position.cast_unsigned().wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
