//! CrowdedBin (b = 1, τ = ∞): nodes spell out their tokens' tags bin by bin, push the tokens with
//! PPUSH, and raise their estimate of k when a bin is crowded or a neighbour's estimate is higher.

mod schedule;
mod stall;

pub use schedule::{Moment, Schedule, bin_at};
pub use stall::Configuration;

use crate::model::{Link, Neighbour, Node, Protocol, Trial, World};
use std::collections::BTreeMap;

pub struct CrowdedBin {
    pub schedule: Schedule,
}

#[derive(Default)]
pub struct State {
    pub estimate: u32,
    /// The instance whose phase the node has joined.
    phase: Option<u32>,
    /// The tags known for each (instance, bin), in increasing order.
    bins: BTreeMap<(u32, u64), Vec<u128>>,
    /// For each tag, the smallest token held that bears it.
    tokens: BTreeMap<u128, u32>,
    /// The tag of this block, or 0.
    spelt: u128,
    /// What each neighbour has spelt so far in this block.
    listening: Vec<u128>,
    /// The tags heard in this bin, set aside until it ends.
    heard: Vec<u128>,
    /// The token that the node pushes in this round.
    pushing: Option<u32>,
}

impl State {
    fn hold(&mut self, tag: u128, token: u32) {
        let held = self.tokens.entry(tag).or_insert(token);
        *held = token.min(*held);
    }

    fn add_tag(&mut self, instance: u32, bin: u64, tag: u128) {
        let tags = self.bins.entry((instance, bin)).or_default();
        if let Err(place) = tags.binary_search(&tag) {
            tags.insert(place, tag);
        }
    }

    fn tags(&self, instance: u32, bin: u64) -> &[u128] {
        self.bins.get(&(instance, bin)).map_or(&[], Vec::as_slice)
    }

    fn listen(&mut self, neighbours: &[Neighbour], is_last_bit: bool) {
        self.listening.resize(neighbours.len(), 0);
        for (tag, neighbour) in self.listening.iter_mut().zip(neighbours) {
            *tag = *tag << 1 | u128::from(neighbour.tag);
        }
        if is_last_bit {
            self.heard.extend(self.listening.drain(..).filter(|&tag| tag != 0));
        }
    }
}

impl CrowdedBin {
    pub fn new(trial: &Trial<'_>) -> Self {
        Self { schedule: Schedule::new(trial) }
    }
}

impl Protocol for CrowdedBin {
    type State = State;

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        1
    }

    fn start(&self, node: &Node<'_>) -> State {
        let mut state = State { estimate: 1, ..State::default() };
        for token in node.tokens().iter() {
            let tag = self.schedule.tag(token);
            state.hold(tag, token);
            for instance in 1..=node.log_bound() {
                state.add_tag(instance, self.schedule.bin(token, instance), tag);
            }
        }
        state
    }

    fn advertise(&self, state: &mut State, node: &Node<'_>) -> u64 {
        let now = self.schedule.moment(node.round());
        let bin = bin_at(now.instance, now.slot);
        let phase_starts = (bin, now.block, now.step) == (0, 0, 0);
        if phase_starts && state.estimate == now.instance && state.phase.is_none() {
            state.phase = Some(now.instance);
        }
        state.pushing = None;
        if state.phase != Some(now.instance) {
            return 0;
        }
        if now.step == 0 {
            state.spelt = state.tags(now.instance, bin).get(now.block).copied().unwrap_or(0);
        }
        if now.step < self.schedule.tag_length {
            return (state.spelt >> (self.schedule.tag_length - 1 - now.step) & 1) as u64;
        }
        state.pushing = state.tokens.get(&state.spelt).copied();
        let heartbeat = self.schedule.heartbeat && self.schedule.ends_phase(now);
        u64::from(state.pushing.is_some() || heartbeat)
    }

    fn propose(&self, state: &mut State, node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        let now = self.schedule.moment(node.round());
        if neighbours.iter().any(|neighbour| neighbour.tag == 1) {
            state.estimate = state.estimate.max(now.instance);
        }
        if state.phase == Some(now.instance) && now.step < self.schedule.tag_length {
            state.listen(neighbours, now.step + 1 == self.schedule.tag_length);
        }
        state.pushing.and_then(|_| node.choose(neighbours, |neighbour| neighbour.tag == 0))
    }

    fn talk(&self, state: &mut State, _node: &Node<'_>, link: &mut Link) {
        if let Some(token) = state.pushing.take() {
            link.give(token);
            link.send(state.spelt, self.schedule.tag_length);
        } else if let (Some(token), Some(tag)) = (link.received_token(), link.receive()) {
            state.hold(tag, token);
        }
    }

    fn end_round(&self, state: &mut State, node: &Node<'_>) {
        let now = self.schedule.moment(node.round());
        if state.phase != Some(now.instance) || !self.schedule.ends_bin(now) {
            return;
        }
        let bin = bin_at(now.instance, now.slot);
        while let Some(tag) = state.heard.pop() {
            state.add_tag(now.instance, bin, tag);
        }
        if state.tags(now.instance, bin).len() >= self.schedule.blocks {
            state.estimate = state.estimate.max((now.instance + 1).min(node.log_bound()));
        }
        if self.schedule.ends_phase(now) {
            state.phase = None;
        }
    }
}

impl Configuration for World<'_, State> {
    type Tag = u128;

    fn estimate(&self, node: usize) -> u32 {
        self.states[node].estimate
    }

    fn bins(&self, node: usize, instance: u32) -> Vec<u64> {
        let known = self.states[node].bins.range((instance, 0)..(instance + 1, 0));
        known.map(|(&(_, bin), _)| bin).collect()
    }

    fn tags(&self, node: usize, instance: u32, bin: u64) -> Vec<u128> {
        self.states[node].tags(instance, bin).to_vec()
    }

    fn token_with(&self, node: usize, tag: u128) -> Option<u32> {
        self.states[node].tokens.get(&tag).copied()
    }

    fn holds(&self, node: usize, token: u32) -> bool {
        self.tokens[node].contains(token)
    }
}
