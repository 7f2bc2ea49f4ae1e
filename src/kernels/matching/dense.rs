//! The dense pass: every vertex of a fixed graph, in vector lanes.
//!
//! Invariant: `best[v]` is the highest priority among the proposals to vertex v, and is 0 between
//! rounds. A priority names its node, so the winner needs no record of its own. Node state never
//! moves: a shuffle only changes `node_at`.

use super::layout::Layout;
use super::options::{Clique, Openings, TILE, Tile};
use super::{Choices, Pairs};
use crate::bits::{self, ones};
use crate::kernels::vector::{BLOCK, LANES, Level, Lookup};
use crate::model::{Rules, Trial, deal};
use crate::network::Graph;
use crate::random::{Key, Purpose};

pub struct Dense<'a> {
    pub graph: &'a Graph,
    pub layout: &'a Layout,
    rules: &'a Rules,
    shuffles: Key,
    /// The last round that the present deal lasts for.
    pub dealt_until: u64,
    is_shuffled: bool,
    /// The node on each vertex. Padding vertices hold their own numbers.
    pub node_at: Vec<u32>,
    node_lookup: Lookup,
    /// How many nodes proposed in the last round.
    pub proposals: usize,
    proposers: Vec<u64>,
    node_table: Vec<u64>,
    openings: Openings,
    tile: Box<Tile>,
    best: Vec<u32>,
    marks: Vec<u64>,
    /// For a clique: every vertex, and those that accept.
    vertices: Vec<u32>,
    acceptors: Vec<u32>,
}

impl<'a> Dense<'a> {
    pub fn new(rules: &'a Rules, graph: &'a Graph, layout: &'a Layout) -> Self {
        let vertices = layout.vertices;
        let clique = if graph.is_complete() { vertices } else { 0 };
        Self {
            graph,
            layout,
            rules,
            shuffles: Key::default(),
            dealt_until: 0,
            is_shuffled: false,
            node_at: (0..vertices as u32).collect(),
            node_lookup: Lookup::default(),
            proposals: 0,
            proposers: vec![0; vertices / BLOCK],
            node_table: vec![0; Lookup::table_words(vertices)],
            openings: Openings::new(layout),
            tile: Tile::new(),
            best: vec![0; vertices],
            marks: vec![0; vertices / BLOCK],
            vertices: (0..clique as u32).collect(),
            acceptors: vec![0; clique + LANES],
        }
    }

    pub fn restart(&mut self, trial: &Trial<'_>) {
        self.shuffles = trial.key(Purpose::Shuffle);
        self.dealt_until = self.rules.tau.unwrap_or(u64::MAX);
        if std::mem::take(&mut self.is_shuffled) {
            self.node_at.iter_mut().zip(0..).for_each(|(node, vertex)| *node = vertex);
        }
    }

    /// Deals the nodes afresh if the graph has changed by `round`. Rounds may be left out.
    #[inline(always)]
    fn enter(&mut self, level: Level, round: u64) {
        let Some(tau) = self.rules.tau.filter(|_| round > self.dealt_until) else {
            return;
        };
        let epoch = self.rules.epoch(round);
        (self.dealt_until, self.is_shuffled) = ((epoch + 1).saturating_mul(tau), true);
        let (key, n) = (self.shuffles.at(epoch), self.graph.nodes());
        // `best` is free between rounds.
        for vertex in 0..self.best.len() {
            self.best[vertex] = key.draw(vertex as u32);
        }
        deal(self.rules.dynamics, &self.best, &mut self.node_at[..n]);
        self.best.fill(0);
        self.node_lookup.set(level, n, &self.node_at);
    }

    pub fn pair_by_roles(
        &mut self,
        round: u64,
        proposers: &[u64],
        choices: Choices<'_>,
        priority: Key,
        pairs: &mut Pairs,
    ) {
        self.layout.level.run(
            #[inline(always)]
            |level| {
                self.enter(level, round);
                if self.is_shuffled {
                    self.node_table[..proposers.len()].copy_from_slice(proposers);
                    // SAFETY: `enter` set these places, and each is below `vertices`.
                    unsafe {
                        self.node_lookup.read(
                            level,
                            &self.node_table,
                            &self.node_at,
                            &mut self.proposers,
                        )
                    };
                } else {
                    self.proposers.copy_from_slice(proposers);
                }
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
                self.enter(level, round);
                let tiles = self.node_at.chunks(TILE).zip(self.proposers.chunks_mut(TILE / BLOCK));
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
                    unsafe {
                        offer(&mut self.tile, len, &self.layout.targets, priority, &mut self.best)
                    };
                }
                self.accept(level, priority, pairs);
            },
        );
    }

    #[inline(always)]
    fn propose(&mut self, level: Level, choices: Choices<'_>, priority: Key) {
        let layout = self.layout;
        self.openings.update(level, layout, &self.proposers);
        let tiles = self.node_at.chunks(TILE).zip(self.proposers.chunks(TILE / BLOCK));
        for (index, (nodes, proposers)) in tiles.enumerate() {
            let len =
                self.tile.gather(level, layout, &self.openings, index * TILE, proposers, nodes);
            self.tile.choose(level, layout, choices, len);
            // SAFETY: a proposer's slot is one of its own, and the layout's targets are vertices.
            unsafe { offer(&mut self.tile, len, &layout.targets, priority, &mut self.best) };
            self.proposals += len;
        }
        for vertex in ones(
            layout.heavy.iter().zip(&self.proposers).map(|(heavy, proposers)| heavy & proposers),
        ) {
            let node = self.node_at[vertex];
            if let Some(slot) = self.openings.heavy_slot(level, layout, vertex, choices.draw(node))
            {
                let best = &mut self.best[layout.targets[slot as usize] as usize];
                *best = priority.priority(node).max(*best);
                self.proposals += 1;
            }
        }
    }

    #[inline(always)]
    fn propose_in_clique(&mut self, level: Level, choices: Choices<'_>, priority: Key) {
        self.marks
            .iter_mut()
            .zip(&self.proposers)
            .for_each(|(accepts, proposes)| *accepts = !proposes);
        level.compress(&self.marks, [&self.vertices], [&mut self.acceptors]);
        // Padding vertices come last in the list, and are not counted.
        let acceptors = (self.graph.nodes() - bits::count(&self.proposers)) as u32;
        if acceptors == 0 {
            return;
        }
        let tiles = self.vertices.chunks(TILE).zip(self.node_at.chunks(TILE));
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
            .zip(&self.proposers)
            .for_each(|(accepts, proposes)| *accepts &= !proposes);
        pairs.len = level.compress(
            &self.marks,
            [&self.best, &self.node_at],
            [&mut pairs.proposers, &mut pairs.acceptors],
        );
        self.best.fill(0);
        for winner in &mut pairs.proposers[..pairs.len.next_multiple_of(LANES)] {
            *winner = priority.owner(*winner);
        }
    }
}

/// Enters the tile's first `len` proposals in `best`.
///
/// # Safety
/// Their slots are places in `targets`, which hold places in `best`.
#[inline(always)]
unsafe fn offer(tile: &mut Tile, len: usize, targets: &[u32], priority: Key, best: &mut [u32]) {
    for node in &mut tile.nodes[..len.next_multiple_of(LANES)] {
        *node = priority.priority(*node);
    }
    for (&slot, &priority) in tile.slots[..len].iter().zip(&tile.nodes) {
        // SAFETY: the caller's promise.
        let best =
            unsafe { best.get_unchecked_mut(*targets.get_unchecked(slot as usize) as usize) };
        *best = priority.max(*best);
    }
}
