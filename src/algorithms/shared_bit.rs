//! SharedBit (b = 1): a node shows the parity of its tokens' shared bits, and a 1 proposes to a 0.

use gossip_sweep::{Neighbour, Node, Protocol, SharedString, TokenSet};

pub struct SharedBit;

/// The tag of a set in SharedBit's round `round`, counted from 0. An even row of the string holds
/// each token's bits for 64 rounds.
pub fn tag(string: SharedString, round: u64, tokens: &TokenSet) -> u64 {
    let words = tokens.iter().map(|token| string.word(2 * (round / 64), u64::from(token) - 1));
    words.fold(0, |sum, word| sum ^ word) >> (round % 64) & 1
}

/// Whom a node that shows 1 proposes to. The choice comes from the string too, from an odd row.
pub fn target(
    string: SharedString,
    round: u64,
    node: &Node<'_>,
    neighbours: &[Neighbour],
) -> Option<u32> {
    node.choose_by(string.draw(2 * round + 1, node.id()), neighbours, |neighbour| {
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

    #[inline]
    fn advertise(&self, shown: &mut u64, node: &Node<'_>) -> u64 {
        *shown = tag(node.shared_string(), node.round() - 1, node.tokens());
        *shown
    }

    #[inline]
    fn may_propose(&self, shown: &u64, _node: &Node<'_>) -> bool {
        *shown == 1
    }

    #[inline]
    fn propose(&self, _shown: &mut u64, node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        target(node.shared_string(), node.round() - 1, node, neighbours)
    }

    fn is_memoryless(&self) -> bool {
        true
    }
}
