//! PUSH (b = 0, k = 1): an informed node pushes to a uniform neighbour, informed or not.

use gossip_sweep::{Link, Neighbour, Node, Protocol};

pub struct Push;

const RUMOUR: u32 = 1;

impl Protocol for Push {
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
        node.tokens().contains(RUMOUR)
    }

    #[inline]
    fn propose(&self, _state: &mut (), node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        node.choose(neighbours, |_| true)
    }

    #[inline]
    fn talk(&self, _state: &mut (), _node: &Node<'_>, link: &mut Link) {
        if link.turn() == 0 {
            link.give(RUMOUR);
        }
    }

    fn is_memoryless(&self) -> bool {
        true
    }
}
