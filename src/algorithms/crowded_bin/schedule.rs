//! CrowdedBin's timetable, and each token's random tag and bins.
//!
//! Real rounds take the L instances in turn. An instance's rounds make up blocks, γL blocks a bin,
//! and 2^i bins a phase of instance i. Bins have one length in all instances, so they begin
//! together: a *slot* is the real rounds that one bin of every instance spans.

use crate::model::Trial;
use crate::random::{Key, Purpose};

#[derive(Clone, Copy, Default)]
pub struct Schedule {
    /// L: the number of instances, and of PPUSH rounds in a block.
    pub log_bound: u32,
    /// ℓ: the spelling rounds in a block.
    pub tag_length: u32,
    /// γL: the blocks in a bin, and the number of tags that crowds it.
    pub blocks: usize,
    pub heartbeat: bool,
    coins: Key,
}

/// Where a real round falls.
#[derive(Clone, Copy)]
pub struct Moment {
    /// From 1 to L.
    pub instance: u32,
    pub slot: u64,
    pub block: usize,
    /// The round within the block: spelling below ℓ, PPUSH from there on.
    pub step: u32,
}

impl Schedule {
    pub fn new(trial: &Trial<'_>) -> Self {
        let rules = trial.rules;
        Self {
            log_bound: rules.log_bound,
            tag_length: rules.tag_length(),
            blocks: (rules.gamma * rules.log_bound) as usize,
            heartbeat: rules.heartbeat && rules.log_bound > 1,
            coins: trial.key(Purpose::Bins),
        }
    }

    fn block_length(&self) -> u64 {
        u64::from(self.tag_length + self.log_bound)
    }

    /// The real rounds in a slot.
    pub fn slot_length(&self) -> u64 {
        self.blocks as u64 * self.block_length() * u64::from(self.log_bound)
    }

    pub fn moment(&self, round: u64) -> Moment {
        let instances = u64::from(self.log_bound);
        let (own_round, instance) = ((round - 1) / instances, (round - 1) % instances + 1);
        let (block, step) = (own_round / self.block_length(), own_round % self.block_length());
        let (slot, block) = (block / self.blocks as u64, block % self.blocks as u64);
        Moment { instance: instance as u32, slot, block: block as usize, step: step as u32 }
    }

    /// The inverse of `moment`.
    pub fn round(&self, moment: Moment) -> u64 {
        let own_round = moment.block as u64 * self.block_length() + u64::from(moment.step);
        moment.slot * self.slot_length()
            + own_round * u64::from(self.log_bound)
            + u64::from(moment.instance)
    }

    pub fn ends_bin(&self, moment: Moment) -> bool {
        moment.block + 1 == self.blocks && u64::from(moment.step) + 1 == self.block_length()
    }

    pub fn ends_phase(&self, moment: Moment) -> bool {
        self.ends_bin(moment) && bin_at(moment.instance, moment.slot + 1) == 0
    }

    /// A token's uniform non-zero tag.
    pub fn tag(&self, token: u32) -> u128 {
        let attempts = self.coins.at(token.into()).at(0);
        let mut tags = (0..).map(|attempt| attempts.at(attempt).wide(self.tag_length));
        tags.find(|&tag| tag != 0).expect("the attempts never end")
    }

    /// A token's uniform bin in an instance.
    pub fn bin(&self, token: u32, instance: u32) -> u64 {
        self.coins.at(token.into()).at(instance.into()).word() >> (64 - instance)
    }
}

/// The bin that an instance works on in a slot.
pub fn bin_at(instance: u32, slot: u64) -> u64 {
    slot % (1 << instance)
}
