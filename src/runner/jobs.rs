//! What is left to do, in the order in which to do it.

use super::{cost, lanes};
use crate::analysis::{Census, Gaps, Lane};
use crate::engine;
use crate::error::Result;
use crate::store::{Journal, Shard};
use crate::sweep::{Cell, NetworkPlan, Plan};
use rayon::prelude::*;

/// A cell that lacks trials.
pub struct Job<'a> {
    pub cell: &'a Cell,
    pub lane: Lane,
    pub census: Census,
    /// Positions in the lane that no thread has claimed.
    pub missing: Gaps,
    pub trial_cost: f64,
    pub trial_bytes: u64,
}

/// A network and the work on it, which is done together so that the network can then be dropped.
pub struct Site<'a> {
    pub network: &'a NetworkPlan,
    pub needs_facts: bool,
    /// The longest trials first.
    pub jobs: Vec<Job<'a>>,
}

pub struct Work<'a> {
    /// The longest trials first, so that no core idles at the end.
    pub sites: Vec<Site<'a>>,
    /// The stored trials of the cells that lack none.
    pub reused: u64,
}

impl<'a> Work<'a> {
    pub fn new(plan: &'a Plan, journal: &Journal, shard: Option<Shard>) -> Result<Self> {
        let lanes = lanes(plan, shard);
        let job = |cell: &'a Cell, lane: Lane| {
            let network = &plan.networks[cell.network];
            let mut census = Census::new(plan, cell.id, lane, journal);
            Ok(Job {
                cell,
                lane,
                missing: census.advance(journal, |_| ())?,
                census,
                trial_cost: cost::trial(plan, cell),
                trial_bytes: engine::trial_bytes(&cell.rules, network.nodes, network.stored_edges),
            })
        };
        let mut jobs: Vec<Job> = (plan.cells.par_iter().zip(&lanes))
            .filter_map(|(cell, &lane)| Some(job(cell, lane?)))
            .collect::<Result<_>>()?;
        jobs.sort_by(|a, b| b.trial_cost.total_cmp(&a.trial_cost));

        let mut sites: Vec<_> = (plan.networks.iter())
            .map(|network| Site { network, needs_facts: false, jobs: Vec::new() })
            .collect();
        // One shard measures a network: the one that runs trial 0 of its first cell.
        for (cell, lane) in plan.cells.iter().zip(&lanes).rev() {
            let site = &mut sites[cell.network];
            site.needs_facts = lane.is_some_and(|lane| lane.first == 0)
                && !journal.facts.contains_key(&site.network.id);
        }
        let mut reused = 0;
        for job in jobs {
            match job.missing.is_empty() {
                true => reused += job.census.reused,
                false => sites[job.cell.network].jobs.push(job),
            }
        }
        sites.retain(|site| site.needs_facts || !site.jobs.is_empty());
        let longest = |site: &Site| site.jobs.first().map_or(f64::MAX, |job| job.trial_cost);
        sites.sort_by(|a, b| longest(b).total_cmp(&longest(a)));
        Ok(Self { sites, reused })
    }
}
