//! HashMatch (b = `tag_bits`): a node shows a coin and a hash of its tokens, and a 1 proposes to a
//! 0 whose hash differs.

use gossip_sweep::{Neighbour, Node, Protocol};

pub struct HashMatch {
    /// From 2 to 64.
    pub bits: u32,
}

impl HashMatch {
    /// The tag's highest bit is the coin, and the others are the hash.
    #[inline]
    fn heads(&self) -> u64 {
        1 << (self.bits - 1)
    }
}

impl Protocol for HashMatch {
    /// The node's hash in this round.
    type State = u64;

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        self.bits
    }

    fn start(&self, _node: &Node<'_>) -> u64 {
        0
    }

    #[inline]
    fn advertise(&self, hash: &mut u64, node: &Node<'_>) -> u64 {
        *hash = node.shared_hash() >> (65 - self.bits);
        *hash | (u64::from(node.coin()) * self.heads())
    }

    #[inline]
    fn may_propose(&self, _hash: &u64, node: &Node<'_>) -> bool {
        node.coin()
    }

    #[inline]
    fn propose(&self, hash: &mut u64, node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        // The XOR is 0 if the hash is the same, and has the highest bit if the coin is 1.
        node.choose(neighbours, |other| (other.tag ^ *hash).wrapping_sub(1) < self.heads() - 1)
    }

    fn is_memoryless(&self) -> bool {
        true
    }
}
