//! The sparse pass: only the edges whose ends hold different sets.
//!
//! Invariant: `edges` lists each such edge once, and after `prune` no other. Equal sets show equal
//! tags, so under SharedBit and PPUSH every proposal runs along one. Under BlindMatch a proposal
//! between equal sets matters only as a rival, and is looked up when a useful one meets it.

use super::{Choices, Offers, Pairs, choose};
use crate::kernels::holdings::{Exchange, Holdings};
use crate::network::{Edge, Graph};
use crate::random::{Key, pick};
use std::hint::select_unpredictable;

/// The graph, and the node on each of its vertices.
#[derive(Clone, Copy)]
pub struct Seated<'a> {
    pub graph: &'a Graph,
    pub node_at: &'a [u32],
}

impl Seated<'_> {
    #[inline(always)]
    fn node(self, vertex: u32) -> u32 {
        self.node_at[vertex as usize]
    }
}

pub struct Sparse {
    /// The first `len` count.
    edges: Vec<Edge>,
    len: usize,
    /// This round's edges from a vertex that would propose to one that would not.
    options: Vec<Edge>,
    /// How many options each vertex has; 0 between rounds.
    tallies: Vec<u32>,
    /// A vertex bears the present stamp once its edges have been listed in this step.
    stamps: Vec<u64>,
    stamp: u64,
    offers: Offers,
    /// About how many cycles the last round took.
    pub cost: u64,
}

impl Sparse {
    pub fn new(n: usize) -> Self {
        let (tallies, stamps, offers) = (vec![0; n], vec![0; n], Offers::new(n));
        Self {
            edges: Vec::new(),
            len: 0,
            options: Vec::new(),
            tallies,
            stamps,
            stamp: 0,
            offers,
            cost: 0,
        }
    }

    /// Starts afresh, given vertices that between them touch every edge with unequal ends.
    pub fn rebuild(
        &mut self,
        seated: Seated<'_>,
        sets: &impl Holdings,
        suspects: impl Iterator<Item = u32>,
    ) {
        (self.len, self.stamp) = (0, self.stamp + 1);
        for v in suspects {
            if self.stamps[v as usize] != self.stamp {
                self.list_edges(seated, v, |a, b| !sets.same(a, b));
            }
        }
    }

    /// Lists the edges of `v` whose nodes are `wanted`, unless their other end has had its turn.
    #[inline(always)]
    fn list_edges(&mut self, seated: Seated<'_>, v: u32, wanted: impl Fn(u32, u32) -> bool) {
        let (neighbours, node) = (seated.graph.neighbours(v as usize), seated.node(v));
        if self.edges.len() < self.len + neighbours.len() {
            self.edges.resize(2 * (self.len + neighbours.len()), (0, 0));
            self.options.resize(self.edges.len(), (0, 0));
        }
        let (edges, stamps, mut len) =
            (self.edges.as_mut_slice(), self.stamps.as_mut_slice(), self.len);
        for &u in neighbours {
            edges[len] = (u, v);
            len += usize::from((stamps[u as usize] != self.stamp) & wanted(seated.node(u), node));
        }
        stamps[v as usize] = self.stamp;
        (self.len, self.cost) = (len, self.cost + 20 + 3 * neighbours.len() as u64);
    }

    /// Drops the edges whose ends have come to agree, and lists the options among the rest.
    /// `look` says of two nodes whether they differ, and whether each would propose.
    #[inline(always)]
    fn prune(&mut self, seated: Seated<'_>, mut look: impl FnMut(u32, u32) -> [bool; 3]) -> usize {
        let (edges, options) = (&mut self.edges[..self.len], &mut self.options[..self.len]);
        let (mut kept, mut count) = (0, 0);
        for at in 0..edges.len() {
            let (u, v) = edges[at];
            let [differ, u_proposes, v_proposes] = look(seated.node(u), seated.node(v));
            (edges[kept], options[count]) =
                ((u, v), select_unpredictable(u_proposes, (u, v), (v, u)));
            kept += usize::from(differ);
            count += usize::from(differ & (u_proposes != v_proposes));
        }
        (self.cost, self.len) = (60 + 8 * self.len as u64 + 12 * count as u64, kept);
        count
    }

    /// Leaves the connections in `pairs`, as vertices.
    #[inline(never)]
    pub fn pair_by_roles(
        &mut self,
        seated: Seated<'_>,
        sets: &mut impl Holdings,
        choices: Choices<'_>,
        priority: Key,
        pairs: &mut Pairs,
    ) {
        let count =
            self.prune(seated, |a, b| [!sets.same(a, b), sets.proposes(a), sets.proposes(b)]);
        let (options, tallies) = (&self.options[..count], self.tallies.as_mut_slice());
        options.iter().for_each(|&(v, _)| tallies[v as usize] += 1);
        let offers = options.iter().filter_map(|&(v, mut target)| {
            match std::mem::take(&mut tallies[v as usize]) {
                0 => return None,
                1 => {}
                open => {
                    let neighbours = seated.graph.neighbours(v as usize);
                    target = choose(neighbours, open, choices.draw(seated.node(v)), |u| {
                        !sets.proposes(seated.node(u))
                    });
                    self.cost += 30 + 3 * neighbours.len() as u64;
                }
            }
            Some((v, target, priority.priority(seated.node(v))))
        });
        self.offers.settle(offers, pairs);
    }

    /// Leaves the connections between unequal sets in `pairs`, as vertices.
    #[inline(never)]
    pub fn pair_blindly(
        &mut self,
        seated: Seated<'_>,
        sets: &impl Holdings,
        choices: Key,
        priority: Key,
        pairs: &mut Pairs,
    ) {
        let sends = |node: u32| choices.draw(node) & 1 == 1;
        let aim = |v: u32| {
            let neighbours = seated.graph.neighbours(v as usize);
            neighbours[pick(choices.draw(seated.node(v)), neighbours.len() as u32) as usize]
        };
        let count = self.prune(seated, |a, b| [!sets.same(a, b), sends(a), sends(b)]);
        let taken = self.options[..count].iter().filter(|&&(v, target)| aim(v) == target);
        self.offers.settle(
            taken.map(|&(v, target)| (v, target, priority.priority(seated.node(v)))),
            pairs,
        );
        let mut winners = 0;
        for at in 0..pairs.len {
            let (v, target) = (pairs.proposers[at], pairs.acceptors[at]);
            let own = priority.priority(seated.node(v));
            let is_beaten = seated.graph.neighbours(target as usize).iter().any(|&rival| {
                self.cost += 12;
                sends(seated.node(rival))
                    & (aim(rival) == target)
                    & (priority.priority(seated.node(rival)) > own)
            });
            (pairs.proposers[winners], pairs.acceptors[winners]) = (v, target);
            winners += usize::from(!is_beaten);
        }
        pairs.len = winners;
        self.cost += 6 * self.len as u64;
    }

    /// Runs Transfer on pairs of vertices. Before any set changes, it lists the learners' edges
    /// that still join equal sets, which are exactly those not listed.
    #[inline(never)]
    pub fn exchange(
        &mut self,
        seated: Seated<'_>,
        sets: &mut impl Holdings,
        pairs: &Pairs,
        exchange: &mut Exchange,
    ) {
        self.stamp += 1;
        exchange.clear();
        for (a, b) in pairs.iter() {
            let Some(delivery) = sets.transfer(seated.node(a), seated.node(b)) else { continue };
            self.list_edges(
                seated,
                select_unpredictable(delivery.node == seated.node(a), a, b),
                |a, b| sets.same(a, b),
            );
            exchange.push(delivery);
        }
        exchange.deliveries().iter().for_each(|&delivery| sets.learn(delivery));
    }
}
