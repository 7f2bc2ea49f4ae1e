//! What a node knows, and its randomness.

use super::set_hash::SetHash;
use super::{TokenSet, Trial};
use crate::bits::{count_in_byte, nth_in_byte, nth_one};
use crate::random::{Key, Purpose, SharedString, pick};
use std::hint::select_unpredictable;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// What a scan shows of one neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
// So that a scan copies it in one move.
#[repr(align(16))]
pub struct Neighbour {
    /// Its id, which is below N.
    pub id: u32,
    /// The tag that it shows in this round.
    pub tag: u64,
}

/// What is the same for all nodes in a round. Round 0 is the start.
pub struct Round {
    pub number: u64,
    log_bound: u32,
    string: SharedString,
    /// The trial's keys, from which the next four come.
    roots: [Key; 4],
    private: Key,
    shared: Key,
    choice: Key,
    hash: SetHash,
    /// Where in its list the latest choice fell, which spares an engine the search for it. It is
    /// atomic only so that a `Node` is `Sync`.
    chosen: AtomicU32,
}

impl Round {
    pub fn start(trial: &Trial<'_>) -> Self {
        let purposes = [Purpose::Private, Purpose::Shared, Purpose::Choice, Purpose::SetHash];
        let mut round = Self {
            number: 0,
            log_bound: trial.rules.log_bound,
            string: SharedString::of_trial(trial.seed),
            roots: purposes.map(|purpose| trial.key(purpose)),
            private: Key::default(),
            shared: Key::default(),
            choice: Key::default(),
            hash: SetHash::default(),
            chosen: AtomicU32::new(0),
        };
        round.go_to(0);
        round
    }

    #[inline]
    pub fn go_to(&mut self, number: u64) {
        let [private, shared, choice, hash] = self.roots.map(|root| root.at(number));
        (self.number, self.private, self.shared, self.choice) = (number, private, shared, choice);
        self.hash.redraw(hash);
    }

    /// `go_to`, with tables that make `Node::shared_hash` quick. An engine keeps to one of the two.
    #[inline]
    pub fn go_to_tabulated(&mut self, number: u64, k: usize) {
        self.go_to(number);
        self.hash.tabulate(k);
    }

    #[inline(always)]
    pub fn node<'a>(&'a self, id: u32, tokens: &'a TokenSet) -> Node<'a> {
        self.node_with_draw(id, self.choice.draw(id), tokens)
    }

    /// For an engine that has made the nodes' draws from `choices` in bulk.
    #[inline(always)]
    pub fn node_with_draw<'a>(&'a self, id: u32, draw: u32, tokens: &'a TokenSet) -> Node<'a> {
        Node { id, draw, tokens, round: self }
    }

    #[inline]
    pub fn choices(&self) -> Key {
        self.choice
    }

    #[inline(always)]
    pub fn last_chosen(&self) -> usize {
        self.chosen.load(Relaxed) as usize
    }
}

/// What a node knows of itself. It never knows n, k, α or Δ.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    id: u32,
    /// The coin is its lowest bit, and the choice rests on its highest.
    draw: u32,
    tokens: &'a TokenSet,
    round: &'a Round,
}

impl Node<'_> {
    /// The node's unique id, which is below N.
    #[inline]
    pub fn id(&self) -> u32 {
        self.id
    }

    /// The round, counted from 1; 0 in [`Protocol::start`](crate::Protocol::start).
    #[inline]
    pub fn round(&self) -> u64 {
        self.round.number
    }

    /// log₂ N, where N is the bound on the network's size that all nodes know.
    #[inline]
    pub fn log_bound(&self) -> u32 {
        self.round.log_bound
    }

    /// The tokens that the node holds now.
    #[inline]
    pub fn tokens(&self) -> &TokenSet {
        self.tokens
    }

    /// 64 private random bits, fresh for each node, round and `label`.
    #[inline]
    pub fn private_random(&self, label: u64) -> u64 {
        self.round.private.at(self.id.into()).at(label).word()
    }

    /// The node's private fair coin of this round. Calling it again gives the same side.
    #[inline]
    pub fn coin(&self) -> bool {
        self.draw & 1 == 1
    }

    /// 64 random bits that are the same on all nodes, fresh for each round and `label`.
    #[inline]
    pub fn shared_random(&self, label: u64) -> u64 {
        self.round.shared.at(label).word()
    }

    /// All of the trial's shared randomness, for what must last longer than a round.
    /// [`shared_random`](Self::shared_random) reads the row of the current round.
    #[inline]
    pub fn shared_string(&self) -> SharedString {
        self.round.string
    }

    /// A hash of the node's tokens, in constant time: each round gives each token a fresh shared
    /// word, and this is the XOR of the words of those that the node holds.
    ///
    /// Equal sets get equal hashes. Any b bits of the hashes of two unequal sets agree with chance
    /// 2⁻ᵇ, afresh in each round; with more than 64 tokens, one pair of sets in 2⁶⁴ always agrees.
    #[inline]
    pub fn shared_hash(&self) -> u64 {
        self.round.hash.of(self.tokens.digest())
    }

    /// The id of a uniform neighbour among those that `wanted` accepts.
    ///
    /// It spends the node's one choice of the round: calling it again is not independent.
    #[inline(always)]
    pub fn choose(
        &self,
        neighbours: &[Neighbour],
        wanted: impl Fn(&Neighbour) -> bool,
    ) -> Option<u32> {
        self.choose_by(self.draw, neighbours, wanted)
    }

    /// As [`choose`](Self::choose), by 32 random bits of your own: of the c neighbours that
    /// `wanted` accepts, it takes number ⌊c·`draw`/2³²⌋, counted from 0.
    #[inline(always)]
    pub fn choose_by(
        &self,
        draw: u32,
        neighbours: &[Neighbour],
        wanted: impl Fn(&Neighbour) -> bool,
    ) -> Option<u32> {
        let len = neighbours.len();
        let place = if len <= 64 {
            let passed_over = passed_over(neighbours, wanted);
            let (count, nth);
            if len <= 8 {
                count = len as u32 - count_in_byte(passed_over as u8);
                nth = nth_in_byte(!passed_over as u8, pick(draw, count));
            } else {
                count = len as u32 - passed_over.count_ones();
                nth = nth_one(!passed_over, pick(draw, count));
            }
            // For a protocol that wants everybody, the compiler drops the search.
            select_unpredictable(passed_over == 0, pick(draw, count) as usize, nth)
        } else {
            place_among_many(draw, neighbours, wanted)
        };
        self.round.chosen.store(place as u32, Relaxed);
        neighbours.get(place).map(|neighbour| neighbour.id)
    }
}

/// A bit for each of up to 64 neighbours that is not wanted. Whether one is wanted is a coin flip,
/// so nothing branches on it.
#[inline(always)]
fn passed_over(neighbours: &[Neighbour], wanted: impl Fn(&Neighbour) -> bool) -> u64 {
    let mark = |marks, other| 2 * marks + u64::from(!wanted(other));
    let (fours, rest) = neighbours.as_chunks::<4>();
    let marks = rest.iter().rev().fold(0, mark);
    fours.iter().rev().fold(marks, |marks, four| four.iter().rev().fold(marks, mark))
}

#[inline(never)]
fn place_among_many(
    draw: u32,
    neighbours: &[Neighbour],
    wanted: impl Fn(&Neighbour) -> bool,
) -> usize {
    let count = neighbours.iter().filter(|other| wanted(other)).count();
    let mut rank = pick(draw, count as u32);
    if count == neighbours.len() {
        return rank as usize;
    }
    for (start, chunk) in (0..).step_by(64).zip(neighbours.chunks(64)) {
        let passed_over = passed_over(chunk, &wanted);
        match rank.checked_sub(chunk.len() as u32 - passed_over.count_ones()) {
            Some(rest) => rank = rest,
            None => return start + nth_one(!passed_over, rank),
        }
    }
    neighbours.len()
}
