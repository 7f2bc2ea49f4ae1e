//! The columns of `trials.csv`.

use super::cell;
use crate::analysis::NetworkRecord;
use crate::analysis::measures::delay;
use crate::columns::Type::{Real, Text, Whole};
use crate::columns::{Column, Value};
use crate::model::{Cost, Measures, Outcome, Record, Spread};
use crate::sweep::{Cell, CellId, Plan, Seed};
use crate::version::Version::V2;
use std::sync::Arc;

/// These follow the columns that name the cell.
pub const IDENTITY: [Column; 3] =
    [Column::new("trial", Whole), Column::new("seed", Text), Column::new("outcome", Text)];

/// A column, and its value for a record in a cell that has so many deliveries to make.
#[derive(Clone, Debug)]
pub struct TrialColumn {
    pub column: Column,
    pub value: fn(&Record, u64) -> Value,
}

fn filled(column: Column, value: fn(&Record, u64) -> Value) -> TrialColumn {
    TrialColumn { column, value }
}

pub fn results() -> Vec<TrialColumn> {
    let whole = |name| Column::new(name, Whole);
    vec![
        filled(whole("rounds"), |r, _| {
            Value::whole((r.outcome == Outcome::Solved).then_some(r.rounds))
        }),
        filled(whole("rounds_lower"), |r, _| Value::whole(r.rounds_lower)),
        filled(whole("rounds_half"), |r, _| Value::whole(r.rounds_half)),
        filled(whole("leader_round"), |r, _| Value::whole(r.leader_round)),
        filled(whole("control_bits"), |r, _| Value::whole(r.control_bits)),
    ]
}

pub fn measures(asked: Measures) -> Vec<TrialColumn> {
    fn spread(record: &Record) -> Option<&Spread> {
        record.measured.as_ref()?.spread.as_ref()
    }
    fn cost(record: &Record) -> Option<Cost> {
        record.measured.as_ref()?.cost
    }
    let new = |name, kind| Column::new(name, kind).since(V2);
    let columns = [
        asked.spread.then(|| {
            filled(new("coverage", Real), |r, all| {
                Value::real(spread(r).map(|s| s.deliveries as f64 / all as f64))
            })
        }),
        asked
            .spread
            .then(|| filled(new("delay", Real), |r, _| Value::real(spread(r).and_then(delay)))),
        asked.cost.then(|| {
            filled(new("proposals", Whole), |r, _| Value::whole(cost(r).map(|c| c.proposals)))
        }),
        asked.cost.then(|| {
            filled(new("connections", Whole), |r, _| Value::whole(cost(r).map(|c| c.connections)))
        }),
    ];
    columns.into_iter().flatten().collect()
}

/// One plan's `trials.csv`. A row is its cell's `leading` values, the trial's identity, `results`,
/// the cell's `later` values, and `measures`.
#[derive(Clone, Debug)]
pub struct TrialTable {
    pub columns: Arc<[Column]>,
    pub results: Vec<TrialColumn>,
    pub measures: Vec<TrialColumn>,
}

/// What the rows of one cell share.
#[derive(Clone, Debug)]
pub struct CellFields {
    pub sweep_seed: u64,
    pub cell: CellId,
    pub deliveries: u64,
    pub leading: Vec<Value>,
    pub later: Vec<Value>,
}

impl CellFields {
    pub fn new(plan: &Plan, cell: &Cell, network: NetworkRecord) -> Self {
        let (first, later) = plan.axes_by_age();
        Self {
            sweep_seed: plan.seed,
            cell: cell.id,
            deliveries: plan.deliveries(cell),
            leading: cell::values(first, cell, network),
            later: later.iter().map(|&axis| cell.values.value(axis)).collect(),
        }
    }

    pub fn seed(&self, trial: u64) -> Seed {
        Seed::of_trial(self.sweep_seed, self.cell, trial)
    }
}

impl TrialTable {
    pub fn new(plan: &Plan) -> Self {
        let (first, later) = plan.axes_by_age();
        let (results, measures) = (results(), measures(plan.measures));
        let column = |filled: &TrialColumn| filled.column.clone();
        let columns = (cell::columns(first).chain(IDENTITY))
            .chain(results.iter().map(column))
            .chain(later.iter().map(|axis| axis.column()))
            .chain(measures.iter().map(column));
        Self { columns: columns.collect(), results, measures }
    }

    pub fn outcome(record: &Record) -> &'static str {
        match record.outcome {
            Outcome::Solved => "solved",
            Outcome::Timeout => "timeout",
            Outcome::Stalled | Outcome::TraceEnded => "stalled",
        }
    }

    pub fn values(&self, facts: &CellFields, trial: u64, record: &Record) -> Vec<Value> {
        let value = |column: &TrialColumn| (column.value)(record, facts.deliveries);
        let texts = [facts.seed(trial).to_string(), Self::outcome(record).to_owned()];
        (facts.leading.iter().cloned())
            .chain([Value::Whole(trial)])
            .chain(texts.map(Value::Text))
            .chain(self.results.iter().map(value))
            .chain(facts.later.iter().cloned())
            .chain(self.measures.iter().map(value))
            .collect()
    }
}
