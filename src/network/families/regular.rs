//! Random graphs of a given degree.
//!
//! Free edge ends are paired at random, never into a loop or a double edge, and then mixed by edge
//! switches, whose stationary distribution is exactly uniform.

use crate::network::{Edge, Graph, connects};
use crate::random::Stream;
use std::collections::HashSet;

/// Refused pairs in a row after which the remaining ends count as stuck.
const PAIRING_TRIES: usize = 32;
/// Edges tried for a stuck pair before the draw starts again.
const SPLICING_TRIES: usize = 1000;
const SWITCHES_PER_EDGE: usize = 10;
/// Pairing is most biased on small graphs, so large ones are spared the full mixing.
const MAX_SWITCHES: usize = 1 << 18;

pub fn bridged(n: usize, delta: usize, bridges: usize, stream: &mut Stream) -> Vec<Edge> {
    let half = n as u32 / 2;
    let mut edges = connected(n / 2, delta - 1, stream);
    let second = connected(n - n / 2, delta - 1, stream);
    edges.extend(second.into_iter().map(|(u, v)| (half + u, half + v)));
    // Labels within a half are already random. A vertex that is an edge short comes last, so the
    // first bridge always makes the maximum degree Δ.
    edges.extend((0..bridges as u32).map(|v| (v, half + v)));
    edges
}

/// A connected graph of the given degree. If n·degree is odd, the last vertex has one edge less.
pub fn connected(n: usize, degree: usize, stream: &mut Stream) -> Vec<Edge> {
    if degree == 2 {
        let mut order: Vec<u32> = (0..n as u32).collect();
        stream.shuffle(&mut order);
        return (0..n).map(|i| (order[i], order[(i + 1) % n])).collect();
    }
    let degree_of = |v: usize| degree - usize::from(v == n - 1 && n * degree % 2 == 1);
    // Most draws succeed: from degree 3 on, nearly every such graph is connected.
    loop {
        let edges = if 2 * degree < n {
            draw(n, degree_of, stream)
        } else {
            draw(n, |v| n - 1 - degree_of(v), stream).map(|absent| complement(n, absent))
        };
        if let Some(edges) = edges.filter(|edges| connects(n, edges)) {
            return edges;
        }
    }
}

fn complement(n: usize, absent: Vec<Edge>) -> Vec<Edge> {
    let absent = Graph::from_edges(n, absent);
    let mut absent = absent.edges().peekable();
    (0..n as u32)
        .flat_map(|u| (u + 1..n as u32).map(move |v| (u, v)))
        .filter(|pair| absent.next_if_eq(pair).is_none())
        .collect()
}

/// A simple graph with the given degrees, or `None` on the rare dead end.
fn draw(n: usize, degree_of: impl Fn(usize) -> usize, stream: &mut Stream) -> Option<Vec<Edge>> {
    let mut ends: Vec<u32> =
        (0..n).flat_map(|v| std::iter::repeat_n(v as u32, degree_of(v))).collect();
    let mut wiring = Wiring {
        edges: Vec::with_capacity(ends.len() / 2),
        present: HashSet::with_capacity(ends.len() / 2),
    };
    let mut refused = 0;
    while let Some(rest) = ends.len().checked_sub(2) {
        for slot in [rest + 1, rest] {
            ends.swap(slot, stream.below(slot + 1));
        }
        let (u, v) = (ends[rest], ends[rest + 1]);
        if !wiring.add(u, v) {
            refused += 1;
            if refused < PAIRING_TRIES {
                continue;
            }
            (0..SPLICING_TRIES).find(|_| wiring.splice(u, v, stream))?;
        }
        refused = 0;
        ends.truncate(rest);
    }
    for _ in 0..(SWITCHES_PER_EDGE * wiring.edges.len()).min(MAX_SWITCHES) {
        wiring.switch(stream);
    }
    Some(wiring.edges)
}

/// A simple graph under construction.
struct Wiring {
    edges: Vec<Edge>,
    present: HashSet<Edge>,
}

fn ordered(u: u32, v: u32) -> Edge {
    (u.min(v), u.max(v))
}

impl Wiring {
    fn add(&mut self, u: u32, v: u32) -> bool {
        let added = u != v && self.present.insert(ordered(u, v));
        if added {
            self.edges.push(ordered(u, v));
        }
        added
    }

    fn replace(&mut self, index: usize, u: u32, v: u32) {
        self.present.remove(&self.edges[index]);
        self.edges[index] = ordered(u, v);
        self.present.insert(self.edges[index]);
    }

    /// Picks an edge x–y and, if u–x and v–y are both new, turns it into u–x and returns y.
    fn divert(&mut self, u: u32, v: u32, stream: &mut Stream) -> Option<u32> {
        let pick = stream.below(2 * self.edges.len());
        let &(a, b) = self.edges.get(pick / 2)?;
        let (x, y) = if pick.is_multiple_of(2) { (a, b) } else { (b, a) };
        let is_new = |u, v| u != v && !self.present.contains(&ordered(u, v));
        (is_new(u, x) && is_new(v, y)).then(|| {
            self.replace(pick / 2, u, x);
            y
        })
    }

    /// Tries to give one more edge each to two vertices that cannot be joined.
    fn splice(&mut self, u: u32, v: u32, stream: &mut Stream) -> bool {
        self.divert(u, v, stream).is_some_and(|y| self.add(v, y))
    }

    /// Tries to swap the ends of two random edges.
    fn switch(&mut self, stream: &mut Stream) {
        let index = stream.below(self.edges.len());
        let (u, v) = self.edges[index];
        if let Some(y) = self.divert(u, v, stream) {
            self.replace(index, v, y);
        }
    }
}
