//! Walks a trace forwards, keeping the contacts that are up.

use super::{Contact, Trace};
use crate::network::{Edge, Snapshots};

pub struct Cursor<'a> {
    trace: &'a Trace,
    /// The index of window 0 in the current repetition.
    origin: u64,
    /// The contacts that have not begun in this repetition.
    waiting: &'a [Contact],
    /// The pairs that are up, sorted, each with its last window.
    up: Vec<(Edge, u64)>,
    /// The pairs of `up` alone.
    edges: Vec<Edge>,
    /// The first window in which `up` is out of date.
    next_change: u64,
}

impl<'a> Cursor<'a> {
    pub fn new(trace: &'a Trace) -> Self {
        Self {
            trace,
            origin: 0,
            waiting: &trace.contacts,
            up: Vec::new(),
            edges: Vec::new(),
            next_change: 0,
        }
    }

    fn seek(&mut self, index: u64) {
        if index - self.origin >= self.trace.windows {
            self.origin = index - index % self.trace.windows;
            self.waiting = &self.trace.contacts;
            self.up.clear();
            self.next_change = 0;
        }
        let window = index - self.origin;
        if window < self.next_change {
            return;
        }
        self.up.retain(|&(_, last)| last >= window);
        while let Some((contact, later)) = self.waiting.split_first()
            && contact.first <= window
        {
            if contact.last >= window {
                self.up.push((contact.pair, contact.last));
            }
            self.waiting = later;
        }
        // The stable sort merges sorted runs in linear time.
        self.up.sort();
        self.edges.clear();
        self.edges.extend(self.up.iter().map(|&(pair, _)| pair));
        let next_start = self.waiting.first().map_or(u64::MAX, |c| c.first);
        let ends = self.up.iter().map(|&(_, last)| last + 1);
        self.next_change = ends.fold(next_start, u64::min);
    }
}

impl Snapshots for Cursor<'_> {
    fn edges(&mut self, index: u64) -> &[Edge] {
        self.seek(index);
        &self.edges
    }

    /// Exact, and `u64::MAX` if there is no such index.
    fn next_busy(&mut self, index: u64) -> u64 {
        self.seek(index);
        if !self.up.is_empty() {
            return index;
        }
        let from_origin = match (self.waiting.first(), self.trace.contacts.first()) {
            (Some(next), _) => next.first,
            (None, Some(again)) => self.trace.windows.saturating_add(again.first),
            (None, None) => u64::MAX,
        };
        self.origin.saturating_add(from_origin)
    }
}
