//! Which slots are open in a round.
//!
//! Invariant: a slot is open exactly if its target does not propose. With a `Lookup` every slot's
//! bit is worked out at once; without one, a proposer reads a byte for each of its neighbours.

use super::layout::{Layout, PIECES};
use crate::kernels::vector::{Aligned, BLOCK, Level, Lookup};
use crate::random::pick;
use std::hint::select_unpredictable;

pub struct Openings {
    /// The vertices that accept, as the lookup's table.
    table: Aligned<u64>,
    /// A bit for each slot, and nine spare words. Only a lookup fills in the adjacency lists'.
    pub bitmap: Aligned<u64>,
    /// Without a lookup: a byte for each vertex, 1 if it accepts.
    bytes: Aligned<u8>,
}

impl Openings {
    pub fn new(layout: &Layout) -> Self {
        Self {
            table: layout.lookup.as_ref().map(Lookup::table).unwrap_or_default(),
            bitmap: Aligned::zeroed(layout.targets.len() / BLOCK + 9),
            bytes: Aligned::zeroed(if layout.lookup.is_some() { 0 } else { layout.vertices }),
        }
    }

    #[inline(always)]
    pub fn update(&mut self, layout: &Layout, proposers: &[u64]) {
        let (own, listed) = self.bitmap.split_at_mut(proposers.len());
        own.iter_mut().zip(proposers).for_each(|(own, proposers)| *own = !proposers);
        if let Some(lookup) = &layout.lookup {
            self.table.iter_mut().zip(proposers).for_each(|(table, proposers)| *table = !proposers);
            return lookup.read(&self.table, listed);
        }
        for (block, word) in self.bytes.as_chunks_mut::<BLOCK>().0.iter_mut().zip(own) {
            for (bytes, byte) in block.as_chunks_mut::<8>().0.iter_mut().zip(word.to_le_bytes()) {
                let spread = u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7;
                *bytes = (spread & 0x0101_0101_0101_0101).to_be_bytes();
            }
        }
    }

    /// Without a lookup: narrows each light vertex's span to its open slots.
    ///
    /// # Safety
    /// `starts` and `spans` are those of vertices of `layout`.
    #[inline(always)]
    pub unsafe fn narrow(&self, layout: &Layout, starts: &[u32], spans: &mut [u32]) {
        // SAFETY: the caller's promise.
        unsafe {
            match (&layout.short_targets, layout.most_light_slots) {
                (Some(targets), ..=4) => self.narrow_by::<4>(targets, starts, spans),
                (Some(targets), 5..=6) => self.narrow_by::<6>(targets, starts, spans),
                (Some(targets), _) => self.narrow_by::<8>(targets, starts, spans),
                (None, ..=4) => self.narrow_by::<4>(&layout.targets, starts, spans),
                (None, 5..=6) => self.narrow_by::<6>(&layout.targets, starts, spans),
                (None, _) => self.narrow_by::<8>(&layout.targets, starts, spans),
            }
        }
    }

    /// Reads `STEP` slots at a time.
    ///
    /// # Safety
    /// As for `narrow`; `targets` are the layout's, and `STEP` is at most 8.
    #[inline(always)]
    unsafe fn narrow_by<const STEP: usize>(
        &self,
        targets: &[impl Copy + Into<u32>],
        starts: &[u32],
        spans: &mut [u32],
    ) {
        let bytes = &*self.bytes;
        let read = |first: usize| {
            // SAFETY: `targets` has eight spare slots, and every target has a byte.
            let open = |step: usize| unsafe {
                let target: u32 = (*targets.get_unchecked(first + step)).into();
                *bytes.get_unchecked(target as usize)
            };
            (0..STEP).rev().fold(0u32, |field, step| 2 * field + u32::from(open(step)))
        };
        for (&start, span) in starts.iter().zip(spans) {
            let (mut field, mut done) = (read(start as usize), STEP);
            while u64::from(*span) >> done != 0 {
                field |= read(start as usize + done) << done;
                done += STEP;
            }
            *span &= field;
        }
    }

    /// The slot that a heavy vertex takes, and whether it has one at all.
    #[inline(always)]
    pub fn heavy_slot(
        &self,
        level: Level,
        layout: &Layout,
        vertex: usize,
        draw: u32,
    ) -> (u32, bool) {
        let pieces = &layout.pieces
            [layout.piece_starts[vertex] as usize..layout.piece_starts[vertex + 1] as usize];
        let (bitmap, fours) = (&*self.bitmap, pieces.as_chunks::<PIECES>().0);
        // SAFETY: a piece's word holds slots, and the bitmap has a bit for every slot.
        let open = |(word, mask): (u32, u64)| unsafe { bitmap.get_unchecked(word as usize) } & mask;
        let count = |four: &[(u32, u64); PIECES]| {
            four.iter().map(|&piece| open(piece).count_ones()).sum::<u32>()
        };
        let mut total = count(&fours[0]);
        let (mut four, mut rank) = (&fours[0], pick(draw, total));
        if fours.len() > 1 {
            total = fours.iter().map(count).sum();
            rank = pick(draw, total);
            // Counting all the way costs less than the branch that would stop early.
            let (wanted, mut seen) = (rank, 0);
            for next in fours {
                (four, rank) = select_unpredictable(
                    seen <= wanted,
                    (next, wanted.wrapping_sub(seen)),
                    (four, rank),
                );
                seen += count(next);
            }
        }
        let (mut chosen, mut before, mut seen) = (0, 0, 0);
        for &piece in &four[..PIECES - 1] {
            seen += open(piece).count_ones();
            chosen += usize::from(seen <= rank);
            before = select_unpredictable(seen <= rank, seen, before);
        }
        (64 * four[chosen].0 + level.select(open(four[chosen]), rank - before), total > 0)
    }
}
