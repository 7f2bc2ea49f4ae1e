//! The families that need no randomness.

use crate::network::Edge;

/// The centre comes last, so that the first half is all leaves.
pub fn star(n: usize) -> Vec<Edge> {
    let centre = n as u32 - 1;
    (0..centre).map(|leaf| (leaf, centre)).collect()
}

pub fn double_star(n: usize) -> Vec<Edge> {
    let second_centre = n as u32 / 2;
    let mut edges = star(n / 2);
    edges.push((second_centre - 1, second_centre));
    edges.extend((second_centre + 1..n as u32).map(|leaf| (second_centre, leaf)));
    edges
}

/// Each centre follows its leaves, so every prefix of the vertices has one outside neighbour.
pub fn star_line(n: usize, delta: usize) -> Vec<Edge> {
    let (last, spacing) = (n as u32 - 1, delta.max(2) as u32 - 1);
    let next_centre = |v: u32| ((v / spacing + 1) * spacing).min(last);
    (0..last).map(|v| (v, next_centre(v))).collect()
}

pub fn circulant(n: usize, delta: usize) -> Vec<Edge> {
    let (n, reach) = (n as u32, delta as u32 / 2);
    (0..n).flat_map(|v| (1..=reach).map(move |step| (v, (v + step) % n))).collect()
}

pub fn barbell(n: usize) -> Vec<Edge> {
    let (n, half) = (n as u32, n as u32 / 2);
    (0..n)
        .flat_map(|u| (u + 1..if u < half { half } else { n }).map(move |v| (u, v)))
        .chain([(half - 1, half)])
        .collect()
}

/// A square, row by row; a torus if it `wraps`.
pub fn lattice(side: usize, wraps: bool) -> Vec<Edge> {
    let side = side as u32;
    let mut edges = Vec::new();
    for line in 0..side {
        for from in 0..side - u32::from(!wraps) {
            let to = (from + 1) % side;
            edges.push((line * side + from, line * side + to));
            edges.push((from * side + line, to * side + line));
        }
    }
    edges
}

pub fn hypercube(n: usize) -> Vec<Edge> {
    (0..n as u32)
        .flat_map(|v| (0..n.ilog2()).map(move |bit| (v, v | 1 << bit)))
        .filter(|(u, v)| u != v)
        .collect()
}

/// Every level is full but the last, which fills from the left. Vertices count from left to right.
pub fn tree(n: usize) -> Vec<Edge> {
    /// Numbers the subtree at heap position `at` from `next` on, and returns its root.
    fn grow(at: usize, n: usize, next: &mut u32, edges: &mut Vec<Edge>) -> Option<u32> {
        if at > n {
            return None;
        }
        let left = grow(2 * at, n, next, edges);
        let root = *next;
        *next += 1;
        let right = grow(2 * at + 1, n, next, edges);
        edges.extend(left.into_iter().chain(right).map(|child| (root, child)));
        Some(root)
    }
    let mut edges = Vec::with_capacity(n);
    grow(1, n, &mut 0, &mut edges);
    edges
}
