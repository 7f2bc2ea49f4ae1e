//! What a sweep found, for each algorithm: how its rounds grow, and how far they are from the floor.

use super::fits::Fit;
use super::lists::{distinct, range};
use super::series::{Axes, Grid, SeriesKey, varying};
use crate::sweep::Axis;
use std::collections::BTreeMap;

/// The rows that the algorithms' tables share. Each has at least one for each axis.
const MOST_ROWS: usize = 16;
const MOST_ROWS_AN_ALGORITHM: usize = 8;
/// Exponents are alike within this much, or this share of a bound's exponent that is above 1.
const ALIKE: f64 = 0.1;

/// The least and the greatest over some cells or series; `None` if none has a value.
pub type Extremes = Option<(f64, f64)>;

pub struct Answer<'a> {
    /// Holds only the algorithm.
    pub key: SeriesKey,
    pub formulas: Vec<&'a str>,
    pub solved_share: f64,
    pub rounds: Extremes,
    pub over_floor: Extremes,
    pub over_bound: Extremes,
    pub coverage: Extremes,
    pub cost: Extremes,
    pub growth: Vec<Growth>,
}

/// Some of an algorithm's series along one axis.
pub struct Growth {
    pub axis: Axis,
    /// What tells it from the other rows of its axis.
    pub key: SeriesKey,
    pub slope: Extremes,
    pub bound_slope: Extremes,
    pub own_slopes: Vec<Extremes>,
    /// How many series compare with their bound in each way.
    pub steepnesses: BTreeMap<Steepness, usize>,
    /// By what the rounds are multiplied from the least x to the greatest.
    pub factor: Extremes,
    /// Those two, if every series has the same.
    pub ends: Extremes,
    /// Whether every slope rests on two points.
    pub is_rough: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Steepness {
    Alike,
    Flatter,
    Steeper,
    Opposite,
}

pub fn answers<'a>(grid: &Grid<'a>, fits: &[Fit]) -> Vec<Answer<'a>> {
    let algorithm = |key: &SeriesKey| key.only(Axis::Algorithm.into());
    let mut groups = BTreeMap::<SeriesKey, Vec<usize>>::new();
    for entry in &grid.entries {
        groups.entry(algorithm(&entry.key)).or_default().push(entry.cell);
    }
    let room = (MOST_ROWS / groups.len().max(1)).min(MOST_ROWS_AN_ALGORITHM);
    let answer = |(key, mut cells): (SeriesKey, Vec<usize>)| {
        cells.dedup();
        let column = |name| grid.summary.column(name);
        let values = |name| {
            let column = column(name);
            cells.iter().filter_map(move |&cell| column.finite(cell))
        };
        let (mean, floors, formulas) =
            (column("rounds_mean"), grid.floors(), column("bound_formula"));
        let over_floor = |&cell: &usize| Some(mean.finite(cell)? / floors.finite(cell)?);
        let own = fits.iter().filter(|fit| algorithm(&fit.key) == key && fit.ends.is_some());
        Answer {
            key,
            formulas: distinct(
                cells.iter().map(|&cell| formulas.text(cell)).filter(|f| !f.is_empty()),
            ),
            solved_share: values("solved").sum::<f64>() / values("trials").sum::<f64>(),
            rounds: range(values("rounds_mean")),
            over_floor: range(cells.iter().filter_map(over_floor)),
            over_bound: range(values("ratio")),
            coverage: range(values("coverage_mean")),
            cost: range(values("connections_per_delivery_mean")),
            growth: rows(grid, &own.collect::<Vec<_>>(), room),
        }
    };
    groups.into_iter().map(answer).collect()
}

/// A row for each axis, divided by the other axes that matter most to its exponents, while there is
/// `room`. `fits` are in the order of their axes.
fn rows(grid: &Grid, fits: &[&Fit], room: usize) -> Vec<Growth> {
    let along = fits.chunk_by(|a, b| a.axis == b.axis);
    let mut parts: Vec<_> = along.map(|fits| Division::new(fits, Axes::default())).collect();
    loop {
        let spare = room.saturating_sub(parts.iter().map(|part| part.rows.len()).sum());
        let options = parts.iter().enumerate().flat_map(|(index, part)| {
            let others = varying(part.fits.iter().map(|fit| fit.key)) - part.by;
            grid.each(others).filter_map(move |axis| {
                let finer = Division::new(part.fits, part.by | axis);
                let (added, gain) = (finer.rows.len() - part.rows.len(), part.blur - finer.blur);
                ((1..=spare).contains(&added) && gain > ALIKE / 2.0)
                    .then(|| (gain / added as f64, index, finer))
            })
        });
        // The earlier axis wins a tie, so that a family is named rather than what it takes.
        match options.min_by(|a, b| b.0.total_cmp(&a.0)) {
            Some((_, index, finer)) => parts[index] = finer,
            None => return parts.into_iter().flat_map(|part| part.rows).collect(),
        }
    }
}

/// The fits along one axis, in a row for each value of some others.
struct Division<'a> {
    fits: &'a [&'a Fit],
    by: Axes,
    rows: Vec<Growth>,
    /// How wide a row's ranges of exponents are, on average.
    blur: f64,
}

impl<'a> Division<'a> {
    fn new(fits: &'a [&'a Fit], by: Axes) -> Self {
        let mut groups = BTreeMap::<SeriesKey, Vec<&Fit>>::new();
        for &fit in fits {
            groups.entry(fit.key.only(by)).or_default().push(fit);
        }
        let rows: Vec<_> = groups.iter().map(|(&key, fits)| growth(fits, key)).collect();
        let width = |span: Extremes| span.map_or(0.0, |(low, high)| high - low);
        let total: f64 = rows.iter().map(|row| width(row.slope) + width(row.bound_slope)).sum();
        Self { fits, by, blur: total / rows.len() as f64, rows }
    }
}

fn growth(fits: &[&Fit], key: SeriesKey) -> Growth {
    let span =
        |value: &dyn Fn(&Fit) -> Option<f64>| range(fits.iter().filter_map(|fit| value(fit)));
    let mut steepnesses = BTreeMap::new();
    for steepness in fits.iter().filter_map(|fit| compare(fit)) {
        *steepnesses.entry(steepness).or_default() += 1;
    }
    let ends = |fit: &Fit| fit.ends.map(|[first, last]| (first.x, last.x));
    Growth {
        axis: fits[0].axis,
        key,
        slope: span(&|fit| Some(fit.line?.slope)),
        bound_slope: span(&|fit| fit.bound_slope),
        own_slopes: (0..fits[0].own_slopes.len()).map(|i| span(&|fit| fit.own_slopes[i])).collect(),
        steepnesses,
        factor: span(&|fit| fit.ends.map(|[first, last]| last.y / first.y)),
        ends: ends(fits[0]).filter(|&first| fits.iter().all(|fit| ends(fit) == Some(first))),
        is_rough: fits.iter().all(|fit| fit.points == 2),
    }
}

/// The sweep's own first bound stands in where no theorem applies.
fn compare(fit: &Fit) -> Option<Steepness> {
    let slope = fit.line?.slope;
    let bound = fit.bound_slope.or(fit.own_slopes.first().copied().flatten())?;
    Some(if (slope - bound).abs() <= ALIKE * bound.abs().max(1.0) {
        Steepness::Alike
    } else if slope * bound < 0.0 && slope.abs().min(bound.abs()) > ALIKE {
        Steepness::Opposite
    } else if slope.abs() < bound.abs() {
        Steepness::Flatter
    } else {
        Steepness::Steeper
    })
}
