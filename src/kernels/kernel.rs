//! Which rules the kernels run, and which kernel takes a cell.

use super::crowded_bin;
use super::election::ElectionKernel;
use super::gossip::GossipKernel;
use super::holdings::{NarrowSets, WideSets};
use super::matching::{Matcher, SlotTable};
use crate::algorithms::hopeless::Obstacles;
use crate::cpu::Level;
use crate::model::{
    Algorithm, Dynamics, Faults, Goal, Halt, Measures, Placement, Referee, Rules, Transfer, Trial,
};
use crate::network::Network;

/// What the kernels work out once for a cell, for all threads.
pub struct KernelPlan {
    pub(super) table: SlotTable,
}

impl KernelPlan {
    pub fn new(rules: &Rules, network: &Network, level: Level) -> Self {
        Self { table: SlotTable::new(rules, network, level) }
    }
}

/// One thread's buffers for the trials of one cell.
pub struct Kernel<'a> {
    matcher: Matcher<'a>,
    state: KernelState,
}

enum KernelState {
    Narrow32(Box<GossipKernel<NarrowSets<u32>>>),
    Narrow64(Box<GossipKernel<NarrowSets<u64>>>),
    Wide(Box<GossipKernel<WideSets>>),
    Election(Box<ElectionKernel>),
    CrowdedBin,
}

impl<'a> Kernel<'a> {
    /// Whether a kernel runs these rules. Every rule and every kind of it is named, so that a new
    /// one does not compile until somebody has decided. When in doubt, answer `false`.
    pub fn runs(rules: &Rules) -> bool {
        let Rules {
            algorithm,
            k: _,
            tau: _,
            dynamics: Dynamics::Shuffle | Dynamics::ShuffleHalves,
            placement: Placement::Random | Placement::Single,
            goal: Goal::All | Goal::Each(_) | Goal::Mutual(_),
            log_bound: _,
            beta: _,
            gamma: _,
            heartbeat: _,
            transfer: Transfer::Exact | Transfer::Fingerprint { error: _ },
            repeat: _,
            faults: Faults { loss: _, uptime: _, period: _ },
            measures: Measures { spread: _, cost: _ },
            parameters: _,
        } = rules;
        match algorithm {
            Algorithm::BlindMatch
            | Algorithm::SharedBit
            | Algorithm::SimSharedBit
            | Algorithm::Ppush
            | Algorithm::BitConvergence
            | Algorithm::CrowdedBin => true,
            Algorithm::Plain(_) | Algorithm::Custom(_) => false,
        }
    }

    /// For rules that a kernel `runs`.
    pub fn new(rules: &'a Rules, network: &'a Network, plan: &'a KernelPlan) -> Self {
        let (n, level) = (network.nodes(), plan.table.level);
        let state = match rules.algorithm {
            Algorithm::BitConvergence => KernelState::Election(Box::default()),
            Algorithm::CrowdedBin => KernelState::CrowdedBin,
            _ if NarrowSets::<u32>::suits(rules) => {
                KernelState::Narrow32(GossipKernel::new(NarrowSets::new(rules, n, level), n))
            }
            _ if NarrowSets::<u64>::suits(rules) => {
                KernelState::Narrow64(GossipKernel::new(NarrowSets::new(rules, n, level), n))
            }
            _ => KernelState::Wide(GossipKernel::new(WideSets::new(rules, n, level), n)),
        };
        Self { matcher: Matcher::new(rules, network, &plan.table), state }
    }

    pub fn run(&mut self, trial: &Trial<'_>, obstacles: &Obstacles, referee: &mut Referee) -> Halt {
        let matcher = &mut self.matcher;
        matcher.restart(trial);
        Halt::of(|| match &mut self.state {
            KernelState::Narrow32(gossip) => gossip.run(trial, obstacles, matcher, referee),
            KernelState::Narrow64(gossip) => gossip.run(trial, obstacles, matcher, referee),
            KernelState::Wide(gossip) => gossip.run(trial, obstacles, matcher, referee),
            KernelState::Election(election) => {
                election.run_alone(trial, obstacles, matcher, referee)
            }
            KernelState::CrowdedBin => crowded_bin::run(trial, matcher, referee),
        })
    }
}
