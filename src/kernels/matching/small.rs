//! The pass for graphs so small that a vector pipeline would spend its time filling up.
//!
//! Invariant: a vertex's neighbours are one word of bits, rotated so that they come in the graph's
//! own order, and `best` is 0 between rounds.

use super::seating::Seating;
use super::{Choices, Pairs};
use crate::bits::ones;
use crate::kernels::vector::Level;
use crate::network::Graph;
use crate::random::{Key, pick};

const MOST_NODES: usize = 40;

pub struct Small {
    n: usize,
    neighbours: [u64; 64],
    /// The vertex that each one's list of neighbours starts from.
    turns: [u32; 64],
    /// The highest priority so far, above the node that has it.
    best: [u64; 64],
}

impl Small {
    pub fn suits(graph: &Graph) -> bool {
        graph.nodes() <= MOST_NODES
    }

    pub fn new(graph: &Graph) -> Self {
        let mut small =
            Self { n: graph.nodes(), neighbours: [0; 64], turns: [0; 64], best: [0; 64] };
        for v in 0..graph.nodes() {
            small.neighbours[v] = graph.neighbours(v).iter().fold(0, |word, u| word | 1 << u);
            small.turns[v] = graph.neighbours(v).first().copied().unwrap_or(0);
        }
        small
    }

    /// Returns how many nodes proposed.
    #[inline(always)]
    pub fn pair(
        &mut self,
        level: Level,
        mut proposers: u64,
        seating: &Seating<'_>,
        (choices, priority): (Choices<'_>, Key),
        pairs: &mut Pairs,
    ) -> usize {
        let node_at = &seating.node_at[..self.n];
        if seating.is_shuffled {
            proposers =
                node_at.iter().rev().fold(0, |word, node| 2 * word + (proposers >> node & 1));
        }
        let mut able = [0];
        level.mark(&self.neighbours, &mut able, |neighbours| neighbours & !proposers != 0);
        let able = able[0] & proposers;
        let mut targets = 0u64;
        for v in ones([able]) {
            let (node, open) =
                (node_at[v], (self.neighbours[v] & !proposers).rotate_right(self.turns[v]));
            let target = (level.select(open, pick(choices.draw(node), open.count_ones()))
                + self.turns[v]) as usize
                % 64;
            self.best[target] =
                self.best[target].max(u64::from(priority.priority(node)) << 32 | u64::from(node));
            targets |= 1 << target;
        }
        pairs.len = targets.count_ones() as usize;
        for (at, target) in ones([targets]).enumerate() {
            pairs.proposers[at] = std::mem::take(&mut self.best[target]) as u32;
            pairs.acceptors[at] = node_at[target];
        }
        able.count_ones() as usize
    }
}
