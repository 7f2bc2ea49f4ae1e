//! The sparse pass: only the vertices that differ from a neighbour.
//!
//! Invariant: `unequal[v]` counts v's neighbours that hold another set, and every vertex where it
//! is not 0 is in `active`. Equal sets show equal tags, so under SharedBit and PPUSH both ends of
//! every proposal are active. Under BlindMatch a proposal between equal sets matters only as a
//! rival, and is looked up when a useful one meets it.

use super::{Choices, Dense, Offers, Pairs, choose};
use crate::kernels::holdings::{Exchange, Holdings};
use crate::random::{Key, pick};

pub struct Sparse {
    unequal: Vec<u32>,
    is_listed: Vec<bool>,
    /// Whether a vertex is active and accepts in this round.
    is_open: Vec<bool>,
    active: Vec<u32>,
    len: usize,
    /// This round's proposers, each with its count of open neighbours or with its target.
    proposers: Vec<(u32, u32)>,
    offers: Offers,
    /// About how many cycles the last round took.
    pub cost: u64,
}

impl Sparse {
    pub fn new(n: usize) -> Self {
        Self {
            unequal: vec![0; n],
            is_listed: vec![false; n],
            is_open: vec![false; n],
            active: vec![0; n + 1],
            len: 0,
            proposers: vec![(0, 0); n + 1],
            offers: Offers::new(n),
            cost: 0,
        }
    }

    /// Starts afresh, given vertices that between them touch every edge with unequal ends.
    pub fn rebuild(
        &mut self,
        dense: &Dense<'_>,
        sets: &impl Holdings,
        suspects: impl Iterator<Item = u32>,
    ) {
        for &v in &self.active[..std::mem::take(&mut self.len)] {
            (self.unequal[v as usize], self.is_listed[v as usize], self.is_open[v as usize]) =
                (0, false, false);
        }
        // Here `is_open` marks the suspects whose edges have been counted.
        for v in suspects {
            if std::mem::replace(&mut self.is_open[v as usize], true) {
                continue;
            }
            for &u in dense.graph.neighbours(v as usize) {
                let differ = !self.is_open[u as usize]
                    & !sets.same(dense.node_at[u as usize], dense.node_at[v as usize]);
                self.count_edge(u, v, differ);
            }
            self.list(v, true);
        }
    }

    #[inline(always)]
    fn count_edge(&mut self, neighbour: u32, v: u32, differ: bool) {
        self.unequal[v as usize] += u32::from(differ);
        self.unequal[neighbour as usize] += u32::from(differ);
        self.list(neighbour, differ);
    }

    #[inline(always)]
    fn list(&mut self, v: u32, wanted: bool) {
        self.active[self.len] = v;
        self.len += usize::from(wanted & !self.is_listed[v as usize]);
        self.is_listed[v as usize] |= wanted;
    }

    /// Drops the vertices that have come to agree with all their neighbours.
    #[inline(always)]
    fn prune(&mut self) {
        let mut kept = 0;
        for at in 0..self.len {
            let v = self.active[at];
            let stays = self.unequal[v as usize] != 0;
            (self.active[kept], self.is_listed[v as usize], self.is_open[v as usize]) =
                (v, stays, false);
            kept += usize::from(stays);
        }
        self.len = kept;
        self.cost = 30 + 8 * kept as u64;
    }

    /// Leaves the connections in `pairs`, as vertices.
    #[inline(always)]
    pub fn pair_by_roles(
        &mut self,
        dense: &Dense<'_>,
        sets: &mut impl Holdings,
        choices: Choices<'_>,
        priority: Key,
        pairs: &mut Pairs,
    ) {
        self.prune();
        let mut willing = 0;
        for &v in &self.active[..self.len] {
            let proposes = sets.proposes(dense.node_at[v as usize]);
            self.is_open[v as usize] = !proposes;
            self.proposers[willing].0 = v;
            willing += usize::from(proposes);
        }
        let mut able = 0;
        for at in 0..willing {
            let v = self.proposers[at].0;
            let neighbours = dense.graph.neighbours(v as usize);
            let count = neighbours.iter().map(|&u| u32::from(self.is_open[u as usize])).sum();
            self.proposers[able] = (v, count);
            able += usize::from(count != 0);
            self.cost += 10 + 2 * neighbours.len() as u64;
        }
        for &(v, count) in &self.proposers[..able] {
            let node = dense.node_at[v as usize];
            let target =
                choose(dense.graph.neighbours(v as usize), count, choices.draw(node), |u| {
                    self.is_open[u as usize]
                });
            self.offers.offer(v, target, priority.priority(node));
        }
        self.offers.accept(pairs);
    }

    /// Leaves the connections between unequal sets in `pairs`, as vertices.
    #[inline(always)]
    pub fn pair_blindly(
        &mut self,
        dense: &Dense<'_>,
        sets: &impl Holdings,
        choices: Key,
        priority: Key,
        pairs: &mut Pairs,
    ) {
        self.prune();
        let node = |v: u32| dense.node_at[v as usize];
        let aim = |v: u32| {
            let (draw, neighbours) = (choices.draw(node(v)), dense.graph.neighbours(v as usize));
            (draw & 1 == 1, neighbours[pick(draw, neighbours.len() as u32) as usize])
        };
        let mut hopeful = 0;
        for &v in &self.active[..self.len] {
            let (sends, target) = aim(v);
            self.proposers[hopeful] = (v, target);
            hopeful += usize::from(sends & self.is_listed[target as usize]);
        }
        for &(v, target) in &self.proposers[..hopeful] {
            if (choices.draw(node(target)) & 1 == 0) & !sets.same(node(v), node(target)) {
                self.offers.offer(v, target, priority.priority(node(v)));
            }
        }
        self.cost += 20 * hopeful as u64;
        self.offers.accept(pairs);
        let mut winners = 0;
        for at in 0..pairs.len {
            let (v, target) = (pairs.proposers[at], pairs.acceptors[at]);
            let own = priority.priority(node(v));
            let beaten = dense.graph.neighbours(target as usize).iter().any(|&rival| {
                self.cost += 12;
                (aim(rival) == (true, target)) & (priority.priority(node(rival)) > own)
            });
            (pairs.proposers[winners], pairs.acceptors[winners]) = (v, target);
            winners += usize::from(!beaten);
        }
        pairs.len = winners;
    }

    /// Runs Transfer on pairs of vertices, and brings the counts up to date.
    #[inline(always)]
    pub fn exchange(
        &mut self,
        dense: &Dense<'_>,
        sets: &mut impl Holdings,
        pairs: &Pairs,
        exchange: &mut Exchange,
    ) {
        exchange.clear();
        for (a, b) in pairs.iter() {
            let ends = (dense.node_at[a as usize], dense.node_at[b as usize]);
            let Some(delivery) = sets.transfer(ends.0, ends.1) else {
                continue;
            };
            let v = std::hint::select_unpredictable(delivery.node == ends.0, a, b);
            let neighbours = dense.graph.neighbours(v as usize);
            for &u in neighbours {
                self.unequal[u as usize] -=
                    u32::from(!sets.same(dense.node_at[u as usize], delivery.node));
            }
            sets.learn(delivery);
            self.unequal[v as usize] = 0;
            for &u in neighbours {
                self.count_edge(u, v, !sets.same(dense.node_at[u as usize], delivery.node));
            }
            exchange.push(delivery);
            self.cost += 30 + 8 * neighbours.len() as u64;
        }
    }
}
