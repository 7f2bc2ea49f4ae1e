//! PPUSH (b = 1, k = 1): informed nodes show 1 and push to a neighbour that shows 0.

use crate::model::{Link, Neighbour, Node, Protocol};

pub struct Ppush;

const RUMOUR: u32 = 1;

impl Protocol for Ppush {
    type State = ();

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        1
    }

    fn start(&self, _node: &Node<'_>) {}

    fn advertise(&self, _state: &mut (), node: &Node<'_>) -> u64 {
        node.tokens().contains(RUMOUR).into()
    }

    fn propose(&self, _state: &mut (), node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        let informed = node.tokens().contains(RUMOUR);
        informed.then(|| node.choose(neighbours, |neighbour| neighbour.tag == 0))?
    }

    fn talk(&self, _state: &mut (), _node: &Node<'_>, link: &mut Link) {
        if link.turn() == 0 {
            link.give(RUMOUR);
        }
    }
}
