//! The dense pass's first half: from who would propose to the slot that each one takes.
//!
//! Invariant: a proposer takes its open slot of rank `pick(draw, open slots)`, which is the
//! neighbour that the reference engine picks. Vertices go through in tiles that stay in cache.

use super::Choices;
use super::layout::Layout;
use crate::bits::ones;
use crate::kernels::vector::{BLOCK, LANES, Level, Lookup};
use crate::random::{Key, pick};

pub const TILE: usize = 1024;

/// One tile's proposals, and the space to work them out in.
#[repr(align(64))]
pub struct Tile {
    pub slots: [u32; TILE + LANES],
    /// The proposers; later their priorities.
    pub nodes: [u32; TILE + LANES],
    fields: [u32; TILE + LANES],
    scratch: [u32; TILE + LANES],
}

/// Which slots are open in this round.
pub struct Openings {
    /// The vertices that accept, padded for `Lookup`.
    table: Vec<u64>,
    /// A bit for each slot. Without byte permutes only the vertices' own slots are filled in.
    bitmap: Vec<u64>,
    /// Without byte permutes: a byte for each vertex, 1 if it accepts.
    bytes: Vec<u8>,
}

impl Openings {
    pub fn new(layout: &Layout) -> Self {
        Self {
            table: vec![0; Lookup::table_words(layout.vertices)],
            bitmap: vec![0; layout.targets.len() / BLOCK + 9],
            bytes: vec![0; if layout.level.permutes_bytes() { 0 } else { layout.vertices }],
        }
    }

    #[inline(always)]
    pub fn update(&mut self, level: Level, layout: &Layout, proposers: &[u64]) {
        let (own, listed) = self.bitmap.split_at_mut(proposers.len());
        for ((own, table), proposers) in own.iter_mut().zip(&mut self.table).zip(proposers) {
            (*own, *table) = (!proposers, !proposers);
        }
        if level.permutes_bytes() {
            // SAFETY: these are the places that the layout set, and each is a vertex.
            unsafe {
                layout.lookup.read(level, &self.table, &layout.targets[layout.vertices..], listed)
            };
            return;
        }
        for (block, word) in self.bytes.as_chunks_mut::<BLOCK>().0.iter_mut().zip(own) {
            for (bytes, byte) in block.as_chunks_mut::<8>().0.iter_mut().zip(word.to_le_bytes()) {
                *bytes = (u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7
                    & 0x0101_0101_0101_0101)
                    .to_be_bytes();
            }
        }
    }

    /// The slot that a heavy vertex takes.
    #[inline(always)]
    pub fn heavy_slot(
        &self,
        level: Level,
        layout: &Layout,
        vertex: usize,
        draw: u32,
    ) -> Option<u32> {
        let pieces = &layout.pieces
            [layout.piece_starts[vertex] as usize..layout.piece_starts[vertex + 1] as usize];
        let open = |&(word, mask): &(u32, u64)| self.bitmap[word as usize] & mask;
        let count: u32 = pieces.iter().map(|piece| open(piece).count_ones()).sum();
        if count == 0 {
            return None;
        }
        // Counting all the way costs less than the branch that would stop early.
        let (rank, mut seen, mut index, mut before) = (pick(draw, count), 0, 0, 0);
        for piece in pieces {
            seen += open(piece).count_ones();
            index += usize::from(seen <= rank);
            before = std::hint::select_unpredictable(seen <= rank, seen, before);
        }
        Some(64 * pieces[index].0 + level.select(open(&pieces[index]), rank - before))
    }
}

impl Tile {
    pub fn new() -> Box<Self> {
        let zeros = [0; TILE + LANES];
        Box::new(Self { slots: zeros, nodes: zeros, fields: zeros, scratch: zeros })
    }

    /// Lists the light proposers from vertex `first` on that have an open slot, and counts them.
    #[inline(always)]
    pub fn gather(
        &mut self,
        level: Level,
        layout: &Layout,
        open: &Openings,
        first: usize,
        proposers: &[u64],
        nodes: &[u32],
    ) -> usize {
        let (starts, spans) =
            (&layout.starts[first..][..nodes.len()], &layout.spans[first..][..nodes.len()]);
        if !level.permutes_bytes() {
            return match layout.most_light_slots {
                ..=4 => self.gather_by_bytes::<4>(layout, open, first, proposers, nodes),
                _ => self.gather_by_bytes::<8>(layout, open, first, proposers, nodes),
            };
        }
        let mut wanted = [0; TILE / BLOCK];
        let wanted = &mut wanted[..proposers.len()];
        wanted.iter_mut().zip(proposers).for_each(|(wanted, &word)| *wanted = word);
        // SAFETY: a light vertex has at most 32 slots, and the bitmap has nine spare words.
        unsafe { level.windows(&open.bitmap, starts, spans, wanted, &mut self.scratch) };
        level.compress(
            wanted,
            [&self.scratch, starts, nodes],
            [&mut self.fields, &mut self.slots, &mut self.nodes],
        )
    }

    #[inline(always)]
    fn gather_by_bytes<const STEP: usize>(
        &mut self,
        layout: &Layout,
        open: &Openings,
        first: usize,
        proposers: &[u64],
        nodes: &[u32],
    ) -> usize {
        let mut len = 0;
        for offset in ones(proposers.iter().copied()) {
            let (start, span) = (layout.starts[first + offset], layout.spans[first + offset]);
            let (mut field, mut done) = (0, 0);
            while u64::from(span) >> done != 0 {
                let mut part = 0;
                for slot in (0..STEP).rev().map(|step| start as usize + done + step) {
                    // SAFETY: `targets` has eight spare slots, and every target has a byte.
                    part = 2 * part
                        + u32::from(unsafe {
                            *open.bytes.get_unchecked(*layout.targets.get_unchecked(slot) as usize)
                        });
                }
                field |= part << done;
                done += STEP;
            }
            (self.fields[len], self.slots[len], self.nodes[len]) =
                (field & span, start, nodes[offset]);
            len += usize::from(field & span != 0);
        }
        len
    }

    /// Moves each of the `len` gathered proposers from its first slot to the one that it takes.
    #[inline(always)]
    pub fn choose(&mut self, level: Level, layout: &Layout, choices: Choices<'_>, len: usize) {
        let whole = len.next_multiple_of(LANES);
        choices.fill(&self.nodes[..whole], &mut self.scratch[..whole]);
        if !level.permutes_bytes() {
            for ((slot, &field), &draw) in
                self.slots[..len].iter_mut().zip(&self.fields).zip(&self.scratch)
            {
                *slot += level.select_in_field(field, draw);
            }
        } else if layout.most_light_slots <= 8 {
            self.bisect::<3>(whole);
        } else {
            self.bisect::<5>(whole);
        }
    }

    /// Finds the set bit of the drawn rank by halving, in a form that vectorises.
    #[inline(always)]
    fn bisect<const HALVINGS: u32>(&mut self, len: usize) {
        for ((slot, &field), &draw) in
            self.slots[..len].iter_mut().zip(&self.fields).zip(&self.scratch)
        {
            let rank = pick(draw, field.count_ones());
            let mut position = 0;
            for halving in (0..HALVINGS).rev() {
                let further = position + (1 << halving);
                position =
                    if (field << (32 - further)).count_ones() <= rank { further } else { position };
            }
            *slot = slot.wrapping_add(position);
        }
    }

    /// BlindMatch: marks the senders from vertex `first` on, lists their slots, and counts them.
    #[inline(always)]
    pub fn choose_blindly(
        &mut self,
        level: Level,
        layout: &Layout,
        first: usize,
        choices: Key,
        nodes: &[u32],
        senders: &mut [u64],
    ) -> usize {
        let (starts, degrees) =
            (&layout.starts[first..][..nodes.len()], &layout.spans[first..][..nodes.len()]);
        let (draws, slots) = (&mut self.fields[..nodes.len()], &mut self.scratch[..nodes.len()]);
        for at in 0..nodes.len() {
            let draw = choices.draw(nodes[at]);
            draws[at] = if degrees[at] == 0 { 0 } else { draw };
            slots[at] = starts[at] + pick(draw, degrees[at]);
        }
        level.mark(draws, senders, |draw| draw & 1 == 1);
        level.compress(senders, [slots, nodes], [&mut self.slots, &mut self.nodes])
    }

    /// In a clique all who accept are open to every proposer, cyclically from its own vertex on.
    /// Lists the tile's proposers, each with the place of its target in the list of acceptors.
    #[inline(always)]
    pub fn choose_in_clique(
        &mut self,
        level: Level,
        clique: Clique<'_>,
        proposers: &[u64],
        choices: Choices<'_>,
    ) -> usize {
        let len = level.compress(
            proposers,
            [clique.vertices, clique.nodes],
            [&mut self.slots, &mut self.nodes],
        );
        let whole = len.next_multiple_of(LANES);
        choices.fill(&self.nodes[..whole], &mut self.scratch[..whole]);
        for at in 0..whole {
            let acceptors_before = self.slots[at].wrapping_sub(clique.earlier + at as u32);
            let place = acceptors_before.wrapping_add(pick(self.scratch[at], clique.acceptors));
            self.slots[at] = place.min(place.wrapping_sub(clique.acceptors));
        }
        len
    }
}

/// One tile of a clique.
#[derive(Clone, Copy)]
pub struct Clique<'a> {
    pub vertices: &'a [u32],
    pub nodes: &'a [u32],
    /// The proposers in the tiles before this one.
    pub earlier: u32,
    /// The vertices of the whole clique that accept.
    pub acceptors: u32,
}
