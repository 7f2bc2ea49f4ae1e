//! What an algorithm may see and do.

use super::{Link, TokenSet};
use crate::random::{Key, Purpose, pick};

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
    fn talk(&self, _state: &mut Self::State, _node: &Node<'_>, link: &mut Link) {
        link.transfer();
    }

    /// Called last in each round, whether or not the node connected.
    fn end_round(&self, _state: &mut Self::State, _node: &Node<'_>) {}
}

/// What a scan shows of one neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Neighbour {
    /// Its id, which is below N.
    pub id: u32,
    /// The tag that it shows in this round.
    pub tag: u64,
}

/// What a node knows of itself. It never knows n, k, α or Δ.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) id: u32,
    pub(super) round: u64,
    pub(super) log_bound: u32,
    pub(super) tokens: &'a TokenSet,
    pub(super) seed: u64,
}

impl Node<'_> {
    /// The node's unique id, which is below N.
    pub fn id(&self) -> u32 {
        self.id
    }

    /// The round, counted from 1; 0 in [`Protocol::start`].
    pub fn round(&self) -> u64 {
        self.round
    }

    /// log₂ N, where N is the bound on the network's size that all nodes know.
    pub fn log_bound(&self) -> u32 {
        self.log_bound
    }

    /// The tokens that the node holds now.
    pub fn tokens(&self) -> &TokenSet {
        self.tokens
    }

    /// 64 private random bits, fresh for each node, round and `label`.
    pub fn private_random(&self, label: u64) -> u64 {
        let round = Key::new(self.seed, Purpose::Private).at(self.round);
        round.at(self.id.into()).at(label).word()
    }

    /// 64 random bits that are the same on all nodes, fresh for each round and `label`.
    pub fn shared_random(&self, label: u64) -> u64 {
        Key::new(self.seed, Purpose::Shared).at(self.round).at(label).word()
    }

    /// The id of a uniform neighbour among those that `wanted` accepts.
    ///
    /// It spends the node's one choice of the round: calling it again is not independent.
    pub fn choose(
        &self,
        neighbours: &[Neighbour],
        wanted: impl Fn(&Neighbour) -> bool,
    ) -> Option<u32> {
        Self::choose_by(self.choice_draw(), neighbours, wanted)
    }

    pub(crate) fn choose_by(
        draw: u32,
        neighbours: &[Neighbour],
        wanted: impl Fn(&Neighbour) -> bool,
    ) -> Option<u32> {
        let eligible = || neighbours.iter().filter(|neighbour| wanted(neighbour));
        let rank = pick(draw, eligible().count() as u32);
        eligible().nth(rank as usize).map(|neighbour| neighbour.id)
    }

    pub(crate) fn choice_draw(&self) -> u32 {
        Key::new(self.seed, Purpose::Choice).at(self.round).draw(self.id)
    }
}
