//! Short tables for a terminal.

use super::Tables;
use crate::console::counted;
use crate::sweep::{Axis, Values};

/// With more cells than this, a row stands for all the cells of an algorithm.
const MAX_ROWS: usize = 24;

/// The axes that take more than one value. `n_bound` is left out where it only follows n.
pub fn varying_axes<'a>(
    axes: &[Axis],
    cells: impl Iterator<Item = &'a Values> + Clone,
) -> Vec<Axis> {
    let follows_n = |values: &Values| {
        let number = |axis| values.number(axis).map(|number| number as u64);
        (number(Axis::N).zip(number(Axis::NBound)))
            .is_none_or(|(n, bound)| n.next_power_of_two() == bound)
    };
    let varies = |axis: &Axis| {
        let mut values = cells.clone().filter_map(|values| values.get(*axis));
        let first = values.next();
        // An axis that only some cells have matters too, if it has no default.
        let optional = *axis == Axis::Epsilon && cells.clone().any(|v| !v.has(*axis));
        (values.any(|value| Some(value) != first) || optional && first.is_some())
            && !(*axis == Axis::NBound && cells.clone().all(follows_n))
    };
    axes.iter().copied().filter(varies).collect()
}

/// Those of `axes` that apply, as `n=64 k=8`.
pub fn spelt(values: &Values, axes: &[Axis]) -> String {
    let pairs =
        (axes.iter()).filter_map(|axis| Some(format!("{}={}", axis.name(), values.get(*axis)?)));
    pairs.collect::<Vec<_>>().join(" ")
}

/// Rows under a header, in columns: numbers to the right, and other text to the left.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let numeric =
        |text: &str| text.is_empty() || text == "inf" || text.starts_with(char::is_numeric);
    let layout: Vec<_> = (0..rows[0].len())
        .map(|column| {
            let width = rows.iter().map(|row| row[column].chars().count()).max();
            let right = rows[1..].iter().all(|row| numeric(&row[column]));
            (width.unwrap_or(0), right)
        })
        .collect();
    let line = |row: &Vec<String>| {
        let fields = row.iter().zip(&layout).map(|field| match field {
            (text, &(width, true)) => format!("{text:>width$}  "),
            (text, &(width, false)) => format!("{text:<width$}  "),
        });
        fields.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// What the short table shows of a cell.
struct DigestRow<'a> {
    values: &'a Values,
    trials: u64,
    solved: u64,
    /// The mean, the interval's half-width, the bound and the ratio.
    figures: [Option<f64>; 4],
}

/// Rounds against bounds, in a few lines however large the sweep.
pub fn digest(tables: &Tables) -> String {
    let lines: Vec<_> = (tables.finished.iter())
        .map(|finished| {
            let (cell, moments) = (finished.cell, &finished.moments);
            let (bound, ratio) = (finished.theorem(), finished.ratio(finished.theorem()));
            DigestRow {
                values: &cell.values,
                trials: moments.trials(),
                solved: moments.solved(),
                figures: [moments.mean(), moments.half_width(), bound, ratio],
            }
        })
        .collect();
    if lines.len() <= MAX_ROWS {
        return by_cell(&tables.plan.axes, &lines);
    }
    let cells = counted(lines.len(), "cell");
    by_algorithm(&lines) + &format!("Ranges are over the cells; summary.csv has all {cells}.\n")
}

fn by_cell(axes: &[Axis], lines: &[DigestRow]) -> String {
    let mut axes = varying_axes(axes, lines.iter().map(|line| line.values));
    axes.extend([Axis::Algorithm, Axis::N]);
    axes.sort();
    axes.dedup();
    let names = axes.iter().map(|axis| axis.name());
    let header = names.chain(["solved", "rounds", "±95%", "bound", "ratio"]);
    let mut rows = vec![header.map(str::to_owned).collect()];
    rows.extend(lines.iter().map(|line| {
        let values = (axes.iter()).map(|axis| line.values.value(*axis).to_string());
        let solved = format!("{}/{}", line.solved, line.trials);
        let figures = line.figures.map(|f| f.map(rounded).unwrap_or_default());
        values.chain([solved]).chain(figures).collect()
    }));
    aligned(&rows)
}

fn by_algorithm(lines: &[DigestRow]) -> String {
    let mut groups: Vec<(&str, Vec<&DigestRow>)> = Vec::new();
    for line in lines {
        let algorithm = line.values.text(Axis::Algorithm);
        match groups.iter_mut().find(|(name, _)| *name == algorithm) {
            Some((_, group)) => group.push(line),
            None => groups.push((algorithm, vec![line])),
        }
    }
    let header = ["algorithm", "cells", "solved", "rounds", "bound", "ratio"];
    let mut rows = vec![header.map(str::to_owned).to_vec()];
    rows.extend(groups.into_iter().map(|(algorithm, group)| {
        let total = |count: fn(&&DigestRow) -> u64| group.iter().map(count).sum::<u64>();
        let solved = format!("{}/{}", total(|l| l.solved), total(|l| l.trials));
        let ranges = [0, 2, 3].map(|index| {
            let figures = || group.iter().filter_map(|line| line.figures[index]);
            let ends = figures().reduce(f64::min).zip(figures().reduce(f64::max));
            (ends.map(|(low, high)| format!("{} to {}", rounded(low), rounded(high))))
                .unwrap_or_default()
        });
        let counts = [algorithm.to_owned(), group.len().to_string(), solved];
        counts.into_iter().chain(ranges).collect()
    }));
    aligned(&rows)
}

/// About three significant digits.
fn rounded(value: f64) -> String {
    match value {
        0.0 => "0".to_owned(),
        0.001..0.1 => format!("{value:.4}"),
        0.1..1.0 => format!("{value:.3}"),
        1.0..10.0 => format!("{value:.2}"),
        10.0..100.0 => format!("{value:.1}"),
        100.0..1e6 => format!("{value:.0}"),
        _ => format!("{value:.2e}"),
    }
}
