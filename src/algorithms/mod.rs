//! The paper's algorithms, each as a protocol for one node.

pub mod bit_convergence;
mod blind_match;
pub mod crowded_bin;
mod declaration;
pub mod hopeless;
mod ppush;
mod shared_bit;
mod sim_shared_bit;
#[cfg(test)]
mod tests;

pub use declaration::{BUILT_IN, CUSTOM, Declaration, Task, Terms, declared};

use crate::model::{Algorithm, Finding, Halt, Observer, Referee, Trial, run_reference};
use crate::network::Network;
use bit_convergence::BitConvergence;
use crowded_bin::CrowdedBin;
use hopeless::Obstacles;

/// Runs a trial of any algorithm on the reference engine.
pub fn run(
    trial: &Trial<'_>,
    obstacles: &Obstacles,
    referee: &mut Referee,
    observer: Option<&mut dyn Observer>,
) -> Halt {
    match &trial.rules.algorithm {
        Algorithm::BlindMatch => {
            run_reference(&blind_match::BlindMatch, trial, referee, observer, |_| Finding::Nothing)
        }
        Algorithm::Ppush => {
            run_reference(&ppush::Ppush, trial, referee, observer, |_| Finding::Nothing)
        }
        Algorithm::SharedBit => {
            run_reference(&shared_bit::SharedBit::new(trial), trial, referee, observer, |_| {
                Finding::Nothing
            })
        }
        Algorithm::BitConvergence => {
            let election = BitConvergence::new(trial);
            run_reference(&election, trial, referee, observer, |world| {
                if !world.round.is_multiple_of(election.phase_length()) {
                    return Finding::Nothing;
                }
                obstacles.judge_election(world.states.len(), |node| world.states[node].candidate)
            })
        }
        Algorithm::SimSharedBit => {
            let protocol = sim_shared_bit::SimSharedBit::new(trial);
            run_reference(&protocol, trial, referee, observer, |world| {
                let leader = world.states[0].candidate;
                if obstacles.gossip_is_cut_off {
                    Finding::Stalled
                } else if world.states.iter().all(|state| state.candidate == leader) {
                    Finding::Elected
                } else {
                    Finding::Nothing
                }
            })
        }
        Algorithm::CrowdedBin => {
            let Network::Fixed(graph) = trial.network else {
                unreachable!("`Simulation::new` admits CrowdedBin on a fixed graph alone")
            };
            let protocol = CrowdedBin::new(trial);
            run_reference(&protocol, trial, referee, observer, |world| {
                protocol.schedule.judge(graph, world, world.round, world.last_delivery)
            })
        }
        Algorithm::Custom(custom) => custom.run(trial, referee, observer),
    }
}
