//! Lost connections and sleeping nodes. Both are addressable draws, like all others.

use crate::random::{Key, Purpose};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Faults {
    /// The chance that an accepted connection fails: from 0, and below 1.
    pub loss: f64,
    /// The chance that a node is awake in a period: above 0, and at most 1.
    pub uptime: f64,
    /// The rounds in a period, at least 1.
    pub period: u64,
}

/// How many values a draw has.
const DRAWS: f64 = (1u64 << 32) as f64;

/// An event that befalls each node independently.
#[derive(Clone, Copy, Debug)]
pub struct Chance {
    pub key: Key,
    /// It befalls the nodes whose draw is below this.
    pub threshold: u32,
}

impl Chance {
    /// Rounds down, so that what is not certain never becomes so.
    fn new(key: Key, chance: f64) -> Self {
        Self { key, threshold: (chance * DRAWS) as u32 }
    }

    #[inline(always)]
    pub fn befalls(self, node: u32) -> bool {
        self.key.draw(node) < self.threshold
    }
}

impl Faults {
    #[cfg(test)]
    pub const NONE: Self = Self { loss: 0.0, uptime: 1.0, period: 1 };

    pub fn any(&self) -> bool {
        self.has_loss() || self.has_sleep()
    }

    pub fn has_loss(&self) -> bool {
        self.loss > 0.0
    }

    pub fn has_sleep(&self) -> bool {
        self.uptime < 1.0
    }

    /// At most this many rounds pass, on average, until a given edge works. Without faults it is 1.
    pub fn slowdown(&self) -> f64 {
        let period = if self.has_sleep() { self.period as f64 } else { 1.0 };
        period / ((1.0 - self.loss) * self.uptime * self.uptime)
    }

    /// The acceptors whose connection fails in `round`.
    #[inline]
    pub fn failures(&self, seed: u64, round: u64) -> Chance {
        Chance::new(Key::new(seed, Purpose::Loss).at(round), self.loss)
    }

    /// The period, counted from 0, that `round` lies in.
    #[inline]
    pub fn period_of(&self, round: u64) -> u64 {
        (round - 1) / self.period
    }

    /// The nodes that sleep in `round`.
    #[inline]
    pub fn sleepers(&self, seed: u64, round: u64) -> Chance {
        Chance::new(Key::new(seed, Purpose::Sleep).at(self.period_of(round)), 1.0 - self.uptime)
    }
}
