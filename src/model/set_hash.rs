//! A round's shared hash of token sets, in constant time.
//!
//! A set's digest is the XOR of its tokens' fixed codes, and each round draws a 64 × 64 matrix
//! over GF(2). A token's word is the matrix times its code. So the XOR of a set's words is the
//! matrix times its digest, and sets with unequal digests get independent hashes.

use crate::bits::ones;
use crate::random::Key;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[derive(Default)]
pub(super) struct SetHash {
    /// Its children are the matrix's columns.
    matrix: Key,
    /// For each byte of a digest, the product for each of its values.
    products: Option<Box<[[u64; 256]; 8]>>,
    /// How many of a digest's bytes can be other than 0.
    bytes: usize,
    was_used: AtomicBool,
}

impl SetHash {
    pub fn redraw(&mut self, matrix: Key) {
        self.matrix = matrix;
    }

    /// Once a protocol has shown that it hashes, makes that quick for sets of up to `k` tokens.
    /// Must then follow every `redraw`.
    #[inline]
    pub fn tabulate(&mut self, k: usize) {
        if !*self.was_used.get_mut() {
            return;
        }
        let products = self.products.get_or_insert_with(|| Box::new([[0; 256]; 8]));
        self.bytes = k.div_ceil(8);
        for (byte, table) in products.iter_mut().enumerate().take(self.bytes) {
            for bit in 0..(k - 8 * byte).min(8) {
                let column = self.matrix.at((8 * byte + bit) as u64).word();
                let (without, with) = table.split_at_mut(1 << bit);
                with.iter_mut().zip(without).for_each(|(with, without)| *with = *without ^ column);
            }
        }
    }

    #[inline(always)]
    pub fn of(&self, digest: u64) -> u64 {
        let Some(products) = &self.products else { return self.multiply(digest) };
        let sum = |bytes: std::ops::Range<usize>| {
            bytes.fold(0, |sum, byte| sum ^ products[byte][(digest >> (8 * byte)) as u8 as usize])
        };
        match self.bytes {
            ..=1 => sum(0..1),
            2..=4 => sum(0..4),
            _ => sum(0..8),
        }
    }

    #[inline(never)]
    fn multiply(&self, digest: u64) -> u64 {
        self.was_used.store(true, Relaxed);
        ones([digest]).fold(0, |hash, column| hash ^ self.matrix.at(column as u64).word())
    }
}
