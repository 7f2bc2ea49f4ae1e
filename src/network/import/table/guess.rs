//! Checks a table without a header against the usual order of columns.
//!
//! Two columns of nodes share many values, while times, weights and row numbers share few with
//! them. The values never choose an unusual order: they only confirm a usual one, or leave a doubt.

use super::roles::Role::{self, End, Skip, Start, Time, U, V};
use super::{Row, Table, is_value};
use crate::network::import::labels::Labels;
use crate::network::import::number::{Decimal, whole};
use crate::network::import::time;
use std::borrow::Cow;

/// Enough rows to judge by, and few enough for their values to stay under the limit on labels.
const MAX_ROWS: usize = 1 << 21;

type Guess = Result<&'static [Role], &'static str>;

/// How many distinct values occur in each subset of the first few columns, and in no other.
struct Overlaps([usize; 16]);

impl Overlaps {
    fn measure(table: &Table, columns: &[usize]) -> Self {
        let (mut labels, mut subsets, mut rows) = (Labels::default(), Vec::<u8>::new(), 0);
        // A fault only ends the count early; reading the rows reports it.
        let _ = table.each_row(|row| {
            rows += 1;
            for (place, &column) in columns
                .iter()
                .take(4)
                .enumerate()
                .filter(|_| rows <= MAX_ROWS)
            {
                let value = match row.fields.get(column) {
                    Some(Cow::Borrowed(text)) => text.strip_suffix(".0").unwrap_or(text).into(),
                    Some(owned) => owned.clone(),
                    None => continue,
                };
                let id = labels.id(value, row.line)? as usize;
                subsets.resize(labels.all().len(), 0);
                subsets[id] |= 1 << place;
            }
            Ok(())
        });
        let mut counts = [0; 16];
        subsets
            .iter()
            .for_each(|&subset| counts[subset as usize] += 1);
        Self(counts)
    }

    fn count(&self, wanted: impl Fn(usize) -> bool) -> usize {
        (1..16)
            .filter(|&subset| wanted(subset))
            .map(|subset| self.0[subset])
            .sum()
    }

    fn distinct(&self, a: usize, b: usize) -> usize {
        self.count(|subset| subset & (1 << a | 1 << b) != 0)
    }

    /// The share of two columns' values that both have.
    fn shared(&self, a: usize, b: usize) -> f64 {
        let both = self.count(|subset| subset >> a & subset >> b & 1 == 1);
        both as f64 / self.distinct(a, b).max(1) as f64
    }
}

fn times(table: &Table, column: usize) -> Vec<Option<time::Time>> {
    table
        .sample
        .iter()
        .map(|row| time::value(row.get(column)))
        .collect()
}

/// Whether the rows are a square with only zeros and ones, or with zeros down the diagonal.
fn is_matrix(rows: &[Row], columns: &[usize]) -> bool {
    let is_square = |columns: &[usize]| {
        let Some(labels) = rows
            .len()
            .checked_sub(columns.len())
            .filter(|&extra| extra <= 1)
        else {
            return false;
        };
        let cell = |row: usize, column: usize| whole(rows[labels + row].get(columns[column]));
        let all = 0..columns.len();
        let binary = all.clone().all(|row| {
            all.clone()
                .all(|column| matches!(cell(row, column), Some(0 | 1)))
        });
        columns.len() >= 3 && (binary || all.clone().all(|at| cell(at, at) == Some(0)))
    };
    is_square(columns) || is_square(&columns[1..])
}

/// `u v`, then weights or other data. There are three `columns` or more.
pub fn graph(table: &Table, columns: &[usize]) -> Guess {
    let third = || table.sample.iter().map(|row| row.get(columns[2]));
    let is_fraction =
        |field: &str| Decimal::parse(&field.replace(',', ".")).is_some_and(|n| !n.is_whole());
    if table.konect_kind().is_some() || third().all(|field| field.starts_with('{')) {
        return Ok(&[U, V]);
    }
    if is_matrix(&table.sample, columns) || columns.len() > 16 {
        return Err("they look like an adjacency matrix, which is read only as Matrix Market");
    }
    if columns.len() == 3 && third().any(is_fraction) {
        return Ok(&[U, V]);
    }
    let overlaps = Overlaps::measure(table, columns);
    let (usual, shifted) = (overlaps.shared(0, 1), overlaps.shared(1, 2));
    let first = times(table, columns[0]);
    let rises = first[0].is_some() && first.is_sorted();
    let is_star = overlaps.distinct(0, 0) == 1
        && table.holds_values(columns[1]) == table.holds_values(columns[0]);
    let names_follow = !third().any(is_value);
    if names_follow && overlaps.shared(0, 2) > usual {
        Err("the first and third share their values, as when names hold spaces and have no quotes")
    } else if is_star && table.holds_values(columns[2]) && shifted < 0.4 {
        Ok(&[U, V])
    } else if shifted > usual || (rises && shifted >= 0.4 && usual < 0.9) {
        Err("the second and third look like the nodes, as in a trace or after row numbers")
    } else if usual == 0.0 && table.sample.len() > 1 {
        Err("the first two have no value in common")
    } else {
        Ok(&[U, V])
    }
}

/// `t u v` with anything after it, or `u v start end`. There are three `columns` or more.
pub fn trace(table: &Table, columns: &[usize]) -> Guess {
    if table.konect_kind().is_some() {
        return if columns.len() == 4 {
            Ok(&[U, V, Skip, Time])
        } else {
            Err("KONECT's times are in a fourth column")
        };
    }
    let overlaps = Overlaps::measure(table, columns);
    let (leading, middle) = (overlaps.shared(0, 1), overlaps.shared(1, 2));
    let values: Vec<_> = columns
        .iter()
        .take(4)
        .map(|&column| times(table, column))
        .collect();
    let rows = table.sample.len();
    // Most rows decide, so that a damaged one is reported by its line.
    let mostly = |count: usize| 3 * count >= 2 * rows;
    let ordered = |a: usize, b: usize| {
        let pairs = values[a].iter().zip(&values[b]);
        mostly(
            pairs
                .filter(|(start, end)| start.is_some() && start <= end)
                .count(),
        )
    };
    let starts_with_time = mostly(values[0].iter().flatten().count());
    if columns.len() >= 4 && ordered(2, 3) && !(starts_with_time && middle > 2.0 * leading) {
        let least = |at: usize| values[at].iter().flatten().copied().min().unwrap_or(0);
        let most = |at: usize| values[at].iter().flatten().copied().max().unwrap_or(0);
        return if starts_with_time && leading <= middle {
            Err("they fit both `t u v` and `u v start end`")
        } else if least(2) != 0 && most(2).abs() < least(3) / 10 {
            Err("the third may be a start or a weight")
        } else if ordered(0, 1)
            && most(1) > most(3)
            && overlaps.distinct(0, 1) > overlaps.distinct(2, 3)
        {
            Err("either the first two or the next two may be the times")
        } else {
            Ok(&[U, V, Start, End])
        };
    }
    let nodes_lead = leading > middle * if values[0].is_sorted() { 2.0 } else { 1.0 };
    if !starts_with_time {
        Err("the first is not a time like 1234.5 or 2024-01-31 09:30:00")
    } else if nodes_lead && table.holds_values(columns[2]) {
        Err("the first two look like the nodes")
    } else if middle == 0.0
        && (overlaps.shared(2, 3) > 0.0
            || overlaps.distinct(0, 0) < overlaps.distinct(2, 2) && table.holds_values(columns[2]))
    {
        Err("the second and third have no value in common")
    } else {
        Ok(&[Time, U, V])
    }
}
