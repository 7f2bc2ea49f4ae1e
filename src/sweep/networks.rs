//! The networks that cells share.

use super::Axis;
use super::imports::Import;
use super::point::Slots;
use crate::error::{Error, Result};
use crate::network::{Network, families::Family};
use rayon::prelude::*;
use std::sync::Arc;

/// The axes that shape a generated network.
pub const PARAMETERS: [Axis; 5] =
    [Axis::N, Axis::Delta, Axis::Alpha, Axis::MeanDegree, Axis::Speed];

/// Of the networks that planning draws, this much is kept; the rest are drawn again when needed.
const KEPT_BYTES: u64 = 32 << 20;

/// A network that some cells share.
#[derive(Clone, Debug)]
pub struct NetworkPlan {
    /// A hash of what makes this network: a file's content, or a family's parameters and seed.
    pub id: u64,
    pub nodes: usize,
    pub stored_edges: u64,
    /// `None` for an imported network.
    pub family: Option<Family>,
    /// The `file` value, for an imported network.
    pub file: Option<String>,
    built: Option<Arc<Network>>,
}

impl NetworkPlan {
    /// Builds the network, or hands out the one that planning had to build. Keeps nothing new.
    pub fn build(&self) -> Result<Arc<Network>> {
        self.draw().map_err(Error::failed)
    }

    fn draw(&self) -> Result<Arc<Network>, String> {
        match (&self.built, self.family) {
            (Some(network), _) => Ok(network.clone()),
            (None, Some(family)) => family.build(self.id).map(Arc::new),
            (None, None) => unreachable!("an imported network is always kept"),
        }
    }

    /// The family's plan, or the reason why it cannot exist.
    pub(super) fn generated(own: &Slots, seed: u64) -> Result<Self, String> {
        let family = family(own).expect("a topology without a file is a family");
        family.check()?;
        Ok(Self {
            id: seed,
            nodes: own.count(Axis::N),
            stored_edges: family.stored_edges(),
            family: Some(family),
            file: None,
            built: None,
        })
    }

    pub(super) fn imported(import: &Import, file: &str) -> Self {
        Self {
            id: import.hash,
            nodes: import.network.nodes(),
            stored_edges: import.stored_edges,
            family: None,
            file: Some(file.to_owned()),
            built: Some(import.network.clone()),
        }
    }

    /// About how much memory it takes while it is built: an edge list and the adjacency arrays.
    pub(super) fn bytes(&self) -> u64 {
        16 * self.stored_edges + 8 * self.nodes as u64 + 256
    }
}

/// Draws the networks that only drawing can vouch for, and gives each one's reason for failing.
pub fn try_doubtful(networks: &mut [NetworkPlan]) -> Vec<Option<String>> {
    let doubtful = |plan: &NetworkPlan| plan.family.is_some_and(|family| family.may_fail());
    let mut total = 0;
    let fits = |plan: &NetworkPlan| {
        total += if doubtful(plan) { plan.bytes() } else { 0 };
        total <= KEPT_BYTES
    };
    let kept: Vec<bool> = networks.iter().map(fits).collect();
    // Most plans have nothing to draw, and need not start the threads.
    if total == 0 {
        return vec![None; networks.len()];
    }
    let attempt = |(plan, keep): (&mut NetworkPlan, bool)| {
        let drawn = doubtful(plan).then(|| plan.draw())?;
        drawn.map(|network| plan.built = keep.then_some(network)).err()
    };
    networks.par_iter_mut().zip(kept).map(attempt).collect()
}

/// `None` for a topology that comes from a file.
pub fn family(slots: &Slots) -> Option<Family> {
    let (n, delta) = (slots.count(Axis::N), slots.count(Axis::Delta));
    let [alpha, mean_degree, speed] =
        [Axis::Alpha, Axis::MeanDegree, Axis::Speed].map(|axis| slots.number(axis).unwrap_or(0.0));
    Some(match slots.name(Axis::Topology) {
        "complete" => Family::Complete { n },
        "path" => Family::Path { n },
        "ring" => Family::Ring { n },
        "star" => Family::Star { n },
        "grid" => Family::Grid { n },
        "torus" => Family::Torus { n },
        "hypercube" => Family::Hypercube { n },
        "tree" => Family::Tree { n },
        "circulant" => Family::Circulant { n, delta },
        "barbell" => Family::Barbell { n },
        "double-star" => Family::DoubleStar { n },
        "star-line" => Family::StarLine { n, delta },
        "random-regular" => Family::RandomRegular { n, delta },
        "erdos-renyi" => Family::ErdosRenyi { n, mean_degree },
        "geometric" => Family::Geometric { n, mean_degree },
        "bridged" => Family::Bridged { n, delta, alpha },
        "waypoint" => Family::Waypoint { n, mean_degree, speed },
        _ => return None,
    })
}
