//! Finds a cell or a trial in a folder, even one that its sweep has since dropped.

use crate::error::{Error, Result};
use crate::model::Custom;
use crate::store::{BLOCK, Folder, Journal, Planned, StoredTrials};
use crate::sweep::{CellId, Plan, Seed};

/// The first of the folder's sweeps that has the cell, and the cell's index in it.
pub fn find_cell(folder: &Folder, id: CellId, protocols: &[Custom]) -> Result<(Plan, usize)> {
    for manifest in folder.sweeps() {
        let plan = Planned::from_folder(folder, manifest, protocols)?.plan;
        if let Some(index) = plan.cells.iter().position(|cell| cell.id == id) {
            return Ok((plan, index));
        }
    }
    Err(Error::input(format!(
        "{} has no cell {id}\nTake one from the `cell` column of its summary.csv.",
        folder.path().display()
    )))
}

/// A trial as the journal has it.
pub struct StoredTrial {
    pub cell: CellId,
    pub number: u64,
    /// Its block.
    pub stored: StoredTrials,
}

impl StoredTrial {
    pub fn find(folder: &Folder, journal: &Journal, seed: Seed) -> Result<Self> {
        let sweep_seed = folder.current().sweep_seed.parse().unwrap_or_default();
        let mut trials = StoredTrials::default();
        for cell in journal.cells() {
            for block in journal.blocks(cell) {
                let mut numbers = block * BLOCK..(block + 1) * BLOCK;
                let Some(number) = numbers.find(|&n| Seed::of_trial(sweep_seed, cell, n) == seed)
                else {
                    continue;
                };
                journal.read(cell, block, &mut trials)?;
                if trials.last_round(number).is_some() {
                    return Ok(Self { cell, number, stored: trials });
                }
            }
        }
        Err(Error::input(format!(
            "{} has no trial with the seed {seed}\nTake one from the `seed` column of its trials.csv.",
            folder.path().display()
        )))
    }
}
