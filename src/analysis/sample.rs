//! A cell's trials as a histogram: exact quantiles, in memory that follows the distinct values.

use crate::model::{Outcome, Record};
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

/// Collects round counts.
#[derive(Default)]
pub struct Sample {
    counts: HashMap<u64, u64, BuildHasherDefault<Multiply>>,
    lower_sum: u128,
    lower_count: u64,
    unsettled: u64,
}

impl Sample {
    #[inline]
    pub fn add(&mut self, record: &Record) {
        if record.outcome != Outcome::Solved {
            return;
        }
        *self.counts.entry(record.rounds).or_default() += 1;
        if let Some(lower) = record.rounds_lower {
            self.lower_sum += u128::from(lower);
            self.lower_count += 1;
            self.unsettled += u64::from(lower < record.rounds);
        }
    }

    pub fn unsettled(&self) -> u64 {
        self.unsettled
    }

    pub fn lower_mean(&self) -> Option<f64> {
        (self.lower_count > 0).then(|| self.lower_sum as f64 / self.lower_count as f64)
    }

    /// For each rank, counted from 1, that round count; `None` past the solved trials.
    pub fn at_ranks<const N: usize>(&self, ranks: [u64; N]) -> [Option<u64>; N] {
        let mut values: Vec<(u64, u64)> = self.counts.iter().map(|(&v, &c)| (v, c)).collect();
        values.sort_unstable();
        let mut below = 0;
        for (_, count) in &mut values {
            below += *count;
            *count = below;
        }
        ranks.map(|rank| {
            let index = values.partition_point(|&(_, up_to)| up_to < rank);
            values.get(index).map(|&(rounds, _)| rounds)
        })
    }
}

/// The standard hasher would cost more than all else that a tiny trial needs here.
#[derive(Default)]
struct Multiply(u64);

impl Hasher for Multiply {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, value: u64) {
        self.0 = (self.0 ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }
}
