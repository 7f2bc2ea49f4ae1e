//! BlindMatch (b = 0): a coin makes a node a sender, and a sender proposes blindly.

use gossip_sweep::{Neighbour, Node, Protocol};

pub struct BlindMatch;

impl Protocol for BlindMatch {
    type State = ();

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        0
    }

    fn start(&self, _node: &Node<'_>) {}

    #[inline]
    fn advertise(&self, _state: &mut (), _node: &Node<'_>) -> u64 {
        0
    }

    #[inline]
    fn may_propose(&self, _state: &(), node: &Node<'_>) -> bool {
        node.coin()
    }

    #[inline]
    fn propose(&self, _state: &mut (), node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        node.choose(neighbours, |_| true)
    }

    fn is_memoryless(&self) -> bool {
        true
    }
}
