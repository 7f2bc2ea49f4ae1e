//! An undirected simple graph on the vertices `0..n`.

/// Two vertices, the smaller first wherever a list of edges is called canonical.
pub type Edge = (u32, u32);

/// Adjacency arrays. A clique is stored in O(n) space, however it was made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    nodes: usize,
    /// Where each vertex's neighbours start in `targets`; empty for a clique.
    offsets: Vec<u32>,
    /// For a clique, `0..n` twice, so that a window of it lists any vertex's neighbours.
    targets: Vec<u32>,
}

impl Graph {
    pub fn complete(nodes: usize) -> Self {
        let targets = (0..nodes as u32).chain(0..nodes as u32).collect();
        Self { nodes, offsets: Vec::new(), targets }
    }

    /// Builds a graph from edges in any order, dropping direction, duplicates and self-loops.
    pub fn from_edges(nodes: usize, mut edges: Vec<Edge>) -> Self {
        edges.retain(|(u, v)| u != v);
        for edge in &mut edges {
            *edge = (edge.0.min(edge.1), edge.0.max(edge.1));
        }
        edges.sort_unstable();
        edges.dedup();
        if edges.len() == nodes * nodes.saturating_sub(1) / 2 {
            return Self::complete(nodes);
        }
        let mut offsets = vec![0; nodes + 1];
        for &(u, v) in &edges {
            offsets[u as usize] += 1;
            offsets[v as usize] += 1;
        }
        for v in 0..nodes {
            offsets[v + 1] += offsets[v];
        }
        let mut targets = vec![0; 2 * edges.len()];
        for &(u, v) in edges.iter().rev() {
            for (from, to) in [(u, v), (v, u)] {
                offsets[from as usize] -= 1;
                targets[offsets[from as usize] as usize] = to;
            }
        }
        Self { nodes, offsets, targets }
    }

    pub fn nodes(&self) -> usize {
        self.nodes
    }

    pub fn is_complete(&self) -> bool {
        self.offsets.is_empty()
    }

    pub fn edge_count(&self) -> u64 {
        if self.is_complete() {
            (self.nodes * self.nodes.saturating_sub(1) / 2) as u64
        } else {
            self.targets.len() as u64 / 2
        }
    }

    /// In increasing order; in a clique, cyclically from `v + 1`. Random choices index this order.
    #[inline]
    pub fn neighbours(&self, v: usize) -> &[u32] {
        if self.is_complete() {
            &self.targets[v + 1..v + self.nodes]
        } else {
            &self.targets[self.offsets[v] as usize..self.offsets[v + 1] as usize]
        }
    }

    #[inline]
    pub fn degree(&self, v: usize) -> usize {
        self.neighbours(v).len()
    }

    pub fn max_degree(&self) -> usize {
        (0..self.nodes).map(|v| self.degree(v)).max().unwrap_or(0)
    }

    /// The canonical edge list: sorted, each edge once, the smaller end first.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        (0..self.nodes as u32).flat_map(move |u| {
            let neighbours = self.neighbours(u as usize).iter();
            neighbours.filter(move |&&v| u < v).map(move |&v| (u, v))
        })
    }
}
