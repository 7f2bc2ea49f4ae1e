//! The pass for traces and mobility: it walks a round's edge list, and never visits a lone node.
//!
//! Invariant: a canonical edge list names each node's neighbours in increasing order, which is
//! the order that the reference engine's choices index.

use super::{Choices, Offers, Pairs, Roles};
use crate::model::Rules;
use crate::network::{Edge, Network, Snapshots};
use crate::random::{Key, pick};

pub struct Contacts<'a> {
    rules: &'a Rules,
    network: &'a Network,
    snapshots: Box<dyn Snapshots + Send + 'a>,
    /// The first graph that may have an edge, from the last one asked about on.
    busy_epoch: Option<u64>,
    /// This round's ways to propose, as (proposer, target).
    options: Vec<Edge>,
    /// For each proposer, how many options it has, and how many have gone by.
    tallies: Vec<(u32, u32)>,
    offers: Offers,
}

fn snapshots(network: &Network) -> Box<dyn Snapshots + Send + '_> {
    network.snapshots().expect("a fixed graph has the dense pass")
}

impl<'a> Contacts<'a> {
    pub fn new(rules: &'a Rules, network: &'a Network) -> Self {
        let n = network.nodes();
        Self {
            rules,
            network,
            snapshots: snapshots(network),
            busy_epoch: None,
            options: Vec::new(),
            tallies: vec![(0, 0); n],
            offers: Offers::new(n),
        }
    }

    pub fn restart(&mut self) {
        if self.busy_epoch.take().is_some() {
            self.snapshots = snapshots(self.network);
        }
    }

    pub fn next_busy(&mut self, round: u64) -> u64 {
        let epoch = self.rules.epoch(round);
        let busy = self
            .busy_epoch
            .filter(|&busy| busy >= epoch)
            .unwrap_or_else(|| self.snapshots.next_busy(epoch));
        self.busy_epoch = Some(busy);
        round.max(busy.saturating_mul(self.rules.tau.unwrap_or(u64::MAX)).saturating_add(1))
    }

    pub fn pair_by_roles(
        &mut self,
        round: u64,
        roles: &mut impl Roles,
        choices: Choices<'_>,
        priority: Key,
        pairs: &mut Pairs,
    ) {
        self.list_options(round, |u, v| {
            let roles = [roles.proposes(u), roles.proposes(v)];
            [roles[0] & !roles[1], roles[1] & !roles[0]]
        });
        self.settle(choices, priority, |_| true, pairs);
    }

    pub fn pair_blindly(&mut self, round: u64, choices: Key, priority: Key, pairs: &mut Pairs) {
        let sends = |node| choices.draw(node) & 1 == 1;
        self.list_options(round, |u, v| [sends(u), sends(v)]);
        self.settle(Choices::Keyed(choices), priority, |target| !sends(target), pairs);
    }

    /// `ways(u, v)` says whether u may propose to v, and v to u.
    fn list_options(&mut self, round: u64, mut ways: impl FnMut(u32, u32) -> [bool; 2]) {
        self.options.clear();
        if self.next_busy(round) != round {
            return;
        }
        let edges = self.snapshots.edges(self.rules.epoch(round));
        self.options.resize(2 * edges.len(), (0, 0));
        let mut len = 0;
        for &(u, v) in edges {
            for (option, is_open) in [(u, v), (v, u)].into_iter().zip(ways(u, v)) {
                self.options[len] = option;
                len += usize::from(is_open);
            }
        }
        self.options.truncate(len);
    }

    fn settle(
        &mut self,
        choices: Choices<'_>,
        priority: Key,
        accepts: impl Fn(u32) -> bool,
        pairs: &mut Pairs,
    ) {
        for &(proposer, _) in &self.options {
            self.tallies[proposer as usize].0 += 1;
        }
        let offers = self.options.iter().filter_map(|&(proposer, target)| {
            let (count, passed) = self.tallies[proposer as usize];
            self.tallies[proposer as usize] =
                if passed + 1 == count { (0, 0) } else { (count, passed + 1) };
            let is_chosen = pick(choices.draw(proposer), count) == passed;
            (is_chosen && accepts(target)).then(|| (proposer, target, priority.priority(proposer)))
        });
        self.offers.settle(offers, pairs);
    }
}
