//! Sequential randomness, for work that has one natural order.
//!
//! The samplers are our own because `rand` keeps its values stable only across patch releases.

use rand::Rng;
use rand_pcg::Pcg64Mcg;

/// A seeded PCG generator.
#[derive(Clone, Debug)]
pub struct Stream(Pcg64Mcg);

impl Stream {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::new(xxhash_rust::xxh3::xxh3_128(&seed.to_le_bytes())))
    }

    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform integer in `0..bound`, off by less than `bound`/2⁶⁴ in total variation.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.word()) * bound as u128) >> 64) as usize
    }

    /// A uniform number in `[0, 1)`.
    pub fn unit(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
