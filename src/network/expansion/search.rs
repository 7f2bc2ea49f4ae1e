//! The best cut from several starts. Its own fixed random stream makes it repeatable.

use super::orders::{Modes, breadth_first, by_value};
use super::{Cut, Job, anneal};
use crate::random::Stream;

/// `known` is a cut to beat.
pub fn best_cut(job: &Job, known: Option<Cut>) -> Option<Cut> {
    let stream = &mut Stream::new(0);
    let mut cuts = starts(job, stream)?;
    cuts.extend(known);
    // Each round refines the better half of the cuts, for twice as long.
    let entrants = (job.passes / 16).clamp(1, 16);
    for count in std::iter::successors(Some(entrants), |&count| (count > 1).then_some(count / 2)) {
        cuts.sort_by(|a, b| a.ratio().total_cmp(&b.ratio()));
        cuts.dedup_by_key(|cut| (cut.boundary, cut.set.len()));
        cuts.truncate(count);
        let work = job.pass * job.passes / cuts.len();
        cuts = cuts
            .into_iter()
            .map(|cut| anneal::refine(job, cut, 0.4, work, stream))
            .collect::<Option<_>>()?;
    }
    cuts.pop()
}

fn starts(job: &Job, stream: &mut Stream) -> Option<Vec<Cut>> {
    let graph = job.graph;
    let mut cuts = Vec::new();
    let mut sweep = |order: &[u32]| {
        cuts.push(Cut::best_prefix(graph, order.iter().copied()));
        cuts.push(Cut::best_prefix(graph, order.iter().rev().copied()));
        job.proceed()
    };
    // A family's own cut is a prefix of its numbering.
    let mut order: Vec<u32> = (0..graph.nodes() as u32).collect();
    sweep(&order)?;
    order.sort_by_key(|&v| graph.degree(v as usize));
    sweep(&order)?;
    // Balls around a random vertex, and around the farthest vertex from it.
    for _ in 0..(job.passes / 32).clamp(1, 32) {
        let mut root = stream.below(graph.nodes()) as u32;
        for _ in 0..2 {
            let (order, _) = breadth_first(graph, &[root]);
            sweep(&order)?;
            root = order[order.len() - 1];
        }
    }
    let count = (job.passes / 64).clamp(1, 4);
    let steps = (job.passes / count).clamp(20, graph.nodes().max(20));
    let mut modes = Modes::new(job);
    for _ in 0..count {
        sweep(&by_value(modes.next(steps, stream)?))?;
    }
    Some(cuts)
}
