//! CrowdedBin, a slot at a time.
//!
//! Invariant: within a slot, who takes part and which tags each spells are fixed, since joining
//! happens at its start and bins change at its end. So all its spelling rounds amount to one set
//! union, and the upgrades that they cause can wait for its end. Only PPUSH rounds that can
//! deliver a token are played, in their real order.

mod knowledge;
mod pushes;

use super::matching::{Dense, Ground};
use crate::algorithms::crowded_bin::{Schedule, bin_at};
use crate::bits;
use crate::model::{Referee, Step, Trial};
use crate::network::Graph;
use knowledge::Knowledge;
use pushes::Pushes;
use std::convert::Infallible;

/// The nodes that are in a phase of one instance.
struct Team {
    instance: u32,
    members: Vec<u32>,
}

pub struct CrowdedBin {
    schedule: Schedule,
    knowledge: Knowledge,
    /// The instance whose phase each node is in, or 0.
    phases: Vec<u32>,
    /// In the order of their instances.
    teams: Vec<Team>,
}

impl CrowdedBin {
    pub fn run(
        trial: &Trial<'_>,
        ground: &mut Ground<'_>,
        referee: &mut Referee,
    ) -> Step<Infallible> {
        let Ground::Fixed(dense) = ground else {
            unreachable!("`Simulation::new` admits CrowdedBin on a fixed graph alone")
        };
        let dense: &mut Dense<'_> = dense;
        let (graph, schedule) = (dense.graph, Schedule::new(trial));
        let mut holders = Vec::new();
        trial.place_tokens(&mut holders);
        referee.start(trial, &holders);
        let knowledge = Knowledge::new(schedule, graph.nodes(), holders);
        let mut state =
            Self { schedule, knowledge, phases: vec![0; graph.nodes()], teams: Vec::new() };
        let mut pushes = Pushes::new(trial, graph.nodes());
        let mut slot = 0;
        loop {
            state.join(slot);
            pushes.play_slot(&mut state, slot, trial, dense, referee)?;
            for team in std::mem::take(&mut state.teams) {
                state.close_bin(graph, &team, slot);
            }
            slot += 1;
            let round = slot * schedule.slot_length();
            referee.begin_round(round, trial)?;
            referee.note(
                round,
                schedule.judge(graph, &state.knowledge, round, pushes.last_delivery),
            )?;
        }
    }

    fn join(&mut self, slot: u64) {
        let mut members = vec![Vec::new(); self.schedule.log_bound as usize + 1];
        for (node, (phase, &estimate)) in
            (0..).zip(self.phases.iter_mut().zip(&self.knowledge.estimates))
        {
            if bin_at(*phase, slot) == 0 {
                *phase = if bin_at(estimate, slot) == 0 { estimate } else { 0 };
            }
            members[*phase as usize].push(node);
        }
        let teams =
            (0..).zip(members).skip(1).map(|(instance, members)| Team { instance, members });
        self.teams = teams.filter(|team| !team.members.is_empty()).collect();
    }

    /// Everything that a team's spelling rounds and heartbeat have brought about in this slot.
    fn close_bin(&mut self, graph: &Graph, team: &Team, slot: u64) {
        let (instance, index, blocks) =
            (team.instance, bin_at(team.instance, slot), self.schedule.blocks);
        let members = || team.members.iter().map(|&node| node as usize);
        let beats = self.schedule.heartbeat && bin_at(instance, slot + 1) == 0;
        let mut spelt = self.knowledge.bin(instance, index).map(|bin| bin.known.clone());
        let has_spelt = |node| {
            spelt.as_ref().is_some_and(|spelt| spelt.row(node).iter().any(|&word| word != 0))
        };
        let mut audible: Vec<usize> = members().filter(|&node| beats || has_spelt(node)).collect();
        if self.knowledge.estimates.iter().any(|&estimate| estimate < instance) {
            for &neighbour in audible.iter().flat_map(|&node| graph.neighbours(node)) {
                let estimate = &mut self.knowledge.estimates[neighbour as usize];
                *estimate = instance.max(*estimate);
            }
        }
        let (Some(spelt), Some(bin)) = (&mut spelt, self.knowledge.bin_mut(instance, index)) else {
            return;
        };
        if bin.tags.len() > blocks {
            audible.iter().for_each(|&node| keep_first(spelt.row_mut(node), blocks));
        }
        if members().all(|node| bits::count(bin.known.row(node)) == bin.tags.len()) {
            audible.clear();
        }
        for node in audible {
            for neighbour in graph
                .neighbours(node)
                .iter()
                .map(|&v| v as usize)
                .filter(|&v| self.phases[v] == instance)
            {
                bin.known
                    .row_mut(neighbour)
                    .iter_mut()
                    .zip(spelt.row(node))
                    .for_each(|(known, spelt)| *known |= spelt);
            }
        }
        let crowded: Vec<usize> =
            members().filter(|&node| bits::count(bin.known.row(node)) >= blocks).collect();
        for node in crowded {
            let estimate = &mut self.knowledge.estimates[node];
            *estimate = (instance + 1).min(self.schedule.log_bound).max(*estimate);
        }
    }
}

/// Clears all but the first `count` set bits.
fn keep_first(row: &mut [u64], mut count: usize) {
    for word in row {
        while word.count_ones() as usize > count {
            *word ^= 1 << word.ilog2();
        }
        count -= word.count_ones() as usize;
    }
}
