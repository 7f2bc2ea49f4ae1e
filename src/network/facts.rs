//! What is measured on a network, so that tables need neither the network nor a new search.

use super::expansion::{self, Expansion, SEARCH_VERSION};
use super::families::Family;
use super::{Network, SequenceFacts};
use crate::error::{Error, Result};
use std::sync::atomic::AtomicBool;

/// What was measured on a network.
#[derive(Clone, Debug, PartialEq)]
pub struct Facts {
    pub max_degree: u64,
    pub edges: u64,
    pub connected_share: f64,
    /// The version of the search for α that was in use.
    pub search: u32,
    /// `None` for a sequence of graphs.
    pub expansion: Option<Expansion>,
}

impl Facts {
    /// Fails only if `stop` is raised.
    pub fn measure(network: &Network, family: Option<&Family>, stop: &AtomicBool) -> Result<Self> {
        let (facts, expansion) = match network {
            Network::Trace(trace) => (trace.facts(), None),
            Network::Waypoint(waypoint) => (waypoint.facts(), None),
            Network::Fixed(graph) => {
                let facts = SequenceFacts {
                    max_degree: graph.max_degree(),
                    edges: graph.edge_count(),
                    connected_share: 1.0,
                };
                let expansion = expansion::measure(graph, family, stop);
                (facts, Some(expansion.ok_or(Error::interrupted("interrupted"))?))
            }
        };
        Ok(Self {
            max_degree: facts.max_degree as u64,
            edges: facts.edges,
            connected_share: facts.connected_share,
            search: SEARCH_VERSION,
            expansion,
        })
    }

    /// Whether these are the facts of `network`. α is checked against its set, not searched again.
    pub fn holds_for(&self, network: &Network) -> bool {
        match (network, &self.expansion) {
            (Network::Fixed(graph), Some(cut)) => {
                cut.holds_for(graph)
                    && graph.max_degree() as u64 == self.max_degree
                    && graph.edge_count() == self.edges
            }
            (Network::Fixed(_), None) => false,
            _ => Self::measure(network, None, &AtomicBool::new(false))
                .is_ok_and(|again| Self { search: self.search, ..again } == *self),
        }
    }
}
