//! Makes the network, its hash and its note from what a file lists.

use super::contacts::ContactLog;
use super::listing::Listing;
use super::message::{ReadError, ReadResult, Remarks, counted, dropped};
use super::options::Options;
use super::{component, time};
use crate::network::trace::Trace;
use crate::network::{Edge, Graph, Network};
use xxhash_rust::xxh3::Xxh3;

const MAX_WINDOWS: u64 = 10u64.pow(18);

#[derive(Clone, Debug)]
pub struct Imported {
    pub network: Network,
    /// A hash of the network itself, whatever the format, encoding and order of lines.
    pub hash: u64,
    /// One line that names the file, and says what was read and what was dropped.
    pub note: String,
    /// Why the network is probably not the one that was meant. It names the file.
    pub warning: Option<String>,
    /// The unit of a trace's times, such as "seconds", where the file settles it.
    pub time_unit: Option<&'static str>,
}

/// Cell ids are made from this, so it must never change.
fn hash(kind: &str, nodes: usize, words: impl Iterator<Item = u64>) -> u64 {
    let mut hasher = Xxh3::new();
    hasher.update(kind.as_bytes());
    std::iter::once(nodes as u64).chain(words).for_each(|word| hasher.update(&word.to_le_bytes()));
    hasher.digest()
}

fn word((u, v): Edge) -> u64 {
    u64::from(u) << 32 | u64::from(v)
}

fn note(summary: String, remarks: Remarks) -> String {
    remarks.iter().fold(summary, |note, remark| note + "; " + remark)
}

pub fn graph(
    listing: Listing,
    form: &str,
    options: &Options,
    mut remarks: Remarks,
) -> ReadResult<Imported> {
    let loops = listing.edges.iter().filter(|(u, v)| u == v).count();
    let listed = listing.edges.len() - loops;
    let mut graph = Graph::from_edges(listing.nodes, listing.edges);
    if listing.has_values {
        remarks.push("dropped the edges' weights or other values".into());
    }
    dropped(&mut remarks, loops, "self-loop");
    dropped(&mut remarks, listed - graph.edge_count() as usize, "repeated or reversed edge");
    if let Some(kept) =
        component::largest(&graph, options.largest_component, "the graph", &mut remarks)?
    {
        graph = Graph::from_edges(
            kept.nodes,
            graph.edges().filter_map(|edge| kept.edge(edge)).collect(),
        );
    }
    let (nodes, edges) = (graph.nodes(), counted(graph.edge_count() as usize, "undirected edge"));
    Ok(Imported {
        hash: hash("graph", nodes, graph.edges().map(word)),
        note: note(format!("read {nodes} nodes and {edges} from {form}"), remarks),
        network: Network::Fixed(graph),
        warning: None,
        time_unit: None,
    })
}

pub fn trace(
    log: ContactLog,
    window: f64,
    options: &Options,
    mut remarks: Remarks,
) -> ReadResult<Imported> {
    let Some(length) = time::value(&format!("{window:e}")).filter(|&length| length > 0) else {
        return Err(ReadError::whole(format!(
            "a `window` of {window:e} cannot cut this trace; give one from 1e-9 to 1e27"
        )));
    };
    let index = |time: time::Time| (time - log.first) / length;
    if index(log.last) >= MAX_WINDOWS.into() {
        return Err(ReadError::whole(format!(
            "the trace has more than {MAX_WINDOWS:e} windows, which is the limit; use a larger \
             `window`"
        )));
    }
    let windows = index(log.last) as u64 + 1;
    let loops = log.contacts.iter().filter(|c| c.pair.0 == c.pair.1).count();
    dropped(&mut remarks, loops, "self-contact");
    let contacts =
        log.contacts.into_iter().map(|c| (index(c.start) as u64, index(c.end) as u64, c.pair));
    let mut trace = Trace::from_windows(log.nodes, windows, contacts.collect());
    let mut union = trace.union();
    if let Some(kept) = component::largest(
        &union,
        options.largest_component,
        "the union of all contacts",
        &mut remarks,
    )? {
        let contacts = trace
            .contacts()
            .filter_map(|(first, last, pair)| Some((first, last, kept.edge(pair)?)));
        trace = Trace::from_windows(kept.nodes, windows, contacts.collect());
        union = trace.union();
    }
    if !log.in_seconds && time::look_like_day_numbers(log.first, log.last) {
        remarks.push(
            "the times look like a spreadsheet's dates, in which case `window` counts days".into(),
        );
    } else if windows == 1 && log.last > log.first {
        remarks.push("all contacts fall in one window, so check the unit of `window`".into());
    }
    let span = match log.in_seconds {
        true => format!("over {} seconds", time::show(log.last - log.first)),
        false => format!("from time {} to {}", time::show(log.first), time::show(log.last)),
    };
    let summary = format!(
        "read {} nodes and {} from {}, {span}, in {} of {}",
        trace.nodes(),
        counted(union.edge_count() as usize, "pair"),
        counted(log.records, "record"),
        counted(windows as usize, "window"),
        time::show(length)
    );
    let words = trace.contacts().flat_map(|(first, last, pair)| [first, last, word(pair)]);
    Ok(Imported {
        hash: hash("trace", trace.nodes(), std::iter::once(windows).chain(words)),
        note: note(summary, remarks),
        network: Network::Trace(trace),
        warning: None,
        time_unit: log.in_seconds.then_some("seconds"),
    })
}
