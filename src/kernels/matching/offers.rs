//! Proposals entered one at a time, for the passes that visit few nodes.
//!
//! Invariant: `best` is 0 outside `targets`, so a round costs nothing for a node that got no
//! proposal.

use super::Pairs;
use crate::random::pick;

pub struct Offers {
    /// The highest priority so far, above the proposer that has it.
    best: Vec<u64>,
    targets: Vec<u32>,
    len: usize,
}

impl Offers {
    pub fn new(n: usize) -> Self {
        Self { best: vec![0; n], targets: vec![0; n + 1], len: 0 }
    }

    #[inline(always)]
    pub fn offer(&mut self, proposer: u32, target: u32, priority: u32) {
        let best = &mut self.best[target as usize];
        self.targets[self.len] = target;
        self.len += usize::from(*best == 0);
        *best = (u64::from(priority) << 32 | u64::from(proposer)).max(*best);
    }

    /// Every target accepts its best proposal.
    #[inline(always)]
    pub fn accept(&mut self, pairs: &mut Pairs) {
        pairs.len = std::mem::take(&mut self.len);
        for (at, &target) in self.targets[..pairs.len].iter().enumerate() {
            pairs.proposers[at] = std::mem::take(&mut self.best[target as usize]) as u32;
            pairs.acceptors[at] = target;
        }
    }
}

/// The one of the `count` open neighbours that `draw` picks, found without a branch.
#[inline(always)]
pub fn choose(neighbours: &[u32], count: u32, draw: u32, is_open: impl Fn(u32) -> bool) -> u32 {
    let (rank, mut seen, mut index) = (pick(draw, count), 0, 0);
    for &neighbour in neighbours {
        seen += u32::from(is_open(neighbour));
        index += usize::from(seen <= rank);
    }
    neighbours[index]
}
