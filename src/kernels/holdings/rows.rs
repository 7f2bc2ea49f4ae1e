//! Sets of any size, as rows of bits.
//!
//! Transfer sends the smallest token, so a set is a full prefix, a short ragged window and a few
//! stragglers. Invariant: every byte of a row before its `front` is full, and every token more
//! than 64 bits past the front lies in a chunk that `far` marks. A front never moves back.

use crate::bits::ones;
use crate::kernels::matching::Pairs;
use crate::model::Delivery;
use std::hint::select_unpredictable;

pub struct Rows {
    /// The bytes in a row: whole words, with a spare one so that a window never leaves its row.
    stride: usize,
    bytes: Vec<u8>,
    fronts: Vec<u32>,
    far: Vec<u64>,
    /// A chunk is 2 to this power words, so that 64 of them cover a row.
    chunk_shift: u32,
}

impl Rows {
    pub fn new(n: usize, k: usize) -> Self {
        // An odd number of words keeps the rows' fronts out of each other's cache sets.
        let words = (k.div_ceil(64) + 1) | 1;
        let chunk_shift = words.div_ceil(64).next_power_of_two().ilog2();
        Self {
            stride: 8 * words,
            bytes: vec![0; 8 * words * n],
            fronts: vec![0; n],
            far: vec![0; n],
            chunk_shift,
        }
    }

    pub fn clear(&mut self) {
        self.bytes.fill(0);
        self.fronts.fill(0);
        self.far.fill(0);
    }

    /// How many whole bytes of smallest tokens the node is known to hold.
    #[inline(always)]
    pub fn front(&self, node: u32) -> usize {
        self.fronts[node as usize] as usize
    }

    #[inline(always)]
    fn words(&self, node: u32) -> &[[u8; 8]] {
        self.bytes[node as usize * self.stride..][..self.stride].as_chunks().0
    }

    #[inline(always)]
    pub fn holds(&self, node: u32, token: u32) -> bool {
        self.bytes[node as usize * self.stride + token as usize / 8] >> (token % 8) & 1 == 1
    }

    /// The tokens that exactly one of two nodes holds, smallest first.
    #[inline(always)]
    pub fn differences(&self, a: u32, b: u32) -> impl Iterator<Item = u32> {
        let first = self.front(a).min(self.front(b)) / 8;
        let pairs = self.words(a)[first..].iter().zip(&self.words(b)[first..]);
        ones(pairs.map(|(a, b)| u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b)))
            .map(move |bit| (64 * first + bit) as u32)
    }

    /// The delivery of a token that exactly one of two nodes holds.
    #[inline(always)]
    pub fn delivery(&self, a: u32, b: u32, token: u32) -> Delivery {
        Delivery { node: select_unpredictable(self.holds(a, token), b, a), token }
    }

    #[inline(always)]
    pub fn insert(&mut self, Delivery { node, token }: Delivery) {
        let row = &mut self.bytes[node as usize * self.stride..][..self.stride];
        row[token as usize / 8] |= 1 << (token % 8);
        self.far[node as usize] |= 1 << ((token / 64) >> self.chunk_shift);
        let front = &mut self.fronts[node as usize];
        while row[*front as usize] == 0xff {
            *front += 1;
        }
    }

    /// Visits the node's tokens from its front on.
    #[inline(always)]
    pub fn for_each_past_front(&self, node: u32, mut visit: impl FnMut(u32)) {
        let (words, front) = (self.words(node), self.front(node));
        let first = front / 8;
        let chunk = |word: usize| 1u64 << (word.min(words.len() - 1) >> self.chunk_shift);
        let chunks = (self.far[node as usize] & chunk(first).wrapping_neg())
            | chunk(first)
            | chunk(first + 1);
        for chunk in ones([chunks]) {
            for index in first.max(chunk << self.chunk_shift)
                ..words.len().min((chunk + 1) << self.chunk_shift)
            {
                let past_front = if index == first { !0 << (8 * (front % 8)) } else { !0 };
                ones([u64::from_le_bytes(words[index]) & past_front])
                    .for_each(|bit| visit((64 * index + bit) as u32));
            }
        }
    }

    /// Runs exact Transfer on every pair. Nearly always the token lies within 64 bits of the
    /// nearer front, where one read of each row finds it.
    #[inline(always)]
    pub fn exchange(&mut self, pairs: &Pairs, mut delivered: impl FnMut(Delivery)) {
        let (stride, bytes, fronts) =
            (self.stride, self.bytes.as_mut_ptr(), self.fronts.as_mut_ptr());
        for (a, b) in pairs.iter() {
            // SAFETY: pairs hold nodes. A front is at most k/8, so its window ends within the row.
            let near = unsafe {
                let front = fronts.add(a as usize).read().min(fronts.add(b as usize).read());
                let window =
                    |node: u32| bytes.add(node as usize * stride + front as usize).cast::<u64>();
                let (in_a, in_b) = (
                    u64::from_le(window(a).read_unaligned()),
                    u64::from_le(window(b).read_unaligned()),
                );
                let difference = in_a ^ in_b;
                (difference != 0).then(|| {
                    let smallest = difference & difference.wrapping_neg();
                    let (node, held) =
                        select_unpredictable(in_a & smallest == 0, (a, in_a), (b, in_b));
                    window(node).write_unaligned((held | smallest).to_le());
                    fronts.add(node as usize).write(front + (held | smallest).trailing_ones() / 8);
                    Delivery { node, token: 8 * front + difference.trailing_zeros() }
                })
            };
            if let Some(delivery) = near.or_else(|| self.exchange_far(a, b)) {
                delivered(delivery);
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn exchange_far(&mut self, a: u32, b: u32) -> Option<Delivery> {
        let delivery = self.delivery(a, b, self.differences(a, b).next()?);
        self.insert(delivery);
        Some(delivery)
    }
}
