//! `trials.csv`, formatted on all threads and streamed, so its size never shows in memory.

use super::{Finished, Tables, cell_columns, cell_fields};
use crate::error::Result;
use crate::model::{Outcome, Record};
use crate::store::{BLOCK, Block, Facts};
use crate::sweep::{Cell, CellId, Seed};
use crate::table::to_csv;
use rayon::prelude::*;

const COLUMNS: [&str; 8] = [
    "trial",
    "seed",
    "outcome",
    "rounds",
    "rounds_lower",
    "rounds_half",
    "leader_round",
    "control_bits",
];
/// More threads than this would only wait for the one that writes.
const MAX_FORMATTERS: usize = 12;

/// Formats one cell's rows.
pub struct RowFormat {
    sweep_seed: u64,
    cell: CellId,
    /// The fields that name the cell, each with its comma.
    prefix: Vec<u8>,
}

impl RowFormat {
    pub fn header() -> Vec<u8> {
        to_csv([cell_columns().chain(COLUMNS)])
    }

    pub fn new(sweep_seed: u64, cell: &Cell, facts: &Facts) -> Self {
        let mut prefix = to_csv([cell_fields(cell, facts)]);
        prefix.pop();
        prefix.push(b',');
        Self { sweep_seed, cell: cell.id, prefix }
    }

    pub fn push(&self, out: &mut Vec<u8>, trial: u64, record: &Record) {
        let mut digits = itoa::Buffer::new();
        out.extend_from_slice(&self.prefix);
        out.extend_from_slice(digits.format(trial).as_bytes());
        let seed = Seed::of_trial(self.sweep_seed, self.cell, trial).0;
        let hex: [u8; 16] =
            std::array::from_fn(|i| b"0123456789abcdef"[(seed >> (60 - 4 * i) & 15) as usize]);
        out.extend_from_slice(b",s");
        out.extend_from_slice(&hex);
        match record.outcome {
            Outcome::Timeout => out.extend_from_slice(b",timeout,,,,,"),
            Outcome::Stalled | Outcome::TraceEnded => out.extend_from_slice(b",stalled,,,,,"),
            Outcome::Solved => {
                out.extend_from_slice(b",solved");
                for value in [
                    Some(record.rounds),
                    record.rounds_lower,
                    record.rounds_half,
                    record.leader_round,
                    record.control_bits,
                ] {
                    out.push(b',');
                    if let Some(value) = value {
                        out.extend_from_slice(digits.format(value).as_bytes());
                    }
                }
            }
        }
        out.push(b'\n');
    }
}

/// One thread's share of a wave: blocks of cells, and their rows. The buffers are used again.
#[derive(Default)]
struct Piece<'a> {
    blocks: Vec<(&'a Finished<'a>, u64)>,
    trials: Block,
    rows: Vec<u8>,
}

impl Finished<'_> {
    fn rows_in(&self, block: u64) -> u64 {
        (self.moments.trials() - block * BLOCK).min(BLOCK)
    }
}

impl<'a> Piece<'a> {
    fn take_from(&mut self, blocks: &mut impl Iterator<Item = (&'a Finished<'a>, u64)>) {
        self.blocks.clear();
        let mut rows = 0;
        while rows < BLOCK / 2
            && let Some((cell, block)) = blocks.next()
        {
            rows += cell.rows_in(block);
            self.blocks.push((cell, block));
        }
    }

    fn format(&mut self, tables: &Tables) -> Result<()> {
        self.rows.clear();
        for &(finished, block) in &self.blocks {
            let format = RowFormat::new(tables.plan.seed, finished.cell, finished.facts);
            (tables.journal).read(finished.cell.id, block, &mut self.trials)?;
            let needed = &self.trials[..finished.rows_in(block) as usize];
            for (trial, record) in (block * BLOCK..).zip(needed) {
                let record = record.as_ref().and_then(|record| record.under_limit(finished.limit));
                let record = record.expect("a finished cell has every trial");
                format.push(&mut self.rows, trial, &record);
            }
        }
        Ok(())
    }
}

impl Tables<'_> {
    /// Hands `sink` the table in order, in whole rows. It gets one wave while the next is formatted.
    pub fn trials_csv(&self, mut sink: impl FnMut(&[u8]) -> Result<()> + Send) -> Result<()> {
        sink(&RowFormat::header())?;
        let mut blocks = self.finished.iter().flat_map(|cell| {
            (0..cell.moments.trials().div_ceil(BLOCK)).map(move |block| (cell, block))
        });
        let width = rayon::current_num_threads().min(MAX_FORMATTERS);
        let [mut ready, mut next] =
            [(); 2].map(|()| (0..width).map(|_| Piece::default()).collect::<Vec<_>>());
        loop {
            (next.iter_mut()).for_each(|piece| piece.take_from(&mut blocks));
            let (written, formatted) = rayon::join(
                || ready.iter().try_for_each(|piece| sink(&piece.rows)),
                || (next.par_iter_mut()).try_for_each(|piece| piece.format(self)),
            );
            written.and(formatted)?;
            if next[0].blocks.is_empty() {
                return Ok(());
            }
            std::mem::swap(&mut ready, &mut next);
        }
    }
}
