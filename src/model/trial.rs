//! One trial's inputs.

use super::{Placement, Rules};
use crate::network::Network;
use crate::random::{Key, Purpose, Stream};
use std::sync::atomic::AtomicBool;

#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub rules: &'a Rules,
    pub network: &'a Network,
    pub seed: u64,
    pub max_rounds: u64,
    pub stop: &'a AtomicBool,
}

impl Trial<'_> {
    #[inline]
    pub fn key(&self, purpose: Purpose) -> Key {
        Key::new(self.seed, purpose)
    }

    /// Fills `holders` with the node on which each token starts.
    pub fn place_tokens(&self, holders: &mut Vec<u32>) {
        let (n, k) = (self.network.nodes(), self.rules.k);
        let mut stream = Stream::new(self.key(Purpose::Placement).word());
        holders.clear();
        match self.rules.placement {
            Placement::Single => holders.resize(k, stream.below(n) as u32),
            Placement::Random => {
                holders.extend(0..n as u32);
                for token in 0..k {
                    holders.swap(token, token + stream.below(n - token));
                }
                holders.truncate(k);
            }
        }
    }

    /// The last round of a trace that does not repeat.
    pub fn last_round(&self) -> u64 {
        match self.network {
            Network::Trace(trace) if !self.rules.repeat => {
                trace.windows().saturating_mul(self.rules.tau.unwrap_or(u64::MAX))
            }
            _ => u64::MAX,
        }
    }
}
