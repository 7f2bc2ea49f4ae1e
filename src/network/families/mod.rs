//! The generated networks.
//!
//! Each family numbers its vertices so that the first ⌊n/2⌋ are its natural cut. A change to what
//! a seed builds changes published results.

mod check;
mod conditioned;
mod fixed;
mod regular;
#[cfg(test)]
pub(super) mod tests;

use super::{Graph, Network, waypoint::Waypoint};
use crate::random::Stream;

/// A generated network with all its parameters resolved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Complete { n: usize },
    Path { n: usize },
    Ring { n: usize },
    Star { n: usize },
    Grid { n: usize },
    Torus { n: usize },
    Hypercube { n: usize },
    Tree { n: usize },
    Circulant { n: usize, delta: usize },
    Barbell { n: usize },
    DoubleStar { n: usize },
    StarLine { n: usize, delta: usize },
    RandomRegular { n: usize, delta: usize },
    ErdosRenyi { n: usize, mean_degree: f64 },
    Geometric { n: usize, mean_degree: f64 },
    Bridged { n: usize, delta: usize, alpha: f64 },
    Waypoint { n: usize, mean_degree: f64, speed: f64 },
}

/// The Δ of a `star-line` that names none: √n to the nearest whole number, where that can exist.
pub fn star_line_default_delta(n: usize) -> usize {
    let root = n.isqrt();
    let nearest = root + usize::from(n - root * root > root);
    nearest.max(2).min(n.saturating_sub(1))
}

impl Family {
    pub fn nodes(&self) -> usize {
        match *self {
            Self::Complete { n }
            | Self::Path { n }
            | Self::Ring { n }
            | Self::Star { n }
            | Self::Grid { n }
            | Self::Torus { n }
            | Self::Hypercube { n }
            | Self::Tree { n }
            | Self::Circulant { n, .. }
            | Self::Barbell { n }
            | Self::DoubleStar { n }
            | Self::StarLine { n, .. }
            | Self::RandomRegular { n, .. }
            | Self::ErdosRenyi { n, .. }
            | Self::Geometric { n, .. }
            | Self::Bridged { n, .. }
            | Self::Waypoint { n, .. } => n,
        }
    }

    /// About how many edges the network stores, found without building it.
    /// For `waypoint`, the edges of one graph.
    pub fn stored_edges(&self) -> u64 {
        let n = self.nodes() as f64;
        let mean_degree = match *self {
            _ if self.is_clique() => 0.0,
            Self::Grid { .. } | Self::Torus { .. } => 4.0,
            Self::Hypercube { n } => f64::from(n.max(1).ilog2()),
            Self::Barbell { .. } => n / 2.0,
            Self::Circulant { delta, .. }
            | Self::RandomRegular { delta, .. }
            | Self::Bridged { delta, .. } => delta as f64,
            Self::ErdosRenyi { mean_degree, .. }
            | Self::Geometric { mean_degree, .. }
            | Self::Waypoint { mean_degree, .. } => mean_degree,
            _ => 2.0,
        };
        (n * mean_degree / 2.0) as u64
    }

    /// Whether `seed` makes a difference to `build`.
    pub fn is_random(&self) -> bool {
        let drawn = matches!(
            self,
            Self::RandomRegular { .. } | Self::Bridged { .. } | Self::Waypoint { .. }
        );
        self.may_fail() || (drawn && !self.is_clique())
    }

    /// Whether `build` can still give a reason to skip after `check` has passed.
    pub fn may_fail(&self) -> bool {
        matches!(self, Self::ErdosRenyi { .. } | Self::Geometric { .. }) && !self.is_clique()
    }

    /// The network, or the reason to skip its cells.
    pub fn build(&self, seed: u64) -> Result<Network, String> {
        self.check()?;
        if self.is_clique() {
            return Ok(Network::Fixed(Graph::complete(self.nodes())));
        }
        let stream = &mut Stream::new(seed);
        let edges = match *self {
            Self::Complete { .. } => unreachable!("a clique is built above"),
            Self::Path { n } => fixed::star_line(n, 2),
            Self::Ring { n } => fixed::circulant(n, 2),
            Self::Star { n } => fixed::star(n),
            Self::Grid { n } => fixed::lattice(n.isqrt(), false),
            Self::Torus { n } => fixed::lattice(n.isqrt(), true),
            Self::Hypercube { n } => fixed::hypercube(n),
            Self::Tree { n } => fixed::tree(n),
            Self::Circulant { n, delta } => fixed::circulant(n, delta),
            Self::Barbell { n } => fixed::barbell(n),
            Self::DoubleStar { n } => fixed::double_star(n),
            Self::StarLine { n, delta } => fixed::star_line(n, delta),
            Self::RandomRegular { n, delta } => regular::connected(n, delta, stream),
            Self::Bridged { n, delta, alpha } => regular::bridged(n, delta, alpha, stream),
            Self::ErdosRenyi { n, mean_degree } => {
                conditioned::erdos_renyi(n, mean_degree, stream)?
            }
            Self::Geometric { n, mean_degree } => conditioned::geometric(n, mean_degree, stream)?,
            Self::Waypoint { n, mean_degree, speed } => {
                let waypoint = Waypoint::new(n, mean_degree, speed, seed);
                return Ok(Network::Waypoint(waypoint));
            }
        };
        Ok(Network::Fixed(Graph::from_edges(self.nodes(), edges)))
    }

    /// Whether the parameters force a clique, whose edges are never listed.
    fn is_clique(&self) -> bool {
        match *self {
            Self::Complete { .. } => true,
            Self::Circulant { n, delta } | Self::RandomRegular { n, delta } => {
                n.checked_sub(1) == Some(delta)
            }
            Self::ErdosRenyi { n, mean_degree } | Self::Geometric { n, mean_degree } => {
                mean_degree == n as f64 - 1.0
            }
            _ => false,
        }
    }
}
