//! From stored trials to the folder's tables, which depend on nothing but the plan and the trials.

mod digest;
mod publish;
mod summary;
mod trials;
mod warnings;

pub use digest::{aligned, digest, spelt, varying_axes};
pub use publish::{Published, publish};
pub use trials::RowFormat;

use crate::analysis::{Census, Lane, Moments, Sample};
use crate::error::Result;
use crate::report::Summary;
use crate::store::{Facts, Journal};
use crate::sweep::{Axis, Cell, Plan, Values};
use crate::table::{inert, number, to_csv};
use rayon::prelude::*;

/// A cell that has all its trials.
pub struct Finished<'a> {
    pub cell: &'a Cell,
    pub facts: &'a Facts,
    pub limit: u64,
    pub moments: Moments,
}

/// A plan set against a journal.
pub struct Tables<'a> {
    pub plan: &'a Plan,
    pub journal: &'a Journal,
    /// In the plan's order.
    pub finished: Vec<Finished<'a>>,
    /// A row for each finished cell.
    pub summary: Summary,
}

impl<'a> Tables<'a> {
    pub fn new(plan: &'a Plan, journal: &'a Journal) -> Result<Self> {
        let summarise = |cell: &'a Cell| {
            let network = &plan.networks[cell.network];
            let mut census = Census::new(plan, cell.id, Lane::ALL, journal);
            let mut sample = Sample::default();
            let missing = census.advance(journal, |record| sample.add(record))?;
            let known = journal.facts.get(&network.id).zip(census.limit);
            Ok(known.filter(|_| missing.is_empty()).map(|(facts, limit)| {
                let finished = Finished { cell, facts, limit, moments: census.moments };
                let row = summary::row(&finished, network.nodes, &sample);
                (finished, row)
            }))
        };
        let cells: Vec<_> = (plan.cells.par_iter().map(summarise)).collect::<Result<_>>()?;
        let (finished, rows) = cells.into_iter().flatten().unzip();
        let columns = cell_columns().chain(summary::COLUMNS).collect();
        Ok(Self { plan, journal, finished, summary: Summary { columns, rows } })
    }

    pub fn is_complete(&self) -> bool {
        self.finished.len() == self.plan.cells.len()
    }

    pub fn summary_csv(&self) -> Vec<u8> {
        let mut bytes = to_csv([&self.summary.columns]);
        bytes.extend(to_csv(&self.summary.rows));
        bytes
    }

    pub fn skipped_csv(&self) -> Vec<u8> {
        let mut bytes = to_csv([Axis::ALL.map(Axis::name).iter().chain(&["reason"])]);
        bytes.extend(to_csv(self.plan.skipped.iter().map(|skipped| {
            let asked = Axis::ALL.map(|axis| field(&skipped.values, axis));
            (asked.into_iter()).chain([inert(&skipped.reason).into_owned()])
        })));
        bytes
    }
}

/// The columns that name a cell, with which both `trials.csv` and `summary.csv` begin.
fn cell_columns() -> impl Iterator<Item = &'static str> {
    (["cell"].into_iter()).chain(Axis::ALL.map(Axis::name)).chain(["delta_target", "alpha_target"])
}

fn cell_fields(cell: &Cell, facts: &Facts) -> Vec<String> {
    let measured = Axis::ALL.map(|axis| match axis {
        Axis::Delta => facts.max_degree.to_string(),
        Axis::Alpha => number(facts.alpha()),
        _ => field(&cell.values, axis),
    });
    let asked = [Axis::Delta, Axis::Alpha].map(|axis| field(&cell.values, axis));
    let fields = [cell.id.to_string()].into_iter();
    fields.chain(measured).chain(asked).collect()
}

fn field(values: &Values, axis: Axis) -> String {
    match (values.get(&axis), axis) {
        (Some(file), Axis::File) => inert(file).into_owned(),
        (value, _) => value.cloned().unwrap_or_default(),
    }
}

/// `count` with its noun: "1 cell", "12,000 trials".
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", indicatif::HumanCount(count))
}
