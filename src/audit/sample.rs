//! Computes stored results again.

use crate::engine::{Engine, Simulation};
use crate::error::{Error, Result};
use crate::model::Algorithm;
use crate::network::Network;
use crate::network::expansion::boundary_size;
use crate::store::{BLOCK, Block, Facts, Journal};
use crate::sweep::{Plan, Seed};
use crate::tables::{Finished, Tables};
use rayon::prelude::*;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Rebuilds every measured network and checks its facts, α against its stored set. Gives their count.
pub fn check_networks(plan: &Plan, journal: &Journal) -> Result<usize> {
    let measured = (plan.networks.iter()).filter_map(|n| Some((n, journal.facts.get(&n.id)?)));
    let measured: Vec<_> = measured.collect();
    measured.par_iter().try_for_each(|&(planned, facts)| {
        let sound = match (&*planned.build()?, &facts.expansion) {
            (Network::Fixed(graph), Some(cut)) => {
                (1..=graph.nodes() / 2).contains(&cut.set.len())
                    && cut.set.is_sorted_by(|a, b| a < b)
                    && cut.set.iter().all(|&node| (node as usize) < graph.nodes())
                    && boundary_size(graph, &cut.set) == cut.boundary
                    && graph.max_degree() as u64 == facts.max_degree
                    && graph.edge_count() == facts.edges
            }
            (network, _) => {
                let again = Facts::measure(network, None, &AtomicBool::new(false))?;
                let search = facts.search;
                Facts { search, ..again } == *facts
            }
        };
        sound.then_some(()).ok_or_else(|| {
            Error::failed(format!(
                "network {:016x} does not have the degree, edges or alpha that the folder stores for it",
                planned.id
            ))
        })
    })?;
    Ok(measured.len())
}

/// Runs up to `size` trials again, spread evenly over the cells that this program can run, and gives
/// their count. The choice depends on nothing but the tables.
pub fn replay_sample(tables: &Tables, size: u64, engine: Engine) -> Result<u64> {
    let built_in = |cell: &&Finished| !matches!(cell.cell.rules.algorithm, Algorithm::Custom(_));
    let mut cells: Vec<_> = tables.finished.iter().filter(built_in).collect();
    // Small cells first, so that what they cannot take goes to the others. Ids are a fair shuffle.
    cells.sort_by_key(|cell| (cell.moments.trials(), cell.cell.id));
    let (mut left, mut shares) = (size, Vec::new());
    for (index, &cell) in cells.iter().enumerate() {
        let share = (left / (cells.len() - index) as u64).min(cell.moments.trials());
        left -= share;
        shares.extend((share > 0).then_some((cell, share)));
    }
    shares.sort_by_key(|(cell, _)| cell.cell.network);
    let by_network = shares.par_chunk_by(|a, b| a.0.cell.network == b.0.cell.network);
    by_network.try_for_each(|shares| {
        let network = tables.plan.networks[shares[0].0.cell.network].build()?;
        (shares.par_iter())
            .try_for_each(|&(cell, share)| replay_cell(tables, cell, share, &network, engine))
    })?;
    Ok(size - left)
}

fn replay_cell(
    tables: &Tables,
    finished: &Finished,
    share: u64,
    network: &Arc<Network>,
    engine: Engine,
) -> Result<()> {
    let (cell, trials, stop) = (finished.cell, finished.moments.trials(), AtomicBool::new(false));
    let simulation = Simulation::new(cell.rules.clone(), network.clone(), engine)?;
    let spread = |i: u64| {
        let scaled = u128::from(i) * u128::from(trials) + u128::from(cell.id.0 % trials);
        (scaled / u128::from(share)) as u64
    };
    let start = || (simulation.worker(), Block::new(), None);
    (0..share).into_par_iter().map(spread).try_for_each_init(start, |(worker, stored, loaded), trial| {
        if loaded.replace(trial / BLOCK) != Some(trial / BLOCK) {
            tables.journal.read(cell.id, trial / BLOCK, stored)?;
        }
        let stored = stored[(trial % BLOCK) as usize].as_ref().and_then(|r| r.under_limit(finished.limit));
        let seed = Seed::of_trial(tables.plan.seed, cell.id, trial);
        match stored == Some(worker.run(seed.0, finished.limit, &stop)?) {
            true => Ok(()),
            false => Err(Error::failed(format!(
                "trial {trial} of cell {} differs from the stored one when it runs again\n`gossip-sweep replay` with `--seed {seed}` shows both rows.",
                cell.id
            ))),
        }
    })
}
