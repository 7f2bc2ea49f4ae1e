//! Checks on custom protocols, which a folder knows only by name.

use super::jobs::Work;
use super::pool::guarded;
use crate::engine::{Engine, Simulation};
use crate::error::{Error, Result};
use crate::model::{Algorithm, Custom};
use crate::store::{BLOCK, Block, Journal};
use crate::sweep::{Cell, Plan, Seed};
use rayon::prelude::*;
use std::sync::atomic::AtomicBool;

/// How many stored trials of a protocol must come out the same before any is reused.
const CHECKS: usize = 4;

fn custom(cell: &Cell) -> Option<&str> {
    match &cell.rules.algorithm {
        Algorithm::Custom(custom) => Some(custom.name()),
        _ => None,
    }
}

/// Fails if the cell's algorithm is neither built in nor among `protocols`.
pub fn check_present(cell: &Cell, protocols: &[Custom]) -> Result<()> {
    match custom(cell).filter(|&name| protocols.iter().all(|known| known.name() != name)) {
        None => Ok(()),
        Some(name) => Err(Error::input(format!(
            "`{name}` is a custom algorithm, so its trials run only in the program that defines it"
        ))),
    }
}

/// Fails if `work` needs a protocol that is absent, or if one seems to have changed since its
/// trials were stored. A few of its cheapest run again, which catches most edits.
pub fn check(
    plan: &Plan,
    journal: &Journal,
    work: &Work,
    protocols: &[Custom],
    stop: &AtomicBool,
) -> Result<()> {
    let mut jobs = work.sites.iter().flat_map(|site| &site.jobs);
    jobs.try_for_each(|job| check_present(job.cell, protocols))?;
    for name in protocols.iter().map(Custom::name) {
        let cells = plan.cells.iter().filter(|cell| custom(cell) == Some(name));
        let stored = cells.filter_map(|cell| Some((cell, journal.blocks(cell.id).next()?)));
        // One token hides most differences between protocols.
        let cheapest = stored.min_by_key(|(cell, _)| {
            (cell.rules.k < 2, plan.networks[cell.network].nodes, cell.rules.k)
        });
        let Some((cell, block)) = cheapest else {
            continue;
        };
        let mut records = Block::new();
        journal.read(cell.id, block, &mut records)?;
        let trials = (block * BLOCK..).zip(records).filter_map(|(t, r)| Some((t, r?)));
        let trials: Vec<_> = trials.take(CHECKS).collect();
        let network = plan.networks[cell.network].build()?;
        let simulation = Simulation::new(cell.rules.clone(), network, Engine::default())?;
        trials.par_iter().try_for_each(|&(trial, ref record)| {
            let seed = Seed::of_trial(plan.seed, cell.id, trial);
            let again = guarded(|| simulation.worker().run(seed.0, record.rounds.max(1), stop))?;
            (again == *record).then_some(()).ok_or_else(|| {
                Error::input(format!(
                    "the protocol `{name}` no longer gives the folder's stored result for the seed {seed}\n\
                     Its code has changed, or it has randomness of its own. Give it a new name, or use a new folder."
                ))
            })
        })?;
    }
    Ok(())
}
