//! What the unit tests of the engines share.

use crate::engine::{Engine, Simulation};
use crate::model::{Algorithm, Dynamics, Goal, Placement, Record, Rules, Transfer};
use crate::network::Network;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Every rule at its default.
pub fn rules(algorithm: Algorithm, n: usize, k: usize) -> Rules {
    Rules {
        algorithm,
        k,
        tau: None,
        dynamics: Dynamics::Shuffle,
        placement: Placement::Random,
        goal: Goal::All,
        log_bound: n.next_power_of_two().ilog2(),
        beta: 4,
        gamma: 12,
        heartbeat: true,
        transfer: Transfer::Exact,
        repeat: true,
    }
}

/// The records of the seeds `0..trials`.
pub fn records(rules: Rules, network: Network, engine: Engine, trials: u64) -> Vec<Record> {
    let simulation = Simulation::new(rules, Arc::new(network), engine).unwrap();
    let (mut worker, stop) = (simulation.worker(), AtomicBool::new(false));
    (0..trials)
        .map(|seed| worker.run(seed, 10_000_000, &stop).unwrap())
        .collect()
}
