//! PPUSH (b = 1, k = 1): informed nodes show 1 and push to a neighbour that shows 0.

use gossip_sweep::{Link, Neighbour, Node, Protocol};

pub struct Ppush;

const RUMOUR: u32 = 1;

impl Protocol for Ppush {
    type State = ();

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        1
    }

    fn start(&self, _node: &Node<'_>) {}

    #[inline]
    fn advertise(&self, _state: &mut (), node: &Node<'_>) -> u64 {
        node.tokens().contains(RUMOUR).into()
    }

    #[inline]
    fn may_propose(&self, _state: &(), node: &Node<'_>) -> bool {
        node.tokens().contains(RUMOUR)
    }

    #[inline]
    fn propose(&self, _state: &mut (), node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        node.choose(neighbours, |neighbour| neighbour.tag == 0)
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
