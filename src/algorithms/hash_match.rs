//! HashMatch (b = `tag_bits`): a node shows a coin and a hash of its tokens, and a 1 proposes to a
//! 0 whose hash differs.

use gossip_sweep::{Neighbour, Node, Parameters, Protocol};

pub struct HashMatch {
    /// From 2 to 64.
    pub bits: u32,
}

impl HashMatch {
    pub fn new(values: &Parameters) -> Self {
        Self { bits: values.whole("tag_bits") as u32 }
    }
}

impl Protocol for HashMatch {
    /// The tag that the node shows: the hash, and then the coin.
    type State = u64;

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        self.bits
    }

    fn start(&self, _node: &Node<'_>) -> u64 {
        0
    }

    #[inline]
    fn advertise(&self, shown: &mut u64, node: &Node<'_>) -> u64 {
        let hash = node.shared_hash() >> (65 - self.bits);
        *shown = hash << 1 | u64::from(node.coin());
        *shown
    }

    #[inline]
    fn may_propose(&self, shown: &u64, _node: &Node<'_>) -> bool {
        shown & 1 == 1
    }

    #[inline]
    fn propose(&self, shown: &mut u64, node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        let same_hash = *shown ^ 1;
        node.choose(neighbours, |other| (other.tag & 1 == 0) & (other.tag != same_hash))
    }

    fn is_memoryless(&self) -> bool {
        true
    }
}
