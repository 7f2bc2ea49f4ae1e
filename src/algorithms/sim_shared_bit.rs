//! SimSharedBit (b = 1): even rounds elect a leader, and odd rounds run SharedBit on the string
//! that each node expands from its current candidate's seed.

use super::bit_convergence::{BitConvergence, Voter};
use super::shared_bit;
use crate::model::{Link, Neighbour, Node, Protocol, Trial};
use crate::random::SharedString;

pub struct SimSharedBit {
    election: BitConvergence,
}

/// Whose round it is, with that algorithm's own count from 0.
enum Turn {
    Gossip(u64),
    Election(u64),
}

fn turn(node: &Node<'_>) -> Turn {
    match node.round() - 1 {
        elapsed if elapsed.is_multiple_of(2) => Turn::Gossip(elapsed / 2),
        elapsed => Turn::Election(elapsed / 2),
    }
}

fn string(voter: &Voter) -> SharedString {
    SharedString::new(voter.candidate.payload)
}

impl SimSharedBit {
    pub fn new(trial: &Trial<'_>) -> Self {
        Self { election: BitConvergence::new(trial) }
    }
}

impl Protocol for SimSharedBit {
    type State = Voter;

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        1
    }

    fn start(&self, node: &Node<'_>) -> Voter {
        self.election.start(node)
    }

    fn advertise(&self, voter: &mut Voter, node: &Node<'_>) -> u64 {
        match turn(node) {
            Turn::Gossip(round) => shared_bit::tag(string(voter), round, node.tokens()),
            Turn::Election(round) => self.election.shown(voter, round),
        }
    }

    fn propose(&self, voter: &mut Voter, node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        match turn(node) {
            Turn::Gossip(_) if self.advertise(voter, node) == 0 => None,
            Turn::Gossip(round) => shared_bit::target(string(voter), round, node, neighbours),
            Turn::Election(round) => self.election.target(voter, round, node, neighbours),
        }
    }

    fn talk(&self, voter: &mut Voter, node: &Node<'_>, link: &mut Link) {
        match turn(node) {
            Turn::Gossip(_) => link.transfer(),
            Turn::Election(_) => self.election.talk(voter, node, link),
        }
    }

    fn end_round(&self, voter: &mut Voter, node: &Node<'_>) {
        if let Turn::Election(round) = turn(node) {
            self.election.close_round(voter, round);
        }
    }
}
