//! The `mutual` goal: the first round at which some m nodes all know each other's tokens.
//!
//! That asks for a clique, so the judge looks only now and then, at rounds and counts of deliveries
//! that depend on nothing but the trial. Once a look finds a clique, it bisects the rounds since the
//! last look that ruled one out, by undoing and redoing their deliveries.

mod clique;
#[cfg(test)]
mod tests;

use super::Delivery;
use super::measures::Totals;
use crate::bits::BitMatrix;
use clique::Verdict;

/// The judge looks again when the deliveries have grown by one part in this many.
const LOOK_SPACING: u64 = 32;

pub(super) struct Settled {
    /// The first round for which a clique was found.
    pub round: u64,
    /// The first round that was not ruled out.
    pub lower: u64,
    /// As they stood when `round` ended.
    pub totals: Totals,
}

/// A round that delivered something.
struct Mark {
    round: u64,
    /// Where its deliveries end in the log.
    end: usize,
    totals: Totals,
}

pub(super) struct Judge {
    wanted: usize,
    own_token: Vec<u32>,
    /// Row t holds the tokens known to the node that started with token t.
    knows: BitMatrix,
    delivered: u64,
    next_look: u64,
    /// The deliveries since the last round that was ruled out, as (row, column) of `knows`.
    log: Vec<(u32, u32)>,
    marks: Vec<Mark>,
    /// How much of `log` is in `knows`.
    applied: usize,
    /// How many marks a look has passed without a clique. None of them can be the answer, so a
    /// trial that a limit cuts off after that look is a timeout under every later search too.
    passed: usize,
}

impl Judge {
    pub fn new(holders: &[u32], wanted: usize) -> Self {
        let n = holders.len();
        let mut own_token = vec![0; n];
        for (token, &holder) in (0..).zip(holders) {
            own_token[holder as usize] = token;
        }
        Self {
            wanted,
            own_token,
            knows: BitMatrix::square(n),
            delivered: 0,
            next_look: wanted as u64 * (wanted as u64 - 1),
            log: Vec::new(),
            marks: Vec::new(),
            applied: 0,
            passed: 0,
        }
    }

    pub fn record(
        &mut self,
        round: u64,
        deliveries: &[Delivery],
        totals: Totals,
    ) -> Option<Settled> {
        let (n, m) = (self.own_token.len() as u64, self.wanted as u64);
        let entries = deliveries
            .iter()
            .map(|delivery| (self.own_token[delivery.node as usize], delivery.token));
        self.delivered += deliveries.len() as u64;
        if self.delivered < m * (m - 1) {
            entries.for_each(|(row, column)| self.knows.flip(row as usize, column as usize));
            return None;
        }
        self.log.extend(entries);
        self.marks.push(Mark { round, end: self.log.len(), totals });
        if self.delivered < self.next_look {
            return None;
        }
        self.next_look = (self.delivered + self.delivered / LOOK_SPACING).min(n * (n - 1));
        self.look()
    }

    pub fn look(&mut self) -> Option<Settled> {
        let last = self.marks.len().checked_sub(1)?;
        match self.verdict(last) {
            Verdict::Found => return Some(self.settle(last)),
            Verdict::Unknown => self.passed = last + 1,
            Verdict::RuledOut => {
                self.log.clear();
                self.marks.clear();
                (self.applied, self.passed) = (0, 0);
            }
        }
        None
    }

    /// Every mark below `lower` is ruled out, and `found` has a clique. Marks from `unknown.0` to
    /// `unknown.1` are taken to be as hard as the two at the ends, which the search left open.
    fn settle(&mut self, mut found: usize) -> Settled {
        let mut lower = 0;
        let mut unknown: Option<(usize, usize)> = None;
        loop {
            unknown = unknown.filter(|&(first, last)| lower <= first && last < found);
            let mark = match unknown {
                None if lower < found => (lower + found) / 2,
                Some((first, _)) if lower < first => (lower + first) / 2,
                Some((_, last)) if last + 1 < found => (last + 1 + found) / 2,
                _ => break,
            };
            match self.verdict(mark) {
                Verdict::RuledOut => lower = mark + 1,
                Verdict::Found if mark >= self.passed => found = mark,
                Verdict::Found | Verdict::Unknown => {
                    unknown =
                        Some(unknown.map_or((mark, mark), |(first, last)| {
                            (first.min(mark), last.max(mark))
                        }));
                }
            }
        }
        let Mark { round, totals, .. } = self.marks[found];
        Settled { round, lower: self.marks[lower].round, totals }
    }

    fn verdict(&mut self, mark: usize) -> Verdict {
        let end = self.marks[mark].end;
        for &(row, column) in &self.log[end.min(self.applied)..end.max(self.applied)] {
            self.knows.flip(row as usize, column as usize);
        }
        self.applied = end;
        clique::decide(&self.knows, self.wanted)
    }
}
