//! The fast engine: the reference engine's results, sooner.
//!
//! Invariant: a kernel reads the same addressable draws as the reference engine, and leaves out
//! only work that cannot change a token set, a candidate or a count of control bits. It reports to
//! the same referee, so equal deliveries give equal rows.
#![allow(unsafe_code)]

mod crowded_bin;
mod election;
mod gossip;
mod holdings;
mod matching;
#[cfg(test)]
mod tests;
mod vector;

pub use matching::Layout;
pub use vector::Level;

use crate::algorithms::hopeless::Obstacles;
use crate::model::{Algorithm, Halt, Referee, Rules, Trial};
use crate::network::Network;
use crowded_bin::CrowdedBin;
use election::Election;
use gossip::Gossip;
use holdings::{Narrow, Wide};
use matching::Ground;

/// One thread's buffers for the trials of one cell.
pub struct Kernel<'a> {
    ground: Ground<'a>,
    algorithm: Variant,
}

enum Variant {
    Narrow32(Box<Gossip<Narrow<u32>>>),
    Narrow64(Box<Gossip<Narrow<u64>>>),
    Wide(Box<Gossip<Wide>>),
    Election(Box<Election>),
    CrowdedBin,
}

impl<'a> Kernel<'a> {
    /// Whether the fast engine knows this algorithm.
    pub fn runs(algorithm: &Algorithm) -> bool {
        !matches!(algorithm, Algorithm::Custom(_))
    }

    pub fn new(rules: &'a Rules, network: &'a Network, layout: &'a Layout) -> Self {
        let (n, level) = (network.nodes(), layout.level);
        let algorithm = match rules.algorithm {
            Algorithm::BitConvergence => Variant::Election(Box::default()),
            Algorithm::CrowdedBin => Variant::CrowdedBin,
            _ if Narrow::<u32>::suits(rules) => {
                Variant::Narrow32(Box::new(Gossip::new(Narrow::new(rules, n, level), n)))
            }
            _ if Narrow::<u64>::suits(rules) => {
                Variant::Narrow64(Box::new(Gossip::new(Narrow::new(rules, n, level), n)))
            }
            _ => Variant::Wide(Box::new(Gossip::new(Wide::new(rules, n, level), n))),
        };
        Self { ground: Ground::new(rules, network, layout), algorithm }
    }

    pub fn run(&mut self, trial: &Trial<'_>, obstacles: &Obstacles, referee: &mut Referee) -> Halt {
        let ground = &mut self.ground;
        ground.restart(trial);
        Halt::of(|| match &mut self.algorithm {
            Variant::Narrow32(gossip) => gossip.run(trial, obstacles, ground, referee),
            Variant::Narrow64(gossip) => gossip.run(trial, obstacles, ground, referee),
            Variant::Wide(gossip) => gossip.run(trial, obstacles, ground, referee),
            Variant::Election(election) => election.run_alone(trial, obstacles, ground, referee),
            Variant::CrowdedBin => CrowdedBin::run(trial, ground, referee),
        })
    }
}
