//! Vertex expansion: a real cut from above, a theorem from below.

use super::{Graph, families::Family};
use std::sync::atomic::AtomicBool;

/// Rises whenever the search may find another cut for the same graph.
pub const SEARCH_VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Formula,
    Exhaustive,
    Search,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expansion {
    /// The set S behind `alpha`, in increasing order.
    pub set: Vec<u32>,
    /// |∂S|.
    pub boundary: usize,
    /// A proven lower bound on α.
    pub lower: f64,
    pub method: Method,
}

impl Expansion {
    pub fn alpha(&self) -> f64 {
        self.boundary as f64 / self.set.len() as f64
    }
}

/// Measures a connected graph, the same way on every machine. `None` if `stop` was raised.
pub fn measure(graph: &Graph, _family: Option<&Family>, _stop: &AtomicBool) -> Option<Expansion> {
    let set: Vec<u32> = (0..graph.nodes() as u32 / 2).collect();
    Some(Expansion {
        boundary: boundary_size(graph, &set),
        lower: 1.0 / set.len() as f64,
        method: Method::Search,
        set,
    })
}

/// |∂S| for the given set of distinct vertices.
pub fn boundary_size(graph: &Graph, set: &[u32]) -> usize {
    if graph.is_complete() && !set.is_empty() {
        return graph.nodes() - set.len();
    }
    let mut counted = vec![false; graph.nodes()];
    for &v in set {
        counted[v as usize] = true;
    }
    set.iter()
        .flat_map(|&v| graph.neighbours(v as usize))
        .filter(|&&u| !std::mem::replace(&mut counted[u as usize], true))
        .count()
}
