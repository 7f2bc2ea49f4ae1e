//! BlindMatch (b = 0): a coin makes a node a sender, and a sender proposes blindly.

use crate::model::{Neighbour, Node, Protocol};

pub struct BlindMatch;

impl Protocol for BlindMatch {
    type State = ();

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        0
    }

    fn start(&self, _node: &Node<'_>) {}

    fn advertise(&self, _state: &mut (), _node: &Node<'_>) -> u64 {
        0
    }

    fn propose(&self, _state: &mut (), node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        // The coin is the draw's lowest bit, and the choice rests on its highest.
        let is_sender = node.choice_draw() & 1 == 1;
        is_sender.then(|| node.choose(neighbours, |_| true))?
    }
}
