//! Who is whose neighbour in each round.

use super::{Dynamics, Trial};
use crate::network::{Graph, Network, Snapshots};
use crate::random::{Purpose, pick};

/// Deals the nodes onto the vertices, uniformly: `node_at[vertex]` becomes the node there.
/// `draws` has a draw for each vertex, so a deal does not depend on the one before it.
#[inline(always)]
pub fn deal(dynamics: Dynamics, draws: &[u32], node_at: &mut [u32]) {
    let split = match dynamics {
        Dynamics::Shuffle => 0,
        Dynamics::ShuffleHalves => node_at.len() / 2,
    };
    let (first, rest) = node_at.split_at_mut(split);
    for (start, part) in [(0, first), (split, rest)] {
        for (place, &draw) in (0..part.len()).zip(&draws[start..]) {
            let other = pick(draw, place as u32 + 1) as usize;
            part[place] = part[other];
            part[other] = (start + place) as u32;
        }
    }
}

/// The reference engine's view of the network.
pub(super) struct Topology<'a> {
    trial: Trial<'a>,
    epoch: Option<u64>,
    source: Source<'a>,
}

enum Source<'a> {
    Dealt { graph: &'a Graph, node_at: Vec<u32>, vertex_of: Vec<u32> },
    Sequence { snapshots: Box<dyn Snapshots + Send + 'a>, neighbours: Vec<Vec<u32>> },
}

impl<'a> Topology<'a> {
    pub fn new(trial: &Trial<'a>) -> Self {
        let n = trial.network.nodes();
        let sequence = |snapshots| Source::Sequence { snapshots, neighbours: vec![Vec::new(); n] };
        let source = match trial.network {
            Network::Fixed(graph) => Source::Dealt {
                graph,
                node_at: (0..n as u32).collect(),
                vertex_of: (0..n as u32).collect(),
            },
            Network::Trace(trace) => sequence(trace.snapshots()),
            Network::Waypoint(waypoint) => sequence(waypoint.snapshots()),
        };
        Self { trial: *trial, epoch: None, source }
    }

    pub fn advance(&mut self, round: u64) {
        let epoch = self.trial.rules.epoch(round);
        if self.epoch.replace(epoch) == Some(epoch) {
            return;
        }
        match &mut self.source {
            Source::Dealt { .. } if epoch == 0 => {}
            Source::Dealt { node_at, vertex_of, .. } => {
                let key = self.trial.key(Purpose::Shuffle).at(epoch);
                let draws: Vec<u32> =
                    (0..node_at.len() as u32).map(|vertex| key.draw(vertex)).collect();
                deal(self.trial.rules.dynamics, &draws, node_at);
                for (vertex, &node) in node_at.iter().enumerate() {
                    vertex_of[node as usize] = vertex as u32;
                }
            }
            Source::Sequence { snapshots, neighbours } => {
                neighbours.iter_mut().for_each(Vec::clear);
                for &(u, v) in snapshots.edges(epoch) {
                    neighbours[u as usize].push(v);
                    neighbours[v as usize].push(u);
                }
            }
        }
    }

    /// In the order that random choices index: by vertex, or in a sequence of graphs by node.
    pub fn neighbours(&self, node: usize) -> impl Iterator<Item = u32> + '_ {
        let (listed, node_at) = match &self.source {
            Source::Dealt { graph, node_at, vertex_of } => {
                (graph.neighbours(vertex_of[node] as usize), Some(node_at))
            }
            Source::Sequence { neighbours, .. } => (neighbours[node].as_slice(), None),
        };
        listed.iter().map(move |&v| node_at.map_or(v, |node_at| node_at[v as usize]))
    }
}
