//! Groups cells into series: those that differ only along one axis.
//!
//! An axis is held by how the sweep gives it, so `k = "n/4"` is one word however k comes out.
//! Nothing measured enters a key.

mod key;
mod vocabulary;

pub use key::{Axes, Held, distinct, varying, widest};
pub use vocabulary::{Vocabulary, Word};

use crate::analysis::Summary;
use crate::columns::Value;
use crate::sweep::{Axis, Cell, Origin, Plan};
use std::collections::BTreeMap;

/// One way in which the sweep reaches a cell.
#[derive(Clone, Copy)]
pub struct Entry {
    pub cell: usize,
    pub key: Held,
    block: usize,
    zipped: Axes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Two or more values of the axis.
    Curve,
    Point,
    /// The axis does not apply to the cell.
    Level,
}

#[derive(Clone, Debug)]
pub struct Series {
    pub key: Held,
    pub cells: Vec<usize>,
    pub reach: Reach,
}

/// An axis with all the series along it.
pub type Swept = (Axis, Vec<Series>);

pub struct Grid<'a> {
    pub plan: &'a Plan,
    pub summary: &'a Summary,
    pub vocabulary: Vocabulary<'a>,
    pub entries: Vec<Entry>,
    /// The axes along which a slope means something.
    pub numeric: Axes,
    /// Minor axes that the sweep leaves at their defaults.
    pub unmentioned: Axes,
    /// For each block, the words for its zipped axes when they all advance.
    zips: BTreeMap<usize, Held>,
}

impl<'a> Grid<'a> {
    pub fn new(plan: &'a Plan, summary: &'a Summary) -> Self {
        let has_epsilon = (plan.cells.iter()).any(|cell| cell.values.has(Axis::Epsilon));
        let mut vocabulary = Vocabulary::new(&plan.axes);
        let mut entries = Vec::new();
        let axes = || plan.axes.iter().copied();
        let numeric: Axes = axes().filter(|axis| axis.declared().is_fitted).collect();
        let mut mentioned: Axes = axes().filter(|axis| axis.declared().is_principal).collect();
        let mut zip_values = BTreeMap::<(usize, Axis), Vec<&Value>>::new();
        for (index, cell) in plan.cells.iter().enumerate() {
            for origin in &cell.origins {
                let zipped = Axes::of(&origin.zipped) & numeric;
                let mut key = Held::default();
                for (axis, value) in cell.values.iter() {
                    key[axis] =
                        vocabulary.number(axis, held(cell, origin, axis, value, has_epsilon));
                    if zipped.has(axis) {
                        let values = zip_values.entry((origin.block, axis)).or_default();
                        values.push(value);
                    }
                }
                if has_epsilon && key[Axis::K] != 0 && key[Axis::Epsilon] == 0 {
                    key[Axis::Epsilon] = vocabulary.number(Axis::Epsilon, Word::FullGossip);
                }
                mentioned = mentioned | (key.axes() - Axes::of(&origin.defaulted));
                entries.push(Entry { cell: index, key, block: origin.block, zipped });
            }
        }
        let mut zips = BTreeMap::<usize, Held>::new();
        for ((block, axis), mut values) in zip_values {
            values.sort_by(|a, b| a.number().unwrap_or(0.0).total_cmp(&b.number().unwrap_or(0.0)));
            let (least, most) = (values[0], values[values.len() - 1]);
            let word = if least == most { Word::Value(least) } else { Word::Zipped(least, most) };
            zips.entry(block).or_default()[axis] = vocabulary.number(axis, word);
        }
        let renumber = vocabulary.sort();
        let keys = entries.iter_mut().map(|entry| &mut entry.key);
        for key in keys.chain(zips.values_mut()) {
            *key = renumber(*key);
        }
        let unmentioned = (Axes::ALL - mentioned).among(&plan.axes);
        let unmentioned = unmentioned.filter(|&axis| vocabulary.words(axis).len() < 2).collect();
        Self { plan, summary, vocabulary, entries, numeric, unmentioned, zips }
    }

    /// The sweep's axes that are in `set`, in order.
    pub fn each(&self, set: Axes) -> impl Iterator<Item = Axis> + use<'a> {
        set.among(&self.plan.axes)
    }

    /// The numeric axes along which some series has two values or more.
    pub fn swept(&self) -> Vec<Swept> {
        self.each(self.numeric)
            .filter(|&axis| self.vocabulary.words(axis).len() > 1)
            .map(|axis| (axis, self.along(axis, &self.entries)))
            .filter(|(_, series)| series.iter().any(|one| one.reach == Reach::Curve))
            .collect()
    }

    /// The series that these entries form along `axis`, in the order of their keys.
    pub fn along(&self, axis: Axis, entries: &[Entry]) -> Vec<Series> {
        let value = |cell: usize| self.plan.cells[cell].values.get(axis);
        let mut groups = BTreeMap::<Held, Vec<usize>>::new();
        let mut series = Vec::new();
        for entry in entries {
            let (mut key, cell) = (entry.key, entry.cell);
            if value(cell).is_none() {
                series.push(Series { key, cells: vec![cell], reach: Reach::Level });
                continue;
            }
            if entry.zipped.has(axis) {
                for partner in self.each(entry.zipped & key.axes()) {
                    key[partner] = self.zips[&entry.block][partner];
                }
            }
            key[axis] = 0;
            groups.entry(key).or_default().push(cell);
        }
        // A cell that lacks an axis belongs to the series of each value of that axis: τ = ∞ ends
        // the series of every kind of dynamics.
        let shapes = distinct(groups.keys().map(Held::axes));
        for key in widest(groups.keys().copied()) {
            let parts = key::narrower(key, &shapes).chain([key]);
            let cells = distinct(parts.filter_map(|part| groups.get(&part)).flatten().copied());
            let varies = cells.iter().any(|&cell| value(cell) != value(cells[0]));
            let reach = if varies { Reach::Curve } else { Reach::Point };
            series.push(Series { key, cells, reach });
        }
        series.sort_by_key(|one| one.key);
        series.dedup_by(|a, b| a.key == b.key && a.cells == b.cells);
        series
    }
}

fn held<'a>(
    cell: &'a Cell,
    origin: &'a Origin,
    axis: Axis,
    value: &'a Value,
    has_epsilon: bool,
) -> Word<'a> {
    if axis == Axis::K && cell.values.has(Axis::Epsilon) {
        return Word::Formula("n");
    }
    if let Some(formula) = origin.formulas.get(&axis) {
        return Word::Formula(formula.trim());
    }
    let defaulted = origin.defaulted.contains(&axis);
    match axis {
        Axis::NBound | Axis::TransferError if defaulted => Word::Default,
        Axis::Delta if defaulted && cell.values.text(Axis::Topology) == "star-line" => {
            Word::Default
        }
        // Full gossip with k = n is what ε-gossip is compared with.
        Axis::K if has_epsilon && cell.values.get(Axis::N) == Some(value) => Word::Formula("n"),
        _ => Word::Value(value),
    }
}

/// The cells of these series, each once and in order.
pub fn cells_of<'s>(series: impl IntoIterator<Item = &'s Series>) -> Vec<usize> {
    let mut cells: Vec<_> = series.into_iter().flat_map(|one| &one.cells).copied().collect();
    cells.sort_unstable();
    cells.dedup();
    cells
}
