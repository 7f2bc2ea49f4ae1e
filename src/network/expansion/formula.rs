//! The graphs whose best cut is known from a theorem.

use super::{Cut, pieces};
use crate::network::{Graph, families::Family};
use std::cmp::Reverse;

pub fn best_cut(graph: &Graph, family: Option<&Family>) -> Option<Cut> {
    if graph.is_complete() || family.is_some_and(Family::natural_cut_is_best) {
        return Some(Cut::first_half(graph));
    }
    match *family? {
        // A centroid cuts off over a quarter of the vertices, which two neighbours cannot beat.
        Family::Tree { .. } => pieces::behind_one_vertex(graph),
        // Harper's theorem.
        Family::Hypercube { .. } => Some(simplicial(graph, u32::count_ones)),
        // Bollobás and Leader's theorem.
        Family::Grid { n } => {
            let side = n.isqrt() as u32;
            Some(simplicial(graph, |v| v / side + v % side))
        }
        _ => None,
    }
}

/// The best prefix of the simplicial order, each of whose prefixes has the least boundary for its
/// size. `level` is the sum of a vertex's coordinates.
fn simplicial(graph: &Graph, level: impl Fn(u32) -> u32) -> Cut {
    let mut order: Vec<u32> = (0..graph.nodes() as u32).collect();
    order.sort_by_cached_key(|&v| (level(v), Reverse(v)));
    Cut::best_prefix(graph, order.into_iter())
}
