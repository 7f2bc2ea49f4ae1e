//! Who connects with whom in a round.
//!
//! Invariant: every pass finds exactly the reference engine's connections, or for the sparse pass
//! all of them that join unequal sets. Their order is free, because no node is in two.

mod contacts;
mod dense;
mod layout;
mod offers;
mod openings;
mod seating;
mod small;
mod sparse;
mod switch;
mod tile;

pub use dense::Dense;
pub use layout::Layout;
pub use offers::{Offers, choose};
pub use sparse::Sparse;
pub use switch::Switch;

use super::vector::{Aligned, BLOCK, LANES, padded};
use crate::model::{Rules, Trial};
use crate::network::Network;
use crate::random::{Key, SharedString};
use contacts::Contacts;

/// Which nodes would propose: a node that does proposes to a neighbour that would not.
pub trait Roles {
    fn proposes(&mut self, node: u32) -> bool;
    /// The same for all nodes, as a bitmap with no bit set past the last node.
    fn all_proposers(&mut self) -> &[u64];
}

/// Where the nodes' choices of neighbour come from.
#[derive(Clone, Copy)]
pub enum Choices<'a> {
    Keyed(Key),
    /// Each node's own string, and the string's round.
    ByString(&'a [SharedString], u64),
}

impl Choices<'_> {
    #[inline(always)]
    fn draw(self, node: u32) -> u32 {
        match self {
            Self::Keyed(key) => key.draw(node),
            Self::ByString(strings, round) => strings[node as usize].choices(round).draw(node),
        }
    }

    /// The draws of the first `len` nodes. It may run on to a whole vector, into stale entries.
    #[inline(always)]
    fn fill(self, len: usize, nodes: &[u32], draws: &mut [u32]) {
        let whole = len.next_multiple_of(LANES);
        match self {
            Self::Keyed(key) => draws[..whole]
                .iter_mut()
                .zip(nodes)
                .for_each(|(draw, &node)| *draw = key.draw(node)),
            Self::ByString(strings, round) => {
                // Copying the strings out first is quicker than the gather that one loop compiles to.
                let mut own = [SharedString::default(); BLOCK];
                for (nodes, draws) in nodes[..len].chunks(BLOCK).zip(draws.chunks_mut(BLOCK)) {
                    own.iter_mut()
                        .zip(nodes)
                        .for_each(|(own, &node)| *own = strings[node as usize]);
                    for ((draw, &node), string) in draws.iter_mut().zip(nodes).zip(&own) {
                        *draw = string.choices(round).draw(node);
                    }
                }
            }
        }
    }
}

/// A round's connections. Every entry below `len` is a node of the network.
pub struct Pairs {
    proposers: Aligned<u32>,
    acceptors: Aligned<u32>,
    len: usize,
}

impl Pairs {
    pub fn new(n: usize) -> Self {
        Self {
            proposers: Aligned::zeroed(padded(n) + LANES),
            acceptors: Aligned::zeroed(padded(n) + LANES),
            len: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Some proposers and their acceptors. The range may run on to a whole vector, into stale entries.
    #[inline(always)]
    pub fn padded(&self, range: std::ops::Range<usize>) -> (&[u32], &[u32]) {
        (&self.proposers[range.clone()], &self.acceptors[range])
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (u32, u32)> {
        self.proposers[..self.len].iter().copied().zip(self.acceptors[..self.len].iter().copied())
    }
}

/// The network as a trial goes on.
pub enum Ground<'a> {
    Fixed(Box<Dense<'a>>),
    Sequence(Box<Contacts<'a>>),
}

impl<'a> Ground<'a> {
    pub fn new(rules: &'a Rules, network: &'a Network, layout: &'a Layout) -> Self {
        match network {
            Network::Fixed(graph) => Self::Fixed(Box::new(Dense::new(rules, graph, layout))),
            _ => Self::Sequence(Box::new(Contacts::new(rules, network))),
        }
    }

    pub fn restart(&mut self, trial: &Trial<'_>) {
        match self {
            Self::Fixed(dense) => dense.seating.restart(trial),
            Self::Sequence(contacts) => contacts.restart(),
        }
    }

    /// The first round from `round` on that may have an edge, or `latest` if that comes sooner.
    #[inline]
    pub fn next_busy(&mut self, round: u64, latest: u64) -> u64 {
        match self {
            Self::Fixed(_) => round,
            Self::Sequence(contacts) => contacts.next_busy(round).min(latest),
        }
    }

    #[inline]
    pub fn pair_by_roles(
        &mut self,
        round: u64,
        roles: &mut impl Roles,
        choices: Choices<'_>,
        priority: Key,
        pairs: &mut Pairs,
    ) {
        match self {
            Self::Fixed(dense) => {
                dense.pair_by_roles(round, roles.all_proposers(), choices, priority, pairs)
            }
            Self::Sequence(contacts) => {
                contacts.pair_by_roles(round, roles, choices, priority, pairs)
            }
        }
    }

    #[inline]
    pub fn pair_blindly(&mut self, round: u64, choices: Key, priority: Key, pairs: &mut Pairs) {
        match self {
            Self::Fixed(dense) => dense.pair_blindly(round, choices, priority, pairs),
            Self::Sequence(contacts) => contacts.pair_blindly(round, choices, priority, pairs),
        }
    }
}
