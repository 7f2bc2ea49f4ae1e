//! The generated networks.

use super::Network;

/// A generated network with all its parameters resolved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Complete {
        n: usize,
    },
    Path {
        n: usize,
    },
    Ring {
        n: usize,
    },
    Star {
        n: usize,
    },
    Grid {
        n: usize,
    },
    Torus {
        n: usize,
    },
    Hypercube {
        n: usize,
    },
    Tree {
        n: usize,
    },
    Circulant {
        n: usize,
        delta: usize,
    },
    Barbell {
        n: usize,
    },
    DoubleStar {
        n: usize,
    },
    StarLine {
        n: usize,
        delta: usize,
    },
    RandomRegular {
        n: usize,
        delta: usize,
    },
    ErdosRenyi {
        n: usize,
        mean_degree: f64,
    },
    Geometric {
        n: usize,
        mean_degree: f64,
    },
    Bridged {
        n: usize,
        delta: usize,
        alpha: f64,
    },
    Waypoint {
        n: usize,
        mean_degree: f64,
        speed: f64,
    },
}

impl Family {
    /// Why this network cannot exist, found at once and without building it.
    pub fn check(&self) -> Result<(), String> {
        todo!()
    }
    /// About how many edges the network stores, found without building it.
    pub fn stored_edges(&self) -> u64 {
        todo!()
    }
    /// Whether `seed` makes a difference to `build`.
    pub fn is_random(&self) -> bool {
        todo!()
    }
    /// Whether `build` can still give a reason to skip after `check` has passed.
    pub fn may_fail(&self) -> bool {
        todo!()
    }
    /// The network, or the reason to skip its cells.
    pub fn build(&self, _seed: u64) -> Result<Network, String> {
        todo!()
    }
}
