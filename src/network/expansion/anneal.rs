//! Local search on the vertex boundary, by simulated annealing.
//!
//! The vertices are split into two sides and a separator, with no edge between the sides. A move
//! sends a vertex of the separator to one side, and pulls its neighbours on the other side into
//! the separator. Either side can be the set S.

use super::{Cut, Effort, pieces};
use crate::network::Graph;
use crate::random::Stream;
use std::sync::LazyLock;

const SEPARATOR: u8 = 2;
/// Temperatures are in boundary vertices.
const HOT: f64 = 0.32;
const COLD: f64 = 0.08;
/// A boundary below this size settles quickly, so it can afford twice the heat.
const SMALL_BOUNDARY: usize = 100;
const STAGES: usize = 32;

/// Quantiles of the exponential distribution: how far uphill a move may go at temperature 1.
static ALLOWANCES: LazyLock<[f64; 1024]> =
    LazyLock::new(|| std::array::from_fn(|i| -libm::log((i as f64 + 0.5) / 1024.0)));

/// A cut at least as good as `start`, after cooling for about `work` steps.
pub fn refine(effort: &Effort, start: Cut, work: usize, stream: &mut Stream) -> Option<Cut> {
    let graph = effort.graph;
    let allowances = &*ALLOWANCES;
    let mut split = Split::new(graph, &start.set);
    let warmth = if start.boundary < SMALL_BOUNDARY { 2.0 } else { 1.0 };
    let mut ratio = split.ratio(split.sizes);
    let (mut best_ratio, mut best_places) = (ratio, split.places.clone());
    for stage in 0..STAGES {
        effort.proceed()?;
        let temperature = HOT + (COLD - HOT) * stage as f64 / (STAGES - 1) as f64;
        // One more boundary vertex adds this share of the ratio.
        let unit = warmth * temperature * ratio / split.separator.len() as f64;
        split.work = 0;
        while split.work < work / STAGES {
            split.work += 2;
            let word = stream.word();
            let slot = (((word >> 32) * split.separator.len() as u64) >> 32) as usize;
            let side = (word & 1) as usize;
            let mut sizes = split.sizes;
            sizes[side] += 1;
            sizes[1 - side] -= split.touching[split.separator[slot] as usize][1 - side] as usize;
            let moved = split.ratio(sizes);
            if moved > ratio + unit * allowances[(word >> 1) as usize % allowances.len()] {
                continue;
            }
            split.send(slot, side as u8);
            ratio = moved;
            if ratio < best_ratio {
                best_ratio = ratio;
                split.copy_changes(&mut best_places);
            }
        }
    }
    let placed = |place| (0..).zip(&best_places).filter(move |x| *x.1 == place).map(|x| x.0);
    let sides = [0, 1].map(|side| placed(side).take(graph.nodes() / 2).collect::<Vec<u32>>());
    let cuts = sides.into_iter().filter(|set| !set.is_empty()).map(|set| Cut::new(graph, set));
    let regrouped = pieces::behind(graph, placed(SEPARATOR));
    Some(cuts.chain(regrouped).fold(start, Cut::or_better))
}

struct Split<'a> {
    graph: &'a Graph,
    /// 0, 1 or `SEPARATOR` for each vertex.
    places: Vec<u8>,
    sizes: [usize; 2],
    separator: Vec<u32>,
    /// How many neighbours each vertex has on each side.
    touching: Vec<[u32; 2]>,
    /// The vertices that moved since `copy_changes`, and a mark on each.
    changes: Vec<u32>,
    changed: Vec<bool>,
    work: usize,
}

impl<'a> Split<'a> {
    fn new(graph: &'a Graph, set: &[u32]) -> Self {
        let nodes = graph.nodes();
        let mut split = Self {
            graph,
            places: vec![1; nodes],
            sizes: [0, nodes],
            separator: Vec::new(),
            touching: (0..nodes).map(|v| [0, graph.degree(v) as u32]).collect(),
            changes: Vec::new(),
            changed: vec![false; nodes],
            work: 0,
        };
        for &v in set {
            split.shift(v, 1, -1);
            split.shift(v, 0, 1);
        }
        for &v in set {
            split.pull_neighbours(v, 1);
        }
        split
    }

    /// The ratio of the better side. What a side has beyond half the vertices counts as boundary.
    fn ratio(&self, sizes: [usize; 2]) -> f64 {
        let nodes = self.places.len();
        let of = |side: usize| {
            let size = sizes[side].min(nodes / 2);
            (nodes - size - sizes[1 - side]) as i32 as f64 / size as i32 as f64
        };
        // The whole graph on one side would leave no separator to move.
        if sizes[0] + sizes[1] == nodes { f64::INFINITY } else { of(0).min(of(1)) }
    }

    fn send(&mut self, slot: usize, side: u8) {
        let v = self.separator.swap_remove(slot);
        self.shift(v, side, 1);
        self.pull_neighbours(v, 1 - side);
    }

    fn pull_neighbours(&mut self, v: u32, side: u8) {
        for &u in self.graph.neighbours(v as usize) {
            if self.places[u as usize] == side {
                self.shift(u, side, -1);
                self.separator.push(u);
            }
        }
    }

    /// Puts `v` on `side` (`by` = 1) or takes it off (−1).
    fn shift(&mut self, v: u32, side: u8, by: i32) {
        self.places[v as usize] = if by > 0 { side } else { SEPARATOR };
        let side = usize::from(side & 1);
        self.sizes[side] = self.sizes[side].wrapping_add_signed(by as isize);
        let neighbours = self.graph.neighbours(v as usize);
        for &u in neighbours {
            let count = &mut self.touching[u as usize][side];
            *count = count.wrapping_add_signed(by);
        }
        self.work += neighbours.len();
        if !std::mem::replace(&mut self.changed[v as usize], true) {
            self.changes.push(v);
        }
    }

    fn copy_changes(&mut self, places: &mut [u8]) {
        for v in self.changes.drain(..) {
            places[v as usize] = self.places[v as usize];
            self.changed[v as usize] = false;
        }
    }
}
