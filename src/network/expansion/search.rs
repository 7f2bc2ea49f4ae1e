//! The best cut from several starts. Its own fixed random stream makes it repeatable.

use super::orders::{Modes, breadth_first, by_value};
use super::{Cut, Job, anneal, flow};
use crate::network::Graph;
use crate::random::Stream;

/// Flows pay off only where separators are small: below this ratio.
const THIN: f64 = 0.2;

/// `known` is a cut to beat.
pub fn best_cut(job: &Job, known: Cut) -> Option<Cut> {
    let stream = &mut Stream::new(0);
    let orders = orders(job, stream)?;
    let mut cuts = vec![known];
    for order in &orders {
        job.proceed()?;
        cuts.push(Cut::best_prefix(job.graph, order.iter().copied()));
        cuts.push(Cut::best_prefix(job.graph, order.iter().rev().copied()));
    }
    if cuts.iter().any(|cut| cut.ratio() < THIN) {
        for order in orders.iter().take((job.passes / 8).min(16)) {
            cuts.extend(flow::cuts_across(job, order)?);
        }
    }
    let best = tournament(job, cuts, stream)?;
    if best.ratio() >= THIN {
        return Some(best);
    }
    let mut nearby = flow::cuts_across(job, &across(job.graph, &best))?;
    nearby.push(best);
    tournament(job, nearby, stream)
}

/// Each round refines the better half of the cuts, for twice as long.
fn tournament(job: &Job, mut cuts: Vec<Cut>, stream: &mut Stream) -> Option<Cut> {
    let mut places = (job.passes / 16).clamp(1, 16);
    while places > 0 {
        cuts.sort_by(|a, b| a.ratio().total_cmp(&b.ratio()));
        cuts.dedup_by_key(|cut| (cut.boundary, cut.set.len()));
        let work = job.pass * job.passes / places;
        cuts = cuts
            .into_iter()
            .cycle()
            .take(places)
            .map(|cut| anneal::refine(job, cut, work, stream))
            .collect::<Option<_>>()?;
        places /= 2;
    }
    cuts.pop()
}

/// The most promising first.
fn orders(job: &Job, stream: &mut Stream) -> Option<Vec<Vec<u32>>> {
    let graph = job.graph;
    let mut orders = Vec::new();
    let count = (job.passes / 32).clamp(1, 4);
    let steps = (job.passes / count).min(graph.nodes());
    let mut modes = Modes::new(job);
    for _ in 0..count {
        orders.push(by_value(modes.next(steps, stream)?));
    }
    // A family's own cut is a prefix of its numbering.
    let mut numbering: Vec<u32> = (0..graph.nodes() as u32).collect();
    orders.push(numbering.clone());
    // Balls around a random vertex, and around the farthest vertex from it.
    for _ in 0..(job.passes / 32).clamp(1, 32) {
        job.proceed()?;
        let (ball, _) = breadth_first(graph, &[stream.below(graph.nodes()) as u32]);
        orders.push(breadth_first(graph, &ball[ball.len() - 1..]).0);
        orders.push(ball);
    }
    numbering.sort_by_key(|&v| graph.degree(v as usize));
    orders.push(numbering);
    Some(orders)
}

/// From the depths of the cut's set, through its boundary, to the far end of the rest.
fn across(graph: &Graph, cut: &Cut) -> Vec<u32> {
    let (outward, _) = breadth_first(graph, &cut.set);
    let outside = &outward[cut.set.len()..];
    let (mut order, _) = breadth_first(graph, outside);
    order[outside.len()..].reverse();
    order.rotate_left(outside.len());
    order
}
