//! Everything about a trial apart from its network and seed.

/// A protocol from outside the crate, under the name that sweeps call it.
#[derive(Clone, Debug)]
pub struct Custom {
    name: String,
}

impl Custom {
    /// An algorithm that an output folder names but this program lacks: it plans, but cannot run.
    pub fn absent(name: &str) -> Self {
        Self {
            name: name.to_owned(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }
}

#[derive(Clone, Debug)]
pub enum Algorithm {
    BlindMatch,
    SharedBit,
    SimSharedBit,
    CrowdedBin,
    Ppush,
    BitConvergence,
    Custom(Custom),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dynamics {
    Shuffle,
    ShuffleHalves,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    Random,
    Single,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Every node knows every token.
    All,
    /// Every node knows this many tokens.
    Each(usize),
    /// This many nodes all know each other's tokens.
    Mutual(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Transfer {
    Exact,
    Fingerprint { error: f64 },
}

/// A field that means nothing to the algorithm or the network is ignored.
#[derive(Clone, Debug)]
pub struct Rules {
    pub algorithm: Algorithm,
    /// 0 for leader election.
    pub k: usize,
    /// `None` is τ = ∞.
    pub tau: Option<u64>,
    pub dynamics: Dynamics,
    pub placement: Placement,
    pub goal: Goal,
    /// L = log N, from 1 to 32.
    pub log_bound: u32,
    /// At least 2, with β·L ≤ 128.
    pub beta: u32,
    /// From 1 to 1024.
    pub gamma: u32,
    pub heartbeat: bool,
    pub transfer: Transfer,
    /// Whether a trace starts again when it ends.
    pub repeat: bool,
}
