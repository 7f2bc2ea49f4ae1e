//! What the folder keeps about a network, so that tables need neither the network nor a new search.

use super::Journal;
use crate::error::{Error, Result};
use crate::network::expansion::{self, Expansion, SEARCH_VERSION};
use crate::network::families::Family;
use crate::network::{Network, SequenceFacts};
use crate::sweep::NetworkPlan;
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

    /// A shard or an interrupted run may not have measured the network yet.
    pub fn stored_or_measured(journal: &Journal, planned: &NetworkPlan) -> Result<Self> {
        match journal.facts.get(&planned.id) {
            Some(facts) => Ok(facts.clone()),
            None => Self::measure(&*planned.build()?, planned.family.as_ref(), &false.into()),
        }
    }

    pub fn alpha(&self) -> f64 {
        self.expansion.as_ref().map_or(0.0, Expansion::alpha)
    }
}
