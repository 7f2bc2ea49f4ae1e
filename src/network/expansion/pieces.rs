//! Sets made of whole components of the graph without a separator.

use super::Cut;
use crate::network::Graph;
use std::collections::BTreeMap;

/// The largest set that has exactly one outside neighbour, if there is any.
pub fn behind_one_vertex(graph: &Graph) -> Option<Cut> {
    let nodes = graph.nodes();
    let mut branches = branches(graph);
    branches.sort_unstable();
    let (_, vertex) = branches
        .chunk_by(|a, b| a.0 == b.0)
        .map(|group| {
            let mut sizes: Vec<usize> = group.iter().map(|&(_, size)| size as usize).collect();
            sizes.push(nodes - 1 - sizes.iter().sum::<usize>());
            let packed = pack(&sizes, nodes / 2).into_iter().map(|i| sizes[i]);
            (packed.sum::<usize>(), group[0].0)
        })
        .max()?;
    behind(graph, [vertex])
}

/// For each vertex of a connected graph, the components that are left without it.
pub fn pieces_without_each(graph: &Graph) -> Vec<u32> {
    // The search starts at vertex 0, which alone has nothing above it.
    let mut pieces: Vec<u32> = (0..graph.nodes()).map(|v| u32::from(v > 0)).collect();
    branches(graph).into_iter().for_each(|(v, _)| pieces[v as usize] += 1);
    pieces
}

/// The largest allowed union of the components that removing `separator` leaves.
pub fn behind(graph: &Graph, separator: impl IntoIterator<Item = u32>) -> Option<Cut> {
    let mut seen = vec![false; graph.nodes()];
    for v in separator {
        seen[v as usize] = true;
    }
    let (mut members, mut spans) = (Vec::new(), Vec::new());
    for root in 0..graph.nodes() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let start = members.len();
        members.push(root as u32);
        let mut next = start;
        while let Some(&v) = members.get(next) {
            let neighbours = graph.neighbours(v as usize).iter();
            members
                .extend(neighbours.filter(|&&u| !std::mem::replace(&mut seen[u as usize], true)));
            next += 1;
        }
        spans.push(start..next);
    }
    let sizes: Vec<usize> = spans.iter().map(|span| span.len()).collect();
    let chosen = pack(&sizes, graph.nodes() / 2).into_iter();
    let set: Vec<u32> = chosen.flat_map(|i| &members[spans[i].clone()]).copied().collect();
    (!set.is_empty()).then(|| Cut::new(graph, set))
}

/// (v, size) for each subtree of a depth-first search that only its parent v joins to the rest.
fn branches(graph: &Graph) -> Vec<(u32, u32)> {
    struct Visit {
        vertex: u32,
        next_neighbour: u32,
        /// The earliest arrival among the neighbours of the subtree.
        low: u32,
    }
    let visit = |vertex| Visit { vertex, next_neighbour: 0, low: u32::MAX };
    let mut arrival = vec![0; graph.nodes()];
    let (mut path, mut clock, mut found) = (vec![visit(0)], 1, Vec::new());
    arrival[0] = clock;
    while let Some(top) = path.last_mut() {
        if let Some(&u) = graph.neighbours(top.vertex as usize).get(top.next_neighbour as usize) {
            top.next_neighbour += 1;
            if arrival[u as usize] == 0 {
                clock += 1;
                arrival[u as usize] = clock;
                path.push(visit(u));
            } else {
                top.low = top.low.min(arrival[u as usize]);
            }
            continue;
        }
        let (low, size) = (top.low, clock + 1 - arrival[top.vertex as usize]);
        path.pop();
        if let Some(parent) = path.last_mut() {
            parent.low = parent.low.min(low);
            if low >= arrival[parent.vertex as usize] {
                found.push((parent.vertex, size));
            }
        }
    }
    found
}

/// The indices of the sizes with the greatest sum that is at most `room`.
fn pack(sizes: &[usize], room: usize) -> Vec<usize> {
    let fitting = (0..sizes.len()).filter(|&i| (1..=room).contains(&sizes[i]));
    if fitting.clone().map(|i| sizes[i]).sum::<usize>() <= room {
        return fitting.collect();
    }
    // Equal sizes share a pass, so there are at most √(2n) passes.
    let mut by_size: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    fitting.for_each(|i| by_size.entry(sizes[i]).or_default().push(i));
    // For each sum reached, its last item and how many items of that size it uses.
    let mut reached: Vec<Option<(u32, u32)>> = vec![None; room + 1];
    for (&size, items) in by_size.iter().rev() {
        for sum in size..=room {
            let used = match reached[sum - size] {
                _ if reached[sum].is_some() => continue,
                Some((item, used)) if sizes[item as usize] == size => used,
                None if sum > size => continue,
                _ => 0,
            };
            reached[sum] = items.get(used as usize).map(|&item| (item as u32, used + 1));
        }
    }
    let mut sum = reached.iter().rposition(Option::is_some).unwrap_or(0);
    let mut chosen = Vec::new();
    while let Some((item, _)) = reached[sum] {
        chosen.push(item as usize);
        sum -= sizes[item as usize];
    }
    chosen
}
