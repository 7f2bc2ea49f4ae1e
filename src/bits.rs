//! Sets of small numbers as words of bits.

/// The positions of the set bits, in increasing order.
#[inline]
pub fn ones(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    let mut words = words.into_iter().enumerate();
    let (mut index, mut word) = (0, 0u64);
    std::iter::from_fn(move || {
        while word == 0 {
            (index, word) = words.next()?;
        }
        let bit = word.trailing_zeros() as usize;
        word &= word - 1;
        Some(64 * index + bit)
    })
}

/// For each byte, the positions of its set bits, and then 64s.
pub static PLACES: [[u8; 8]; 256] = {
    let mut table = [[64; 8]; 256];
    let mut entry = 0;
    while entry < 256 * 8 {
        let (byte, bit) = (entry / 8, entry % 8);
        if byte >> bit & 1 == 1 {
            table[byte][(byte as u32 & ((1 << bit) - 1)).count_ones() as usize] = bit as u8;
        }
        entry += 1;
    }
    table
};

/// `count_ones`, which takes a dozen instructions in code that is built for any x86-64.
#[inline(always)]
pub fn count_in_byte(byte: u8) -> u32 {
    const COUNTS: [u8; 256] = {
        let (mut table, mut byte) = ([0; 256], 0);
        while byte < 256 {
            table[byte] = byte.count_ones() as u8;
            byte += 1;
        }
        table
    };
    (&COUNTS)[usize::from(byte)].into()
}

/// [`nth_one`] for a byte.
#[inline(always)]
pub fn nth_in_byte(byte: u8, rank: u32) -> usize {
    PLACES[usize::from(byte)][rank as usize % 8].into()
}

/// The position of set bit number `rank`, counted from 0; at least 64 if there is no such bit.
#[inline(always)]
pub fn nth_one(word: u64, rank: u32) -> usize {
    // Byte i of `sums` counts the set bits in the bytes up to i.
    const BYTES: u64 = u64::MAX / 255;
    let pairs = word - (word >> 1 & (0x55 * BYTES));
    let nibbles = (pairs & (0x33 * BYTES)) + (pairs >> 2 & (0x33 * BYTES));
    let sums = ((nibbles + (nibbles >> 4)) & (0x0f * BYTES)).wrapping_mul(BYTES);
    let passed = (((u64::from(rank) * BYTES) | (0x80 * BYTES)) - sums) >> 7 & BYTES;
    let shift = 8 * (passed.wrapping_mul(BYTES) >> 56) as u32;
    // Without such a bit the shift is 64, and then it does not matter which byte is read.
    let before = (sums << 8).wrapping_shr(shift) as u8;
    shift as usize + nth_in_byte(word.wrapping_shr(shift) as u8, rank - u32::from(before))
}

/// The set `0..len`.
pub fn full(len: usize) -> Vec<u64> {
    let mut words = vec![!0; len / 64];
    if !len.is_multiple_of(64) {
        words.push((1 << (len % 64)) - 1);
    }
    words
}

#[inline(always)]
pub fn get(words: &[u64], bit: usize) -> bool {
    words[bit / 64] >> (bit % 64) & 1 == 1
}

#[inline(always)]
pub fn flip(words: &mut [u64], bit: usize) {
    words[bit / 64] ^= 1 << (bit % 64);
}

#[inline(always)]
pub fn count(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline(always)]
pub fn count_common(a: &[u64], b: &[u64]) -> usize {
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones() as usize).sum()
}

/// Swaps bit j of word i with bit i of word j.
#[inline(always)]
pub fn transpose(block: &mut [u64; 64]) {
    let mut mask = u64::MAX >> 32;
    for span in [32, 16, 8, 4, 2, 1] {
        for pair in block.chunks_exact_mut(2 * span) {
            let (low, high) = pair.split_at_mut(span);
            for (low, high) in low.iter_mut().zip(high) {
                let swapped = (*low >> span ^ *high) & mask;
                *low ^= swapped << span;
                *high ^= swapped;
            }
        }
        mask ^= mask << (span / 2);
    }
}

/// Rows of bits, all of one length.
#[derive(Clone, Debug, Default)]
pub struct BitMatrix {
    rows: usize,
    stride: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    pub fn new(rows: usize, columns: usize) -> Self {
        let stride = columns.div_ceil(64);
        Self { rows, stride, words: vec![0; rows * stride] }
    }

    pub fn square(rows: usize) -> Self {
        Self::new(rows, rows)
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> bool {
        get(&self.words, 64 * row * self.stride + column)
    }

    #[inline(always)]
    pub fn flip(&mut self, row: usize, column: usize) {
        flip(&mut self.words, 64 * row * self.stride + column);
    }

    /// The entries of a square matrix whose mirror images are set too.
    #[inline(always)]
    pub fn and_transposed(&self) -> Self {
        let mut result = self.clone();
        let mut block = [0; 64];
        for across in 0..self.stride {
            for down in 0..self.stride {
                for (row, word) in (64 * down..).zip(&mut block) {
                    *word = self.words.get(row * self.stride + across).copied().unwrap_or(0);
                }
                transpose(&mut block);
                for (row, word) in (64 * across..self.rows).zip(block) {
                    result.words[row * self.stride + down] &= word;
                }
            }
        }
        result
    }
}
