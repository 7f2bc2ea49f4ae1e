//! What an algorithm does.

use super::{Link, Neighbour, Node};

/// An algorithm in the mobile telephone model, written for one node.
///
/// Each round the engine calls [`advertise`](Self::advertise) on every node, then
/// [`propose`](Self::propose) on every node, then [`talk`](Self::talk) on both ends of each
/// connection, then [`end_round`](Self::end_round) on every node. A node sees only its own state,
/// its neighbours' tags and what is sent to it. Breaking a rule of the model ends the sweep with
/// an error.
///
/// A seed reproduces a trial only if all randomness comes from [`Node`] and all that changes is
/// kept in [`State`](Self::State).
pub trait Protocol: Send + Sync + 'static {
    /// What a node remembers, apart from its tokens.
    type State;

    /// b, the length of a tag: from 0 to 64. `log_bound` is log₂ N.
    fn tag_bits(&self, log_bound: u32) -> u32;

    /// A node's state before round 1.
    fn start(&self, node: &Node<'_>) -> Self::State;

    /// The tag that the node shows in this round: a number below 2ᵇ.
    fn advertise(&self, state: &mut Self::State, node: &Node<'_>) -> u64;

    /// Whether the node looks at its neighbours in this round. If not, [`propose`](Self::propose)
    /// is not called, and the node proposes to nobody. Saying so here saves the scan.
    fn may_propose(&self, _state: &Self::State, _node: &Node<'_>) -> bool {
        true
    }

    /// The id of the neighbour to propose to. A node that proposes to nobody accepts one of the
    /// proposals that it gets, uniformly.
    fn propose(
        &self,
        state: &mut Self::State,
        node: &Node<'_>,
        neighbours: &[Neighbour],
    ) -> Option<u32>;

    /// One turn on a connection. The ends take turns, the proposer first, until both have had one
    /// and a turn passes in which nothing is sent. By default the pair runs Transfer.
    #[inline]
    fn talk(&self, _state: &mut Self::State, _node: &Node<'_>, link: &mut Link) {
        link.transfer();
    }

    /// Called last in each round, whether or not the node connected.
    fn end_round(&self, _state: &mut Self::State, _node: &Node<'_>) {}

    /// Declares that nothing a node does depends on what it wrote into its state in an earlier
    /// round. It may read what [`start`](Self::start) gave, and what it wrote in the same round.
    ///
    /// The fast engine then calls only the nodes that can affect a delivery, and may leave out
    /// `end_round`. The reference engine checks the declaration, and fails if it is false.
    fn is_memoryless(&self) -> bool {
        false
    }
}
