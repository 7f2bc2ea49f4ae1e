//! The smallest separators between the two ends of an order, by maximum flow.
//!
//! On a mesh or a road map the best cut threads through gaps that local moves do not find.
//! Every vertex carries at most one path, so it has an entrance and an exit.

use super::{Cut, Effort, pieces};

/// The share of the order at each end, in percent. The flow is kept as the ends grow.
const END_SHARES: [usize; 4] = [15, 30, 40, 46];
const MAX_SEARCHES: usize = 48;

const NONE: u32 = u32::MAX;
const SOURCE: u32 = u32::MAX - 1;

/// A cut for each size of the ends, as far as the searches last.
pub fn cuts_across(effort: &Effort, order: &[u32]) -> Option<Vec<Cut>> {
    let nodes = order.len();
    let mut flow = Flow {
        effort,
        feeder: vec![NONE; nodes],
        is_sink: vec![false; nodes],
        entered: vec![Arrival::UNSEEN; nodes],
    };
    let (mut cuts, mut searches) = (Vec::new(), 0);
    for share in END_SHARES {
        let end = nodes * share / 100;
        order[nodes - end..].iter().for_each(|&v| flow.is_sink[v as usize] = true);
        while flow.augment(&order[..end]) {
            effort.proceed()?;
            searches += 1;
            if searches == MAX_SEARCHES.min(effort.passes) {
                return Some(cuts);
            }
        }
        cuts.extend(pieces::behind(effort.graph, flow.separator()));
    }
    Some(cuts)
}

/// How a search came to a vertex's entrance.
#[derive(Clone, Copy)]
struct Arrival {
    /// The entrance before this one, or `SOURCE`.
    after: u32,
    root: u32,
}

impl Arrival {
    const UNSEEN: Self = Self { after: NONE, root: NONE };
}

struct Flow<'a> {
    effort: &'a Effort<'a>,
    /// The vertex before each one on its path, `SOURCE`, or `NONE` if it carries no path.
    feeder: Vec<u32>,
    is_sink: Vec<bool>,
    entered: Vec<Arrival>,
}

impl Flow<'_> {
    /// Where the entrance of `v` leads: through it if it is free, else back along its path.
    fn exit(&self, v: u32) -> u32 {
        match self.feeder[v as usize] {
            NONE => v,
            feeder => feeder,
        }
    }

    /// Searches from all sources at once, and adds a path for each whose tree reaches a sink.
    fn augment(&mut self, sources: &[u32]) -> bool {
        self.entered.fill(Arrival::UNSEEN);
        for &root in sources {
            self.entered[root as usize] = Arrival { after: SOURCE, root };
        }
        let mut served = vec![false; self.feeder.len()];
        let (mut queue, mut next, mut arrivals) = (sources.to_vec(), 0, Vec::new());
        while let Some(&v) = queue.get(next) {
            next += 1;
            let (exit, root) = (self.exit(v), self.entered[v as usize].root);
            if exit == SOURCE || served[root as usize] {
                continue;
            }
            if self.is_sink[exit as usize] {
                served[root as usize] = true;
                arrivals.push(v);
                continue;
            }
            for &u in self.effort.graph.neighbours(exit as usize).iter().chain([&exit]) {
                if self.entered[u as usize].after == NONE {
                    self.entered[u as usize] = Arrival { after: v, root };
                    queue.push(u);
                }
            }
        }
        for &arrival in &arrivals {
            let mut v = arrival;
            while v != SOURCE {
                let after = self.entered[v as usize].after;
                let feeder = if after == SOURCE { SOURCE } else { self.exit(after) };
                self.feeder[v as usize] = if feeder == v { NONE } else { feeder };
                v = after;
            }
        }
        !arrivals.is_empty()
    }

    /// After a search that found no path: the vertices that it entered and could not leave.
    fn separator(&self) -> impl Iterator<Item = u32> {
        let nodes = self.feeder.len() as u32;
        let entered = (0..nodes).filter(|&v| self.entered[v as usize].after != NONE);
        let mut left = vec![false; nodes as usize];
        for exit in entered.clone().map(|v| self.exit(v)).filter(|&exit| exit != SOURCE) {
            left[exit as usize] = true;
        }
        entered.filter(move |&v| !left[v as usize])
    }
}
