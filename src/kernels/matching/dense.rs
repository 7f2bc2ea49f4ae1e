//! The dense pass: every vertex of a fixed graph, in vector lanes.
//!
//! Invariant: `best[v]` is the highest priority among the proposals to vertex v, and is 0 between
//! rounds. A priority names its node, so the winner needs no record of its own.

use super::layout::Layout;
use super::openings::Openings;
use super::seating::Seating;
use super::small::Small;
use super::sparse::Seated;
use super::tile::{Clique, TILE, Tile};
use super::{Choices, Pairs};
use crate::bits;
use crate::kernels::vector::{Aligned, BLOCK, LANES, Level};
use crate::model::Rules;
use crate::network::Graph;
use crate::random::Key;

pub struct Dense<'a> {
    pub graph: &'a Graph,
    pub layout: &'a Layout,
    pub seating: Seating<'a>,
    /// How many nodes proposed in the last round.
    pub proposals: usize,
    proposers: Aligned<u64>,
    openings: Openings,
    tile: Box<Tile>,
    best: Aligned<u32>,
    marks: Aligned<u64>,
    small: Option<Small>,
    /// For a clique: every vertex, and those that accept.
    vertices: Aligned<u32>,
    acceptors: Aligned<u32>,
}

impl<'a> Dense<'a> {
    pub fn new(rules: &'a Rules, graph: &'a Graph, layout: &'a Layout) -> Self {
        let vertices = layout.vertices;
        let clique = if graph.is_complete() { vertices } else { 0 };
        Self {
            graph,
            layout,
            seating: Seating::new(rules, graph.nodes(), layout.level),
            proposals: 0,
            proposers: Aligned::zeroed(vertices / BLOCK),
            openings: Openings::new(layout),
            tile: Tile::new(),
            best: Aligned::zeroed(vertices),
            marks: Aligned::zeroed(vertices / BLOCK),
            small: Small::suits(graph).then(|| Small::new(graph)),
            vertices: Aligned::from_fn(clique, |vertex| vertex as u32),
            acceptors: Aligned::zeroed(clique + LANES),
        }
    }

    pub fn seated(&self) -> Seated<'_> {
        Seated { graph: self.graph, node_at: &self.seating.node_at }
    }

    pub fn pair_by_roles(
        &mut self,
        round: u64,
        proposers: &[u64],
        choices: Choices<'_>,
        priority: Key,
        pairs: &mut Pairs,
    ) {
        if let Some(small) = &mut self.small {
            return self.layout.level.run(
                #[inline(always)]
                |level| {
                    self.seating.enter(round);
                    self.proposals =
                        small.pair(level, proposers[0], &self.seating, (choices, priority), pairs);
                },
            );
        }
        self.layout.level.run(
            #[inline(always)]
            |level| {
                self.seating.enter(round);
                self.seating.by_vertex(level, proposers, &mut self.proposers);
                self.proposals = 0;
                if self.graph.is_complete() {
                    self.propose_in_clique(level, choices, priority);
                } else {
                    self.propose(level, choices, priority);
                }
                self.accept(level, priority, pairs);
            },
        );
    }

    pub fn pair_blindly(&mut self, round: u64, choices: Key, priority: Key, pairs: &mut Pairs) {
        self.layout.level.run(
            #[inline(always)]
            |level| {
                self.seating.enter(round);
                let tiles =
                    self.seating.node_at.chunks(TILE).zip(self.proposers.chunks_mut(TILE / BLOCK));
                for (index, (nodes, senders)) in tiles.enumerate() {
                    let len = self.tile.choose_blindly(
                        level,
                        self.layout,
                        index * TILE,
                        choices,
                        nodes,
                        senders,
                    );
                    // SAFETY: a sender's slot is one of its own, and the layout's targets are vertices.
                    unsafe { offer_in(self.layout, &mut self.tile, len, priority, &mut self.best) };
                }
                self.accept(level, priority, pairs);
            },
        );
    }

    #[inline(always)]
    fn propose(&mut self, level: Level, choices: Choices<'_>, priority: Key) {
        let layout = self.layout;
        self.openings.update(layout, &self.proposers);
        let tiles = self.seating.node_at.chunks(TILE).zip(self.proposers.chunks(TILE / BLOCK));
        for (index, (nodes, proposers)) in tiles.enumerate() {
            let len =
                self.tile.gather(level, layout, &self.openings, index * TILE, proposers, nodes);
            self.tile.choose(level, layout, choices, len);
            // SAFETY: a proposer's slot is one of its own, and the layout's targets are vertices.
            unsafe { offer_in(layout, &mut self.tile, len, priority, &mut self.best) };
            self.proposals += len;
            if !layout.heavy.is_empty() {
                let len = self.tile.choose_heavy(
                    level,
                    layout,
                    &self.openings,
                    index * TILE,
                    (proposers, nodes),
                    choices,
                );
                // SAFETY: as above.
                unsafe { offer_in(layout, &mut self.tile, len, priority, &mut self.best) };
                self.proposals += len;
            }
        }
    }

    #[inline(always)]
    fn propose_in_clique(&mut self, level: Level, choices: Choices<'_>, priority: Key) {
        self.marks
            .iter_mut()
            .zip(&*self.proposers)
            .for_each(|(accepts, proposes)| *accepts = !proposes);
        level.compress(&self.marks, [&self.vertices], [&mut self.acceptors]);
        // Padding vertices come last in the list, and are not counted.
        let acceptors = (self.graph.nodes() - bits::count(&self.proposers)) as u32;
        if acceptors == 0 {
            return;
        }
        let tiles = self.vertices.chunks(TILE).zip(self.seating.node_at.chunks(TILE));
        for ((vertices, nodes), proposers) in tiles.zip(self.proposers.chunks(TILE / BLOCK)) {
            let clique = Clique { vertices, nodes, earlier: self.proposals as u32, acceptors };
            let len = self.tile.choose_in_clique(level, clique, proposers, choices);
            // SAFETY: each place is below `acceptors`, and that list holds vertices.
            unsafe { offer(&mut self.tile, len, &self.acceptors, priority, &mut self.best) };
            self.proposals += len;
        }
    }

    #[inline(always)]
    fn accept(&mut self, level: Level, priority: Key, pairs: &mut Pairs) {
        level.mark(&self.best, &mut self.marks, |best| best != 0);
        // A proposal to a node that proposed is lost.
        self.marks
            .iter_mut()
            .zip(&*self.proposers)
            .for_each(|(accepts, proposes)| *accepts &= !proposes);
        pairs.len = level.compress(
            &self.marks,
            [&self.best, &self.seating.node_at],
            [&mut pairs.proposers, &mut pairs.acceptors],
        );
        self.best.fill(0);
        for winner in &mut pairs.proposers[..pairs.len.next_multiple_of(LANES)] {
            *winner = priority.owner(*winner);
        }
    }
}

/// `offer`, through the shorter form of the layout's targets if it has one.
///
/// # Safety
/// As for `offer`, with the layout's targets.
#[inline(always)]
unsafe fn offer_in(layout: &Layout, tile: &mut Tile, len: usize, priority: Key, best: &mut [u32]) {
    // SAFETY: the caller's promise.
    unsafe {
        match &layout.short_targets {
            Some(targets) => offer(tile, len, targets, priority, best),
            None => offer(tile, len, &layout.targets, priority, best),
        }
    }
}

/// Enters the tile's first `len` proposals in `best`.
///
/// # Safety
/// Their slots are places in `targets`, which hold places in `best`.
#[inline(always)]
unsafe fn offer<T: Copy + Into<u32>>(
    tile: &mut Tile,
    len: usize,
    targets: &[T],
    priority: Key,
    best: &mut [u32],
) {
    for node in &mut tile.nodes[..len.next_multiple_of(LANES)] {
        *node = priority.priority(*node);
    }
    for (&slot, &priority) in tile.slots[..len].iter().zip(&tile.nodes) {
        // SAFETY: the caller's promise.
        let best = unsafe {
            best.get_unchecked_mut((*targets.get_unchecked(slot as usize)).into() as usize)
        };
        *best = priority.max(*best);
    }
}
