//! Rough costs, known before anything is built. They order and divide the work, and never change a
//! result. Shards on different machines must agree on them, so they use only exact operations.

use crate::model::{Algorithm, Transfer};
use crate::network::families::Family;
use crate::sweep::{Beside, Cell, Inputs, NetworkPlan, Plan, Trials};
use std::path::Path;

/// A trial's cost, in about the time of one token delivery.
pub fn trial(plan: &Plan, cell: &Cell) -> f64 {
    let (rules, network) = (&cell.rules, &plan.networks[cell.network]);
    let (n, log) = (network.nodes as f64, f64::from(rules.log_bound));
    let deliveries = n * (rules.k as f64 + log);
    let election = n * log * log * f64::from(rules.beta);
    let work = match rules.algorithm {
        Algorithm::SharedBit | Algorithm::Ppush => deliveries,
        Algorithm::BlindMatch => 2.0 * deliveries,
        Algorithm::SimSharedBit => deliveries + election,
        Algorithm::BitConvergence => election,
        Algorithm::CrowdedBin => deliveries * log * log,
        Algorithm::Plain(_) | Algorithm::Custom(_) => 30.0 * deliveries,
    };
    let transfer = match rules.transfer {
        Transfer::Exact => 1.0,
        Transfer::Fingerprint { .. } => log,
    };
    let shuffles = rules.tau.map_or(1.0, |tau| 1.0 + 1.0 / tau as f64);
    work * transfer * shuffles * hindrance(network)
}

/// How much longer a trial takes than on an expander of the same size.
fn hindrance(network: &NetworkPlan) -> f64 {
    let root = (network.nodes as f64).sqrt();
    match network.family {
        Some(Family::Star { .. } | Family::DoubleStar { .. } | Family::StarLine { .. }) => root,
        Some(Family::Path { .. } | Family::Ring { .. } | Family::Barbell { .. }) => root.sqrt(),
        Some(Family::Waypoint { .. }) => 30.0,
        _ => 1.0,
    }
}

/// About how many trials the cell will need.
pub fn trial_count(plan: &Plan, cell: &Cell) -> f64 {
    match plan.trials {
        Trials::Fixed(count) => count as f64,
        Trials::Adaptive { min, max, precision } => {
            // More tokens average out more luck.
            let half_width_of_one = 0.5 / (cell.rules.k.max(1) as f64).sqrt().sqrt();
            let needed = half_width_of_one * half_width_of_one / (precision * precision);
            needed.clamp(min as f64, max as f64)
        }
    }
}

/// About the most bytes that a network needs while it is built, measured and in use.
pub fn network_bytes(network: &NetworkPlan) -> u64 {
    32 * network.stored_edges + 64 * network.nodes as u64
}

/// The bytes that networks and running trials may take together.
pub fn memory() -> u64 {
    const WHERE_UNKNOWN: u64 = 16 << 30;
    let number = |name: &str| std::env::var(name).ok()?.parse::<u64>().ok().filter(|&n| n > 0);
    let per_cpu = number("SLURM_MEM_PER_CPU").zip(number("SLURM_CPUS_ON_NODE"));
    let job =
        number("SLURM_MEM_PER_NODE").or(per_cpu.map(|(each, cpus)| each.saturating_mul(cpus)));
    let limits = [Beside::new(Path::new("")).memory(), job.map(|mib| mib.saturating_mul(1 << 20))];
    limits.into_iter().flatten().min().unwrap_or(WHERE_UNKNOWN) / 4 * 3
}
