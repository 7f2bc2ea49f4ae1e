//! Runs a cell's trials on either engine.

use crate::error::Result;
use crate::model::{Observer, Record, Rules};
use crate::network::Network;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Which engine runs the trials. Both give the same rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Skips all that cannot matter.
    #[default]
    Fast,
    /// Runs every node in every round, and enforces the model.
    Reference,
}

/// A cell made ready to run, shared by all threads.
pub struct Simulation {}

impl Simulation {
    /// Takes time about linear in the network's edges.
    pub fn new(_rules: Rules, _network: Arc<Network>, _engine: Engine) -> Result<Self> {
        todo!()
    }

    /// One thread's buffers, to be kept for a batch of trials.
    pub fn worker(&self) -> Worker<'_> {
        todo!()
    }

    /// Runs one trial on the reference engine and shows every round to `observer`.
    pub fn observe(
        &self,
        _seed: u64,
        _max_rounds: u64,
        _stop: &AtomicBool,
        _observer: &mut dyn Observer,
    ) -> Result<Record> {
        todo!()
    }
}

pub struct Worker<'a>(&'a Simulation);

impl Worker<'_> {
    /// Fails if `stop` is raised, or if a protocol breaks the model.
    pub fn run(&mut self, _seed: u64, _max_rounds: u64, _stop: &AtomicBool) -> Result<Record> {
        todo!()
    }
}

/// About how many bytes one running trial needs, beside its network.
pub fn trial_bytes(rules: &Rules, nodes: usize, stored_edges: u64) -> u64 {
    nodes as u64 * (rules.k as u64 / 8 + 200) + 8 * stored_edges
}

/// A limit far above what a healthy trial needs. It never depends on α as measured.
pub fn default_max_rounds(_rules: &Rules, _network: &Network) -> u64 {
    1 << 40
}
