//! The components of a graph whose edges come one by one.

use super::Edge;

/// Union-find whose joins can be undone.
pub struct Forest {
    parent: Vec<u32>,
    size: Vec<u32>,
    /// The roots that were hung under another, in order.
    joined: Vec<u32>,
}

impl Forest {
    pub fn new(nodes: usize) -> Self {
        Self { parent: (0..nodes as u32).collect(), size: vec![1; nodes], joined: Vec::new() }
    }

    pub fn components(&self) -> usize {
        self.parent.len() - self.joined.len()
    }

    fn root(&self, mut node: u32) -> usize {
        while self.parent[node as usize] != node {
            node = self.parent[node as usize];
        }
        node as usize
    }

    /// The sizes of the two components that the edge made one, if it did.
    pub fn join(&mut self, (u, v): Edge) -> Option<[u32; 2]> {
        let (u, v) = (self.root(u), self.root(v));
        let (small, large) = if self.size[u] <= self.size[v] { (u, v) } else { (v, u) };
        (small != large).then(|| {
            let sizes = [self.size[small], self.size[large]];
            self.parent[small] = large as u32;
            self.size[large] += sizes[0];
            self.joined.push(small as u32);
            sizes
        })
    }

    /// Undoes the latest joins, until there are so many components again.
    pub fn undo_to(&mut self, components: usize) {
        for small in self.joined.drain(self.parent.len() - components..).rev() {
            self.size[self.parent[small as usize] as usize] -= self.size[small as usize];
            self.parent[small as usize] = small;
        }
    }
}

/// The label of the edge with which all of `0..nodes` become one component, if they do.
pub fn connected_by<T>(nodes: usize, mut edges: impl Iterator<Item = (T, Edge)>) -> Option<T> {
    let mut forest = Forest::new(nodes);
    let last = edges.find(|&(_, edge)| forest.join(edge).is_some() && forest.components() == 1);
    last.map(|(label, _)| label)
}

/// Whether `edges` join all of `0..nodes` into one component.
pub fn connects(nodes: usize, edges: &[Edge]) -> bool {
    nodes <= 1 || connected_by(nodes, edges.iter().map(|&edge| ((), edge))).is_some()
}
