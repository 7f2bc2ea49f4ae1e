//! BitConvergence (b = 1): leader election by comparing candidates' tags a bit at a time.
//!
//! A phase has a group of 2L rounds for each of a tag's ℓ bits. The methods take the election's
//! own round, counted from 0, because SimSharedBit gives it only every other one.

use crate::model::{Link, Neighbour, Node, Protocol, Trial};
use crate::random::{Key, Purpose};

/// An identifier, smaller first by tag and then by index, with the payload that follows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub tag: u128,
    pub index: u32,
    /// The seed of the string that SimSharedBit's followers of this candidate use.
    pub payload: u64,
}

pub struct Voter {
    pub candidate: Candidate,
    /// The smallest identifier heard so far, adopted when the phase ends.
    heard: Candidate,
}

#[derive(Clone, Copy, Default)]
pub struct BitConvergence {
    log_bound: u32,
    tag_length: u32,
    private: Key,
}

impl BitConvergence {
    pub fn new(trial: &Trial<'_>) -> Self {
        let rules = trial.rules;
        Self {
            log_bound: rules.log_bound,
            tag_length: rules.tag_length(),
            private: trial.key(Purpose::Private),
        }
    }

    pub fn group_length(&self) -> u64 {
        2 * u64::from(self.log_bound)
    }

    pub fn phase_length(&self) -> u64 {
        u64::from(self.tag_length) * self.group_length()
    }

    /// What a connection carries: a candidate each way.
    pub fn control_bits(&self) -> u64 {
        2 * u64::from(self.tag_length + self.log_bound + u64::BITS)
    }

    /// A node's own identifier and payload, from its private coins.
    pub fn identity(&self, index: u32) -> Candidate {
        let coins = self.private.at(index.into());
        Candidate { tag: coins.at(0).wide(self.tag_length), index, payload: coins.at(1).word() }
    }

    /// The position of the bit that `round` shows: the most significant comes first.
    pub fn position(&self, round: u64) -> u32 {
        self.tag_length - 1 - (round % self.phase_length() / self.group_length()) as u32
    }

    pub fn shown(&self, voter: &Voter, round: u64) -> u64 {
        (voter.candidate.tag >> self.position(round) & 1) as u64
    }

    /// A 0 proposes to a uniform neighbour that shows 1.
    pub fn target(
        &self,
        voter: &Voter,
        round: u64,
        node: &Node<'_>,
        neighbours: &[Neighbour],
    ) -> Option<u32> {
        (self.shown(voter, round) == 0)
            .then(|| node.choose(neighbours, |neighbour| neighbour.tag == 1))?
    }

    pub fn close_round(&self, voter: &mut Voter, round: u64) {
        if (round + 1).is_multiple_of(self.phase_length()) {
            voter.candidate = voter.heard;
        }
    }
}

impl Protocol for BitConvergence {
    type State = Voter;

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        1
    }

    fn start(&self, node: &Node<'_>) -> Voter {
        let own = self.identity(node.id());
        Voter { candidate: own, heard: own }
    }

    fn advertise(&self, voter: &mut Voter, node: &Node<'_>) -> u64 {
        self.shown(voter, node.round() - 1)
    }

    fn propose(&self, voter: &mut Voter, node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        self.target(voter, node.round() - 1, node, neighbours)
    }

    fn talk(&self, voter: &mut Voter, _node: &Node<'_>, link: &mut Link) {
        if link.turn() < 2 {
            link.send(voter.candidate.tag, self.tag_length);
            link.send(voter.candidate.index.into(), self.log_bound);
            link.send(voter.candidate.payload.into(), u64::BITS);
        }
        if let (Some(tag), Some(index), Some(payload)) =
            (link.receive(), link.receive(), link.receive())
        {
            voter.heard =
                voter.heard.min(Candidate { tag, index: index as u32, payload: payload as u64 });
        }
    }

    fn end_round(&self, voter: &mut Voter, node: &Node<'_>) {
        self.close_round(voter, node.round() - 1);
    }
}
