//! SharedBit's tags for sets of any size, 64 rounds at a time.
//!
//! Invariant: a node's word, while it is stamped with the present block, is the XOR of its tokens'
//! words, so bit r of it is the tag in the block's round r. Learning a token costs one XOR; a new
//! block costs a prefix's XOR, which nodes with one string share, and a word for each straggler.

use super::rows::Rows;
use crate::kernels::vector::{BLOCK, Level, padded};
use crate::model::Delivery;
use crate::random::{Key, SharedString};

pub struct Tags {
    level: Level,
    /// The strings by node, or just one that all nodes share.
    strings: Vec<SharedString>,
    /// The nodes, with equal strings together.
    order: Vec<u32>,
    round: u64,
    /// Counts the blocks and changes of string, over all trials.
    stamp: u64,
    stamps: Vec<u64>,
    all_are_stamped: bool,
    words: Vec<u64>,
    /// Under a shared string, each token's word for this block.
    token_words: Vec<u64>,
    prefixes: Prefixes,
    proposers: Vec<u64>,
}

/// For one string and block, the XOR of the words of the first 8·i tokens, as far as needed.
#[derive(Default)]
struct Prefixes {
    key: Key,
    xors: Vec<u64>,
}

impl Prefixes {
    #[inline(always)]
    fn get(&mut self, key: Key, bytes: usize) -> u64 {
        if self.key != key || self.xors.is_empty() {
            self.key = key;
            self.xors.clear();
            self.xors.push(0);
        }
        while self.xors.len() <= bytes {
            let done = self.xors.len() - 1;
            let xor =
                (0..8).fold(self.xors[done], |xor, bit| xor ^ key.at(8 * done as u64 + bit).word());
            self.xors.push(xor);
        }
        self.xors[bytes]
    }
}

impl Tags {
    pub fn new(n: usize, k: usize, level: Level) -> Self {
        Self {
            level,
            strings: Vec::new(),
            order: (0..n as u32).collect(),
            round: 0,
            stamp: 0,
            stamps: vec![0; n],
            all_are_stamped: false,
            words: vec![0; padded(n)],
            token_words: vec![0; k],
            prefixes: Prefixes::default(),
            proposers: vec![0; padded(n) / BLOCK],
        }
    }

    /// `order` is needed only with more than one string. Takes effect with the next round.
    pub fn follow(&mut self, strings: &[SharedString], order: &[u32]) {
        strings.clone_into(&mut self.strings);
        if strings.len() > 1 {
            self.order.copy_from_slice(order);
        }
        self.round = u64::MAX;
    }

    #[inline(always)]
    pub fn begin_round(&mut self, round: u64) {
        if std::mem::replace(&mut self.round, round) / 64 == round / 64 {
            return;
        }
        (self.stamp, self.all_are_stamped) = (self.stamp + 1, false);
        if let [string] = self.strings[..] {
            let key = string.token_words(round);
            self.level.run(
                #[inline(always)]
                |_| {
                    self.token_words
                        .iter_mut()
                        .enumerate()
                        .for_each(|(token, word)| *word = key.at(token as u64).word())
                },
            );
        }
    }

    #[inline(always)]
    fn refresh(&mut self, rows: &Rows, node: u32) {
        let string = self.strings.get(node as usize).unwrap_or(&self.strings[0]);
        let key = string.token_words(self.round);
        let mut word = self.prefixes.get(key, rows.front(node));
        rows.for_each_past_front(node, |token| word ^= key.at(token.into()).word());
        self.words[node as usize] = word;
    }

    #[inline(always)]
    pub fn tag(&mut self, rows: &Rows, node: u32) -> bool {
        if !self.all_are_stamped
            && std::mem::replace(&mut self.stamps[node as usize], self.stamp) != self.stamp
        {
            self.refresh(rows, node);
        }
        self.words[node as usize] >> (self.round % 64) & 1 == 1
    }

    pub fn all_tags(&mut self, rows: &Rows) -> &[u64] {
        self.level.run(
            #[inline(always)]
            |level| {
                if !std::mem::replace(&mut self.all_are_stamped, true) {
                    for at in 0..self.order.len() {
                        self.refresh(rows, self.order[at]);
                    }
                }
                let bit = 1 << (self.round % 64);
                level.mark(&self.words, &mut self.proposers, |word| word & bit != 0);
            },
        );
        &self.proposers
    }

    /// Keeps the learners' words up to date. A stale word stays stale, which does no harm.
    #[inline(always)]
    pub fn learn(&mut self, deliveries: &[Delivery]) {
        if self.strings.len() == 1 {
            for &Delivery { node, token } in deliveries {
                self.words[node as usize] ^= self.token_words[token as usize];
            }
        } else {
            for &Delivery { node, token } in deliveries {
                self.words[node as usize] ^=
                    self.strings[node as usize].token_words(self.round).at(token.into()).word();
            }
        }
    }
}
