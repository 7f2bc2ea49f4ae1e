//! Every set of a small graph, less those that provably cannot win.

use super::Cut;
use crate::network::Graph;

pub const MAX_NODES: usize = 24;

pub fn best_cut(graph: &Graph) -> Cut {
    let nodes = graph.nodes();
    let cover = |v: usize| graph.neighbours(v).iter().fold(1 << v, |bits, u| bits | 1 << u);
    let mut search =
        Search { covers: (0..nodes).map(cover).collect(), best: 1, best_covered: nodes as u32 };
    search.extend(0, 0, 0);
    let set = (0..nodes as u32).filter(|v| search.best >> v & 1 == 1);
    Cut::new(graph, set.collect())
}

/// Sets are bit masks. A set covers itself and its boundary, so the least covered/size wins.
struct Search {
    covers: Vec<u32>,
    best: u32,
    best_covered: u32,
}

impl Search {
    /// Tries every way to add vertices from `next` on to `set`.
    fn extend(&mut self, set: u32, covered: u32, next: usize) {
        let (nodes, size) = (self.covers.len(), set.count_ones() as usize + 1);
        for v in next..nodes {
            let (set, covered) = (set | 1 << v, covered | self.covers[v]);
            if self.would_win(covered, size) {
                (self.best, self.best_covered) = (set, covered.count_ones());
            }
            // Adding vertices never uncovers one.
            let largest = (nodes / 2).min(size + nodes - 1 - v);
            if largest > size && self.would_win(covered, largest) {
                self.extend(set, covered, v + 1);
            }
        }
    }

    fn would_win(&self, covered: u32, size: usize) -> bool {
        covered.count_ones() * self.best.count_ones() < self.best_covered * size as u32
    }
}
