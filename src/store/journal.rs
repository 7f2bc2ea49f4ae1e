//! Reads the journal. Only an index stays in memory: 16 bytes a batch, and each network's facts.

use super::files::{cannot_read, read_at, shell_word};
use super::frame::{self, HEADER, Health};
use super::{BLOCK, Entry, Facts, Shard};
use crate::error::{Error, Result};
use crate::model::{Outcome, Record};
use crate::sweep::CellId;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

/// The trials of one block of a cell, by their number within it. Trailing gaps are left off.
pub type Block = Vec<Option<Record>>;

#[derive(Clone, Copy)]
struct Span {
    block: u32,
    length: u32,
    offset: u64,
}

#[derive(Default)]
struct CellIndex {
    default_limit: u64,
    /// Sorted by block.
    spans: Vec<Span>,
}

/// The journal as it was when it was opened.
#[derive(Default)]
pub struct Journal {
    path: PathBuf,
    file: Option<File>,
    cells: BTreeMap<CellId, CellIndex>,
    pub(super) health: Health,
    pub facts: BTreeMap<u64, Facts>,
    pub shards: BTreeSet<Shard>,
}

impl Journal {
    /// Indexes the sound frames. A journal that does not exist is empty.
    pub(super) fn scan(path: &Path) -> Result<Self> {
        let mut journal = Self { path: path.to_owned(), ..Self::default() };
        let file = match File::open(path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(journal),
            file => file.map_err(|cause| cannot_read(path, &cause))?,
        };
        let index = |offset, frame: &[u8]| Ok(journal.index(offset, frame).is_some());
        journal.health = frame::scan(&file, index).map_err(|cause| cannot_read(path, &cause))?;
        for cell in journal.cells.values_mut() {
            cell.spans.sort_by_key(|span| span.block);
        }
        journal.file = Some(file);
        Ok(journal)
    }

    fn index(&mut self, offset: u64, frame: &[u8]) -> Option<()> {
        match Entry::decode(&frame[HEADER..])? {
            Entry::Batch(head, _) => {
                let span = Span {
                    block: (head.first / BLOCK).try_into().ok()?,
                    length: frame.len().try_into().ok()?,
                    offset,
                };
                let cell = self.cells.entry(head.cell).or_default();
                cell.default_limit = cell.default_limit.max(head.default_limit);
                cell.spans.push(span);
            }
            Entry::Facts(network, facts) => _ = self.facts.entry(network).or_insert(facts),
            Entry::Shard(shard) => _ = self.shards.insert(shard),
        }
        Some(())
    }

    /// Reopens the file for every read from now on, for callers that hold very many journals.
    pub fn close(&mut self) {
        self.file = None;
    }

    pub(super) fn damaged(&self, offset: u64) -> Error {
        let folder = self.path.ancestors().nth(2).unwrap_or(&self.path);
        Error::failed(format!(
            "{} is damaged at byte {offset}\n`gossip-sweep run {}` drops the damaged part and computes it again.",
            self.path.display(),
            shell_word(folder),
        ))
    }

    /// The `max_rounds` that the cell has when the sweep gives none, if it has any stored trial.
    pub fn default_limit(&self, cell: CellId) -> Option<u64> {
        self.cells.get(&cell).map(|index| index.default_limit)
    }

    /// Every cell that has a stored trial.
    pub fn cells(&self) -> impl Iterator<Item = CellId> + '_ {
        self.cells.keys().copied()
    }

    /// The cell's blocks that hold a trial, in order.
    pub fn blocks(&self, cell: CellId) -> impl Iterator<Item = u64> + '_ {
        let blocks = self.spans(cell).chunk_by(|a, b| a.block == b.block);
        blocks.map(|spans| spans[0].block.into())
    }

    fn spans(&self, cell: CellId) -> &[Span] {
        self.cells.get(&cell).map_or(&[], |index| &index.spans)
    }

    /// Replaces `trials` with one block of a cell.
    pub fn read(&self, cell: CellId, block: u64, trials: &mut Block) -> Result<()> {
        trials.clear();
        self.overlay(cell, block, trials, |_| Ok(()))
    }

    /// Adds this journal's trials to `trials`, and shows `news` each frame that told something new.
    pub fn overlay(
        &self,
        cell: CellId,
        block: u64,
        trials: &mut Block,
        mut news: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let spans = self.spans(cell);
        let start = spans.partition_point(|span| u64::from(span.block) < block);
        let mut bytes = Vec::new();
        for span in (spans[start..].iter()).take_while(|span| u64::from(span.block) == block) {
            bytes.resize(span.length as usize, 0);
            match &self.file {
                Some(file) => read_at(file, &mut bytes, span.offset),
                None => File::open(&self.path).and_then(|f| read_at(&f, &mut bytes, span.offset)),
            }
            .map_err(|cause| cannot_read(&self.path, &cause))?;
            match absorb(&bytes, trials) {
                Ok(true) => news(&bytes)?,
                Ok(false) => {}
                Err(Fault::Malformed) => return Err(self.damaged(span.offset)),
                Err(Fault::Disagrees(slot)) => {
                    return Err(Error::input(format!(
                        "{} disagrees with another stored result of trial {} of cell {cell}\n\
                         The two were computed by different programs or protocols. Compute them again with one program, in new folders.",
                        self.path.display(),
                        block * BLOCK + slot,
                    )));
                }
            }
        }
        Ok(())
    }
}

enum Fault {
    Malformed,
    Disagrees(u64),
}

/// Adds a batch to `trials`, and says whether that changed them.
fn absorb(bytes: &[u8], trials: &mut Block) -> Result<bool, Fault> {
    let Some(Entry::Batch(head, mut reader)) = frame::payload(bytes).and_then(Entry::decode) else {
        return Err(Fault::Malformed);
    };
    let (mut slot, mut changed) = (head.first % BLOCK, false);
    while !reader.is_empty() {
        let (new, skipped) = reader.record().ok_or(Fault::Malformed)?;
        slot = slot.saturating_add(skipped);
        if slot >= BLOCK {
            return Err(Fault::Malformed);
        }
        match trials.get_mut(slot as usize) {
            Some(Some(old)) => {
                let best = further(old.clone(), new).ok_or(Fault::Disagrees(slot))?;
                changed |= std::mem::replace(old, best.clone()) != best;
            }
            Some(gap) => (*gap, changed) = (Some(new), true),
            None => {
                trials.resize(slot as usize, None);
                trials.push(Some(new));
                changed = true;
            }
        }
        slot += 1;
    }
    Ok(changed)
}

/// Of two records of one trial, the one that ran further; `None` if they cannot both be true.
fn further(a: Record, b: Record) -> Option<Record> {
    let (short, long) = if a.rounds <= b.rounds { (a, b) } else { (b, a) };
    let cut_off = short.outcome == Outcome::Timeout && short.rounds < long.rounds;
    (cut_off || short == long).then_some(long)
}
