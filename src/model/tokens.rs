//! Sets of tokens.

use crate::bits::ones;

/// The tokens that a node holds. Tokens are labelled from 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TokenSet {
    words: Vec<u64>,
}

impl TokenSet {
    pub(crate) fn empty(k: usize) -> Self {
        Self { words: vec![0; k.div_ceil(64)] }
    }

    /// Returns whether the token is new.
    pub(crate) fn insert(&mut self, token: u32) -> bool {
        let is_new = !self.contains(token);
        self.words[(token as usize - 1) / 64] |= 1 << ((token - 1) % 64);
        is_new
    }

    /// The smallest token that exactly one of the two sets holds.
    pub(crate) fn first_difference(&self, other: &Self) -> Option<u32> {
        let differences = self.words.iter().zip(&other.words).map(|(a, b)| a ^ b);
        ones(differences).next().map(|bit| bit as u32 + 1)
    }

    /// Whether the node holds `token`.
    pub fn contains(&self, token: u32) -> bool {
        let bit = token.wrapping_sub(1) as usize;
        self.words.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    /// How many tokens the node holds.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether the node holds no token.
    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The tokens, smallest first.
    pub fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        ones(self.words.iter().copied()).map(|bit| bit as u32 + 1)
    }
}
