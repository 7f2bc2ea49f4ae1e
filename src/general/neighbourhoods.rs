//! Who is whose neighbour in each round, and what a scan shows.
//!
//! Invariant: a scan lists the awake neighbours in the reference engine's order.

use crate::model::{Chance, Neighbour, Step, Trial, deal, partner};
use crate::network::{Graph, Network, Snapshots};
use crate::random::Purpose;

/// The most edges for which every scan is kept ready, at 32 bytes each.
const MOST_READY_EDGES: u64 = 1 << 20;

pub struct Neighbourhoods<'a> {
    trial: &'a Trial<'a>,
    edges: Edges<'a>,
    /// The nodes to ask: all of them or, if `skips_loners`, those with an edge.
    players: Vec<u32>,
    skips_loners: bool,
    /// The first round of the current graph, and of the next.
    since: u64,
    until: u64,
    vertex_of: Vec<u32>,
    /// By vertex, the node there and its tag.
    shown: Vec<Neighbour>,
    /// By vertex; empty if nobody ever sleeps.
    awake: Vec<bool>,
    scans: Scans,
    /// Where the scans are written, or kept.
    scanned: Vec<Neighbour>,
}

enum Edges<'a> {
    Fixed(&'a Graph),
    /// A vertex's neighbours are `targets[start..end]`, where `spans` has `[start, end]`.
    Sequence {
        snapshots: Box<dyn Snapshots + Send + 'a>,
        spans: Vec<[u32; 2]>,
        targets: Vec<u32>,
        ends: Vec<u32>,
    },
}

enum Scans {
    /// Written when they are asked for.
    Gathered,
    /// Without tags or change they never differ. Each node's starts where this says.
    Ready(Vec<u32>),
    /// In a clique each is a window of all the nodes, written out twice.
    Windows,
}

impl Edges<'_> {
    #[inline(always)]
    fn at(&self, vertex: u32) -> &[u32] {
        match self {
            Self::Fixed(graph) => graph.neighbours(vertex as usize),
            Self::Sequence { spans, targets, .. } => {
                let [start, end] = spans[vertex as usize];
                &targets[start as usize..end as usize]
            }
        }
    }
}

impl<'a> Neighbourhoods<'a> {
    pub fn new(trial: &'a Trial<'a>, skips_loners: bool, is_tagless: bool) -> Self {
        let (n, rules) = (trial.network.nodes(), trial.rules);
        let shown: Vec<_> = (0..n as u32).map(|id| Neighbour { id, tag: 0 }).collect();
        let mut scanned = Vec::new();
        let scans = match trial.network {
            Network::Fixed(_) if rules.faults.has_sleep() => Scans::Gathered,
            Network::Fixed(graph) if graph.is_complete() => Scans::Windows,
            Network::Fixed(graph)
                if is_tagless && rules.tau.is_none() && graph.edge_count() <= MOST_READY_EDGES =>
            {
                let ends = (0..n).map(|vertex| {
                    scanned.extend(graph.neighbours(vertex).iter().map(|&v| shown[v as usize]));
                    scanned.len() as u32
                });
                Scans::Ready(std::iter::once(0).chain(ends).collect())
            }
            _ => Scans::Gathered,
        };
        if scanned.is_empty() {
            scanned.clone_from(&shown);
        }
        let edges = match trial.network {
            Network::Fixed(graph) => Edges::Fixed(graph),
            moving => Edges::Sequence {
                snapshots: moving.snapshots().expect("it is not fixed"),
                spans: vec![[0; 2]; n],
                targets: Vec::new(),
                ends: Vec::new(),
            },
        };
        Self {
            trial,
            edges,
            players: (0..n as u32).collect(),
            skips_loners,
            since: 0,
            until: 0,
            vertex_of: (0..n as u32).collect(),
            shown,
            awake: vec![true; if rules.faults.has_sleep() { n } else { 0 }],
            scans,
            scanned,
        }
    }

    /// The first round from `round` on whose graph may have an edge.
    #[inline]
    pub fn first_with_edges(&mut self, round: u64) -> u64 {
        match &mut self.edges {
            Edges::Sequence { snapshots, targets, .. }
                if round >= self.until || targets.is_empty() =>
            {
                let busy = snapshots.next_busy(self.trial.rules.epoch(round.max(self.until)));
                round.max(first_round(self.trial, busy))
            }
            _ => round,
        }
    }

    #[inline]
    pub fn advance(&mut self, round: u64) {
        if round >= self.until {
            self.change(self.trial.rules.epoch(round));
        }
    }

    fn change(&mut self, epoch: u64) {
        (self.since, self.until) =
            (first_round(self.trial, epoch), first_round(self.trial, epoch + 1));
        match &mut self.edges {
            Edges::Fixed(_) if epoch == 0 => {}
            Edges::Fixed(graph) => {
                let (n, key) = (graph.nodes(), self.trial.key(Purpose::Shuffle).at(epoch));
                let split = self.trial.rules.dynamics.split(n);
                let partners: Vec<u32> = (0..n as u32).map(|v| partner(key, split, v)).collect();
                let mut node_at = vec![0; n];
                deal(&partners, &mut node_at);
                for ((vertex, &node), shown) in (0..).zip(&node_at).zip(&mut self.shown) {
                    (shown.id, self.vertex_of[node as usize]) = (node, vertex);
                }
            }
            Edges::Sequence { snapshots, spans, targets, ends } => {
                // Only the ends of edges are touched, since a trace's graphs are mostly near empty.
                ends.drain(..).for_each(|end| spans[end as usize] = [0; 2]);
                let edges = snapshots.edges(epoch);
                for end in edges.iter().flat_map(|&(u, v)| [u, v]) {
                    let degree = &mut spans[end as usize][1];
                    ends.extend((*degree == 0).then_some(end));
                    *degree += 1;
                }
                let mut start = 0;
                for &end in &*ends {
                    start += std::mem::replace(&mut spans[end as usize], [start; 2])[1];
                }
                targets.resize(2 * edges.len(), 0);
                for (from, to) in edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]) {
                    let end = &mut spans[from as usize][1];
                    targets[*end as usize] = to;
                    *end += 1;
                }
                if self.skips_loners {
                    self.players.clone_from(ends);
                }
            }
        }
    }

    /// The first round of the current graph.
    pub fn last_change(&self) -> u64 {
        self.since
    }

    pub fn next_change(&self) -> u64 {
        self.until
    }

    pub fn players(&self) -> &[u32] {
        &self.players
    }

    pub fn edge_count(&self) -> u64 {
        match &self.edges {
            Edges::Fixed(graph) => graph.edge_count(),
            Edges::Sequence { targets, .. } => targets.len() as u64 / 2,
        }
    }

    /// Zeroes the players' entries.
    #[inline]
    pub fn clear_for_players(&self, by_node: &mut [u64]) {
        match self.players.len() == by_node.len() {
            true => by_node.fill(0),
            false => self.players.iter().for_each(|&id| by_node[id as usize] = 0),
        }
    }

    /// The nodes within the node's reach, asleep or not.
    #[inline(always)]
    pub fn in_reach(&self, id: u32) -> impl ExactSizeIterator<Item = u32> + '_ {
        let vertices = self.edges.at(self.vertex_of[id as usize]).iter();
        vertices.map(|&vertex| self.shown[vertex as usize].id)
    }

    /// Puts up every player's tag, for `scan`.
    #[inline(always)]
    pub fn show_all(&mut self, mut tag: impl FnMut(u32) -> Step<u64>) -> Step {
        let (shown, vertex_of) = (&mut self.shown[..], &self.vertex_of[..]);
        for &id in &self.players {
            shown[vertex_of[id as usize] as usize].tag = tag(id)?;
        }
        Ok(())
    }

    #[inline]
    pub fn sleepers(&self, round: u64) -> Option<Chance> {
        let faults = &self.trial.rules.faults;
        faults.has_sleep().then(|| faults.sleepers(self.trial.seed, round))
    }

    /// Comes between `show_all` and `scan`.
    pub fn prepare_scans(&mut self, round: u64) {
        if let Scans::Windows = self.scans {
            self.scanned.clone_from(&self.shown);
            self.scanned.extend_from_slice(&self.shown);
        }
        if let Some(sleepers) = self.sleepers(round) {
            for &id in &self.players {
                self.awake[self.vertex_of[id as usize] as usize] = !sleepers.befalls(id);
            }
        }
    }

    #[inline(always)]
    pub fn scan(&mut self, id: u32) -> &[Neighbour] {
        if let Scans::Ready(starts) = &self.scans {
            return &self.scanned[starts[id as usize] as usize..starts[id as usize + 1] as usize];
        }
        let vertex = self.vertex_of[id as usize];
        if let Scans::Windows = self.scans {
            return &self.scanned[vertex as usize + 1..][..self.shown.len() - 1];
        }
        let (others, shown) = (self.edges.at(vertex), &self.shown[..]);
        let scan = &mut self.scanned[..others.len()];
        if self.awake.is_empty() {
            scan.iter_mut().zip(others).for_each(|(seen, &other)| *seen = shown[other as usize]);
            return scan;
        }
        let mut count = 0;
        for &other in if self.awake[vertex as usize] { others } else { &[] } {
            scan[count] = shown[other as usize];
            count += usize::from(self.awake[other as usize]);
        }
        &scan[..count]
    }
}

fn first_round(trial: &Trial<'_>, epoch: u64) -> u64 {
    epoch.saturating_mul(trial.rules.tau.unwrap_or(u64::MAX)).saturating_add(1)
}
