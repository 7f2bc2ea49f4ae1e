//! Which figures a sweep gets.

use super::build::build;
use super::layout::{AxisRoles, comparable};
use super::notes::why_empty;
use super::parts::Figure;
use super::reader::FigureRequest;
use crate::console::counted;
use crate::report::label::Label;
use crate::report::lists::{distinct, thinned};
use crate::report::series::{
    Axes, Grid, KeyedCell, Series, SeriesKey, SeriesKind, Swept, cells_of, varying, widest,
};
use crate::report::titles::symbol;
use crate::sweep::{Along, Axis, Clock, FigureSpec};
use std::collections::{BTreeMap, BTreeSet};

/// The default figures of one y, which the axes share.
const DEFAULT_FIGURES: usize = 12;
const DEFAULT_FIGURES_AN_AXIS: usize = 4;
const FIGURES_A_BLOCK: usize = 12;

const COVERAGE: &str = "coverage_mean";
/// What is drawn by default, if the summary has it, and whether even of two points that would
/// otherwise be in no figure.
const DEFAULT_YS: [(&str, bool); 5] = [
    ("rounds_mean", true),
    ("connections_per_delivery_mean", true),
    (COVERAGE, false),
    ("delay_mean", false),
    ("ratio", false),
];

#[derive(Default)]
pub struct Gallery {
    pub figures: Vec<Figure>,
    /// What was left out, and why, in sentences.
    pub omissions: Vec<String>,
}

/// Series with the x that they are drawn against.
struct Topic<'s> {
    x: Along,
    series: Vec<&'s Series>,
    categories: Option<&'s BTreeMap<usize, SeriesKey>>,
    spec: Option<&'s FigureSpec>,
    /// The most figures for each y.
    limit: usize,
}

struct Chooser<'a> {
    grid: &'a Grid<'a>,
    swept: &'a [Swept],
    gallery: Gallery,
}

pub fn choose(grid: &Grid, swept: &[Swept]) -> Gallery {
    let mut chooser = Chooser { grid, swept, gallery: Gallery::default() };
    let specs = &grid.plan.figures;
    specs.iter().for_each(|spec| chooser.add_block(spec));
    if grid.plan.measures.spread && specs.iter().all(|spec| spec.x.axis().is_some()) {
        chooser.add_timeline(Clock::Own, &grid.entries, None);
    }
    if specs.is_empty() {
        chooser.add_defaults();
    }
    chooser.gallery.omissions.dedup();
    chooser.gallery
}

impl Chooser<'_> {
    /// Curves of three points or more get figures. An axis with two values only tells their series
    /// or panels apart, unless that leaves cells in no figure.
    fn add_defaults(&mut self) {
        let grid = self.grid;
        let is_long = |one: &Series| one.kind == SeriesKind::Curve && one.cells.len() > 2;
        let long = self.swept.iter().filter(|(_, series)| series.iter().any(is_long)).count();
        let limit = (DEFAULT_FIGURES / long.max(1)).clamp(1, DEFAULT_FIGURES_AN_AXIS);
        let mut placed = BTreeSet::new();
        let deserve_a_figure =
            |cells: usize, placed: &BTreeSet<_>| cells > if placed.is_empty() { 0 } else { 2 };
        for is_first_pass in [true, false] {
            for (x, series) in self.swept {
                let is_new = |one: &Series| one.cells.iter().any(|cell| !placed.contains(cell));
                let series =
                    comparable(
                        series,
                        |one| if is_first_pass { is_long(one) } else { is_new(one) },
                    );
                let mut cells = cells_of(series.iter().copied());
                cells.retain(|cell| is_first_pass || !placed.contains(cell));
                if deserve_a_figure(cells.len(), &placed) {
                    placed.extend(cells);
                    let x = Along::Axis(*x);
                    self.add(&Topic { x, series, categories: None, spec: None, limit });
                }
            }
        }
        // Cells that lie on no curve, and beside none, are compared with each other.
        let mut rest = grid.entries.clone();
        rest.retain(|entry| !placed.contains(&entry.cell));
        let count = grid.plan.cells.len() - placed.len();
        if deserve_a_figure(count, &placed) {
            let differing = varying(rest.iter().map(|entry| entry.key)) - Axis::Algorithm;
            let networks = differing & Axes::of(&[Axis::Topology, Axis::File]);
            let sets = [networks, differing - grid.numeric, differing];
            let x = sets.into_iter().flat_map(|set| grid.each(set)).next();
            self.add_categories(x.unwrap_or(Axis::Algorithm), &rest, None);
        } else if count > 0 {
            let cells = counted(count, "cell");
            self.gallery
                .omissions
                .push(format!("The figures leave out {cells} that only the table shows."));
        }
    }

    fn add_block(&mut self, spec: &FigureSpec) {
        let grid = self.grid;
        let chosen = distinct(spec.cells.iter().copied());
        let mut entries = grid.entries.clone();
        entries.retain(|entry| chosen.binary_search(&entry.cell).is_ok());
        let x = match spec.x {
            Along::Time(clock) => return self.add_timeline(clock, &entries, Some(spec)),
            Along::Axis(x) if grid.numeric.has(x) => x,
            Along::Axis(x) => return self.add_categories(x, &entries, Some(spec)),
        };
        let xs = grid.summary.column(x.name());
        let moves =
            |one: &Series| (one.cells.iter()).any(|&cell| xs.value(cell) != xs.value(one.cells[0]));
        // An x that only follows another axis, as Δ follows n on stars, is drawn along that one's series.
        let (mut series, mut rest) = (Vec::new(), entries.clone());
        for axis in [x].into_iter().chain(self.swept.iter().map(|(axis, _)| *axis)) {
            series.extend(grid.along(axis, &rest).into_iter().filter(moves));
            let taken = cells_of(&series);
            rest.retain(|entry| taken.binary_search(&entry.cell).is_err());
        }
        if series.is_empty() {
            return self.add_categories(x, &entries, Some(spec));
        }
        series.extend(grid.along(x, &rest));
        let series = comparable(&series, |_| true);
        let strays = chosen.len() - cells_of(series.iter().copied()).len();
        if strays > 0 {
            self.gallery.omissions.push(format!(
                "The figure of {} against {} leaves out {} with no series to stand beside.",
                spec.y,
                symbol(x).text,
                counted(strays, "cell")
            ));
        }
        let limit = FIGURES_A_BLOCK;
        self.add(&Topic { x: spec.x, series, categories: None, spec: Some(spec), limit });
    }

    /// Each cell is a curve of its own.
    fn add_timeline(&mut self, clock: Clock, entries: &[KeyedCell], spec: Option<&FigureSpec>) {
        let mut series: Vec<_> = entries.iter().map(|entry| lone(entry, Axes::ALL)).collect();
        series.dedup_by_key(|one| one.cells[0]);
        let (x, series) = (Along::Time(clock), series.iter().collect());
        self.add(&Topic { x, series, categories: None, spec, limit: limit_of(spec) });
    }

    /// Draws against the values of `x` as names, with whatever goes with each (a file's n).
    fn add_categories(&mut self, x: Axis, entries: &[KeyedCell], spec: Option<&FigureSpec>) {
        let grid = self.grid;
        let count = |axes| distinct(entries.iter().map(|entry| entry.key.only(axes))).len();
        let asked = spec.into_iter().flat_map(|spec| spec.series.iter().chain(&spec.panels));
        let open = Axes::ALL - Axis::Algorithm - grid.unmentioned;
        let open = asked.fold(open, |open, axes| open - Axes::of(axes));
        // Imported networks share one topology, and each gets a row of its own.
        let naming = match x {
            Axis::Topology => Axes::of(&[x, Axis::File]),
            _ => x.into(),
        };
        let values = count(naming);
        let goes_along = |&axis: &Axis| count(axis.into()) > 1 && count(naming | axis) == values;
        let named = grid.each(open).filter(goes_along).collect::<Axes>() | naming;
        let categories = entries.iter().map(|entry| (entry.cell, entry.key.only(named))).collect();
        let held = Axes::ALL - (named - Axis::Algorithm);
        let series: Vec<_> = entries.iter().map(|entry| lone(entry, held)).collect();
        let (x, series) = (Along::Axis(x), series.iter().collect());
        self.add(&Topic { x, series, categories: Some(&categories), spec, limit: limit_of(spec) });
    }

    fn add(&mut self, topic: &Topic) {
        let (grid, &Topic { x, categories, spec, limit, .. }) = (self.grid, topic);
        let layout = AxisRoles::new(grid, &topic.series, x.axis(), spec);
        let x_name = x.axis().map_or("time", Axis::name);
        let x_text = x.axis().map_or(x_name.to_owned(), |x| symbol(x).text);

        let splits = widest(topic.series.iter().map(|one| one.key.only(layout.figures)));
        if splits.len() > limit {
            self.gallery.omissions.push(format!(
                "Against {x_text}, only {limit} of the {} settings of {} are drawn. \
                 A [[figure]] block with a `where` filter draws any other.",
                splits.len(),
                Label::join(grid.each(layout.figures).map(symbol), ", ").text
            ));
        }
        let splits = thinned(splits, limit);
        for (y, is_essential) in ys(grid, topic) {
            let stem = (spec.and_then(|spec| spec.name.clone()))
                .unwrap_or_else(|| format!("{}-vs-{x_name}", y.trim_end_matches("_mean")));
            let mut empty = 0;
            for split in &splits {
                let mut series = topic.series.clone();
                series.retain(|one| one.key.only(layout.figures).is_within(split));
                let name = self.free_name(spec, &stem, splits.len() > 1);
                match build(grid, &FigureRequest { name, x, y, series, categories, layout, spec }) {
                    Some(figure) if is_essential || !figure.is_slight() => {
                        self.gallery.figures.push(figure)
                    }
                    Some(_) => {}
                    None => empty += 1,
                }
            }
            if empty > 0 || splits.is_empty() {
                self.gallery.omissions.push(format!(
                    "Left out {} of {y} against {x_text} ({stem}): no cell there has a value to draw. {}",
                    counted(empty.max(1), "figure"),
                    if splits.is_empty() { "Its `where` passes no cell." } else { why_empty(grid, y) }
                ));
            }
        }
    }

    /// Some file systems ignore letter case, so names must differ in more than that.
    fn free_name(&self, spec: Option<&FigureSpec>, stem: &str, numbered: bool) -> String {
        let own = spec.and_then(|spec| spec.name.as_ref());
        let reserved = self.grid.plan.figures.iter().filter_map(|other| other.name.as_ref());
        let made = self.gallery.figures.iter().map(|figure| &figure.name);
        let taken = reserved.filter(|&name| Some(name) != own).chain(made);
        let is_free = |name: &String| !taken.clone().any(|other| other.eq_ignore_ascii_case(name));
        (1..)
            .map(|number| match number {
                1 if !numbered => stem.to_owned(),
                _ => format!("{stem}-{number}"),
            })
            .find(is_free)
            .expect("there are more numbers than figures")
    }
}

/// The columns to draw, each with whether even a slight figure of it is kept.
fn ys<'s>(grid: &Grid, topic: &Topic<'s>) -> Vec<(&'s str, bool)> {
    match (topic.spec, topic.x) {
        (Some(spec), _) => vec![(&spec.y, true)],
        (None, Along::Time(_)) => vec![(COVERAGE, true)],
        (None, Along::Axis(_)) => {
            let coverage = grid.summary.column(COVERAGE);
            let mut cells = topic.series.iter().flat_map(|one| &one.cells);
            let is_whole =
                cells.all(|&cell| coverage.finite(cell).is_none_or(|share| share == 1.0));
            let is_of_use =
                |y| grid.summary.column(y).declared().is_some() && !(y == COVERAGE && is_whole);
            DEFAULT_YS.into_iter().filter(|&(y, _)| is_of_use(y)).collect()
        }
    }
}

fn limit_of(spec: Option<&FigureSpec>) -> usize {
    spec.map_or(DEFAULT_FIGURES_AN_AXIS, |_| FIGURES_A_BLOCK)
}

/// A series of one cell, which holds these axes.
fn lone(entry: &KeyedCell, held: Axes) -> Series {
    Series { key: entry.key.only(held), cells: vec![entry.cell], kind: SeriesKind::Single }
}
