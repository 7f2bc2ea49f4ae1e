//! The proof that CrowdedBin has stalled, which both engines use.
//!
//! When a phase of the highest estimate ends, so do all the others, and every node joins the
//! instance of its estimate. If the phases that follow can raise no estimate, teach no tag and
//! deliver no token, they repeat for ever.

use super::Schedule;
use crate::model::Finding;
use crate::network::Graph;

/// What all nodes know between two slots.
pub trait Configuration {
    type Tag: Copy + Ord;

    fn estimate(&self, node: usize) -> u32;
    /// The bins for which the node knows a tag.
    fn bins(&self, node: usize, instance: u32) -> Vec<u64>;
    /// In increasing order.
    fn tags(&self, node: usize, instance: u32, bin: u64) -> Vec<Self::Tag>;
    /// The smallest token that the node holds among those with this tag.
    fn token_with(&self, node: usize, tag: Self::Tag) -> Option<u32>;
    fn holds(&self, node: usize, token: u32) -> bool;
}

impl Schedule {
    /// Judges the end of `round`. It looks closely only after a whole phase without a delivery.
    pub fn judge(
        &self,
        graph: &Graph,
        nodes: &impl Configuration,
        round: u64,
        last_delivery: u64,
    ) -> Finding {
        if round == 0 || !round.is_multiple_of(self.slot_length()) {
            return Finding::Nothing;
        }
        let highest = (0..graph.nodes()).map(|node| nodes.estimate(node)).max().unwrap_or(1);
        let phase = self.slot_length().saturating_mul(1 << highest);
        let idle = round.is_multiple_of(phase) && last_delivery <= round - phase;
        if idle && !(0..graph.nodes()).any(|node| self.can_stir(graph, nodes, node)) {
            Finding::Stalled
        } else {
            Finding::Nothing
        }
    }

    /// Whether the node's next phase can change anything, at itself or at a neighbour.
    fn can_stir(&self, graph: &Graph, nodes: &impl Configuration, node: usize) -> bool {
        let instance = nodes.estimate(node);
        let bins = nodes.bins(node, instance);
        let neighbours = || graph.neighbours(node).iter().map(|&v| v as usize);
        let is_heard = self.heartbeat || !bins.is_empty();
        if is_heard && neighbours().any(|v| nodes.estimate(v) < instance) {
            return true;
        }
        bins.into_iter().any(|bin| {
            let mut spelt = nodes.tags(node, instance, bin);
            if spelt.len() >= self.blocks && instance < self.log_bound {
                return true;
            }
            spelt.truncate(self.blocks);
            neighbours().any(|v| {
                let takes_part = nodes.estimate(v) == instance;
                let theirs = if takes_part { nodes.tags(v, instance, bin) } else { Vec::new() };
                spelt.iter().enumerate().any(|(block, &tag)| {
                    let teaches = takes_part && theirs.binary_search(&tag).is_err();
                    let shows_zero =
                        theirs.get(block).is_none_or(|&own| nodes.token_with(v, own).is_none());
                    let delivers = shows_zero
                        && nodes.token_with(node, tag).is_some_and(|token| !nodes.holds(v, token));
                    teaches || delivers
                })
            })
        })
    }
}
