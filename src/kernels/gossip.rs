//! The round loop of BlindMatch, SharedBit, PPUSH and SimSharedBit.
//!
//! Invariant: the sparse pass is taken only while a connection between equal sets changes nothing
//! and, under tags, cannot happen. That rules it out while SimSharedBit's nodes follow different
//! strings, and for BlindMatch when control bits are counted.

use super::election::Election;
use super::holdings::{Exchange, Holdings};
use super::matching::{Choices, Ground, Pairs, Sparse, Switch};
use crate::algorithms::hopeless::Obstacles;
use crate::model::{Algorithm, Finding, Referee, Step, Trial};
use crate::random::{Key, Purpose, SharedString};
use std::convert::Infallible;

pub struct Gossip<H> {
    pass: Pass<H>,
    holders: Vec<u32>,
    election: Election,
}

/// What one round of gossip needs.
struct Pass<H> {
    sets: H,
    pairs: Pairs,
    exchange: Exchange,
    sparse: Sparse,
    switch: Switch,
    may_be_sparse: bool,
    is_blind: bool,
}

impl<H: Holdings> Gossip<H> {
    pub fn new(sets: H, n: usize) -> Self {
        let pass = Pass {
            sets,
            pairs: Pairs::new(n),
            exchange: Exchange::new(n),
            sparse: Sparse::new(n),
            switch: Switch::default(),
            may_be_sparse: false,
            is_blind: false,
        };
        Self { pass, holders: Vec::new(), election: Election::default() }
    }

    pub fn run(
        &mut self,
        trial: &Trial<'_>,
        obstacles: &Obstacles,
        ground: &mut Ground<'_>,
        referee: &mut Referee,
    ) -> Step<Infallible> {
        trial.place_tokens(&mut self.holders);
        referee.start(trial, &self.holders);
        let transfer_bits =
            trial.rules.fingerprint().map_or(0, |fingerprint| fingerprint.control_bits());
        self.pass.restart(trial, ground, &self.holders, transfer_bits > 0);
        self.pass.exchange.is_logged = referee.wants_deliveries();
        if matches!(trial.rules.algorithm, Algorithm::SimSharedBit) {
            if obstacles.gossip_is_cut_off {
                referee.note(0, Finding::Stalled)?;
            }
            return self.run_with_election(trial, ground, referee, transfer_bits);
        }
        let string = matches!(trial.rules.algorithm, Algorithm::SharedBit)
            .then(|| SharedString::of_trial(trial.seed));
        let (choices, priorities) = (trial.key(Purpose::Choice), trial.key(Purpose::Priority));
        let mut round = 0u64;
        loop {
            round = ground.next_busy(round + 1, u64::MAX);
            referee.begin_round(round, trial)?;
            self.pass.sets.begin_round(round, round - 1);
            let choices =
                string.map_or_else(|| choices.at(round), |string| string.choices(round - 1));
            self.pass.play(ground, round, Choices::Keyed(choices), priorities.at(round));
            self.pass.report(round, referee, transfer_bits)?;
        }
    }

    fn run_with_election(
        &mut self,
        trial: &Trial<'_>,
        ground: &mut Ground<'_>,
        referee: &mut Referee,
        transfer_bits: u64,
    ) -> Step<Infallible> {
        let (pass, election) = (&mut self.pass, &mut self.election);
        election.restart(trial, ground, transfer_bits > 0);
        let (mut strings, mut order) = (Vec::new(), Vec::new());
        election.list_strings(&mut strings, &mut order);
        pass.sets.follow(&strings, &order);
        let priorities = trial.key(Purpose::Priority);
        let mut round = 0u64;
        loop {
            round = ground.next_busy(round + 1, election.due().saturating_add(1).saturating_mul(2));
            referee.begin_round(round, trial)?;
            let own_round = (round - 1) / 2;
            if round % 2 == 1 {
                pass.sets.begin_round(round, own_round);
                let choices = match strings[..] {
                    [string] => Choices::Keyed(string.choices(own_round)),
                    _ => Choices::ByString(&strings, own_round),
                };
                pass.play(ground, round, choices, priorities.at(round));
                pass.report(round, referee, transfer_bits)?;
            } else if strings.len() > 1 {
                let control_bits = election.play(ground, round, own_round, &mut pass.pairs);
                referee.end_round(round, 0, &[], control_bits)?;
                if election.adopt_if_due(ground, own_round) {
                    election.list_strings(&mut strings, &mut order);
                    pass.sets.follow(&strings, &order);
                    if strings.len() == 1 {
                        referee.note(round, Finding::Elected)?;
                        pass.may_be_sparse = true;
                    }
                }
            }
        }
    }
}

impl<H: Holdings> Pass<H> {
    fn restart(
        &mut self,
        trial: &Trial<'_>,
        ground: &Ground<'_>,
        holders: &[u32],
        counts_bits: bool,
    ) {
        self.sets.restart(trial, holders);
        self.is_blind = matches!(trial.rules.algorithm, Algorithm::BlindMatch);
        self.may_be_sparse = !(matches!(trial.rules.algorithm, Algorithm::SimSharedBit)
            || self.is_blind && counts_bits);
        if let Ground::Fixed(dense) = ground {
            self.switch = Switch::new(dense, holders.len(), self.may_be_sparse);
            if self.switch.is_sparse {
                self.sparse.rebuild(dense.seated(), &self.sets, holders.iter().copied());
            }
        }
    }

    #[inline(always)]
    fn play(&mut self, ground: &mut Ground<'_>, round: u64, choices: Choices<'_>, priority: Key) {
        let blind_choices = match choices {
            Choices::Keyed(key) if self.is_blind => Some(key),
            _ => None,
        };
        if let (Ground::Fixed(dense), true) = (&*ground, self.switch.is_sparse) {
            if round <= dense.seating.dealt_until {
                let seated = dense.seated();
                match blind_choices {
                    Some(key) => {
                        self.sparse.pair_blindly(seated, &self.sets, key, priority, &mut self.pairs)
                    }
                    None => self.sparse.pair_by_roles(
                        seated,
                        &mut self.sets,
                        choices,
                        priority,
                        &mut self.pairs,
                    ),
                }
                self.sparse.exchange(seated, &mut self.sets, &self.pairs, &mut self.exchange);
                return self.switch.after_sparse_round(self.sparse.cost);
            }
            self.switch.leave_sparse();
        }
        match blind_choices {
            Some(key) => ground.pair_blindly(round, key, priority, &mut self.pairs),
            None => ground.pair_by_roles(round, &mut self.sets, choices, priority, &mut self.pairs),
        }
        self.sets.exchange(&self.pairs, &mut self.exchange);
        if let (Ground::Fixed(dense), true) = (&*ground, self.may_be_sparse) {
            let events = if self.is_blind { 2 * self.exchange.count } else { dense.proposals };
            if self.switch.after_dense_round(events, dense.seating.dealt_until - round) {
                self.sparse.rebuild(dense.seated(), &self.sets, 0..dense.graph.nodes() as u32);
            }
        }
    }

    #[inline(always)]
    fn report(&self, round: u64, referee: &mut Referee, transfer_bits: u64) -> Step {
        referee.end_round(
            round,
            self.exchange.count,
            self.exchange.deliveries(),
            self.pairs.len() as u64 * transfer_bits,
        )
    }
}
