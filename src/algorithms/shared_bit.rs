//! SharedBit (b = 1): a node shows the parity of its tokens' shared bits, and a 1 proposes to a 0.

use crate::model::{Neighbour, Node, Protocol, TokenSet, Trial};
use crate::random::SharedString;

pub struct SharedBit {
    string: SharedString,
}

impl SharedBit {
    pub fn new(trial: &Trial<'_>) -> Self {
        Self { string: SharedString::of_trial(trial.seed) }
    }
}

/// The tag of a set in SharedBit's round `round`, counted from 0.
pub fn tag(string: SharedString, round: u64, tokens: &TokenSet) -> u64 {
    let words = string.token_words(round);
    let bits = tokens.iter().map(|token| words.at(u64::from(token) - 1).word() >> (round % 64) & 1);
    bits.sum::<u64>() % 2
}

/// Whom a node that shows 1 proposes to. The choice comes from the string too.
pub fn target(
    string: SharedString,
    round: u64,
    node: &Node<'_>,
    neighbours: &[Neighbour],
) -> Option<u32> {
    Node::choose_by(string.choices(round).draw(node.id()), neighbours, |neighbour| {
        neighbour.tag == 0
    })
}

impl Protocol for SharedBit {
    /// The tag that the node shows.
    type State = u64;

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        1
    }

    fn start(&self, _node: &Node<'_>) -> u64 {
        0
    }

    fn advertise(&self, shown: &mut u64, node: &Node<'_>) -> u64 {
        *shown = tag(self.string, node.round() - 1, node.tokens());
        *shown
    }

    fn propose(&self, shown: &mut u64, node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        (*shown == 1).then(|| target(self.string, node.round() - 1, node, neighbours))?
    }
}
