//! What a sweep found, for each algorithm: how its rounds grow, and how far they are from the floor.

use super::fits::Fit;
use super::lists::{distinct, range};
use super::series::{Grid, SeriesKey, varying};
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
            coverage: range(values("coverage_mean")),
            cost: range(values("connections_per_delivery_mean")),
            growth: rows(grid, &own.collect::<Vec<_>>(), room),
        }
    };
    groups.into_iter().map(answer).collect()
}

/// A row for each axis. While there is `room`, a row whose exponents differ widely is divided by the
/// axis that best accounts for that. `fits` are in the order of their axes.
fn rows(grid: &Grid, fits: &[&Fit], room: usize) -> Vec<Growth> {
    let along = fits.chunk_by(|a, b| a.axis == b.axis);
    let mut groups: Vec<_> = along.map(|fits| (SeriesKey::default(), fits.to_vec())).collect();
    loop {
        let spare = room.saturating_sub(groups.len());
        let options = groups.iter().enumerate().flat_map(|(index, group)| {
            let before = blur(&group.1);
            grid.each(varying(group.1.iter().map(|fit| fit.key))).filter_map(move |axis| {
                let parts = divided(group, axis);
                let after =
                    parts.iter().map(|(_, fits)| blur(fits)).sum::<f64>() / parts.len() as f64;
                let added = parts.len() - 1;
                let gain = (before - after) / added as f64;
                (added <= spare && gain > 2.0 * ALIKE).then_some((gain, index, parts))
            })
        });
        // The earlier axis wins a tie, so that a family is named rather than what it takes.
        match options.min_by(|a, b| b.0.total_cmp(&a.0)) {
            Some((_, index, parts)) => drop(groups.splice(index..=index, parts)),
            None => return groups.iter().map(|(key, fits)| growth(fits, *key)).collect(),
        }
    }
}

/// The fits of one row, and what they share that the row names.
type FitGroup<'a> = (SeriesKey, Vec<&'a Fit>);

fn divided<'a>((named, fits): &FitGroup<'a>, by: Axis) -> Vec<FitGroup<'a>> {
    let mut parts = BTreeMap::<SeriesKey, Vec<&Fit>>::new();
    for &fit in fits {
        parts.entry(fit.key.only(named.axes() | by)).or_default().push(fit);
    }
    parts.into_iter().collect()
}

/// How widely these exponents differ. Those of two points are too rough to be worth telling apart.
fn blur(fits: &[&Fit]) -> f64 {
    let slopes = fits.iter().filter(|fit| fit.points > 2).filter_map(|fit| Some(fit.line?.slope));
    range(slopes).map_or(0.0, |(low, high)| high - low)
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
