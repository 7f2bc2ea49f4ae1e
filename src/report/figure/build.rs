//! Turns series into one figure's panels, curves and points.

use super::layout::{Layout, varying};
use super::{Curve, Figure, Panel, Point, Scale, Style};
use crate::report::label::{Label, shortened};
use crate::report::series::{Axes, Grid, Key, Reach, Series, distinct, widest};
use crate::report::summary::Column;
use crate::report::{counted, range, spread};
use crate::sweep::Axis;
use std::collections::{BTreeMap, BTreeSet};

const MOST_SERIES: usize = 12;
const MOST_CATEGORIES: usize = 24;
const MOST_POINTS: usize = 2400;
const MOST_POINTS_A_CURVE: usize = 200;

pub struct Draft<'a> {
    pub name: String,
    pub title: &'a str,
    pub x: Axis,
    pub y: &'a str,
    pub series: Vec<&'a Series>,
    pub categories: Option<&'a BTreeMap<usize, Key>>,
    pub layout: Layout,
    /// Whether a `[[figure]]` block asked for it.
    pub asked: bool,
}

/// `None` if no cell has a value to draw.
pub fn build(grid: &Grid, draft: Draft) -> Option<Figure> {
    let Draft { layout, .. } = draft;
    let mut reader = Reader::new(grid, &draft);
    let mut notes = Vec::new();
    let all_cells = distinct(draft.series.iter().flat_map(|one| &one.cells));
    let missing = all_cells
        .iter()
        .filter(|&&&cell| reader.y.finite(cell).is_none());
    notes.extend(reader.explain(missing.map(|&&cell| cell)));
    let mut series = draft.series.clone();
    series.retain(|one| {
        one.cells
            .iter()
            .any(|&cell| reader.y.finite(cell).is_some())
    });

    let keys = || series.iter().map(|one| one.key);
    let mut limited = |keys: Vec<Key>, limit, what| {
        if keys.len() > limit {
            notes.push(format!("{limit} of {} {what} are shown.", keys.len()));
        }
        spread(keys, limit)
    };
    let panel_keys = widest(keys().map(|key| key.only(layout.panels)));
    let panel_keys = limited(panel_keys, if draft.asked { 16 } else { 9 }, "panels");
    let is_in = |key: &Key, panel| key.only(layout.panels).is_within(panel);
    let shown = keys().filter(|key| panel_keys.iter().any(|panel| is_in(key, panel)));
    // The algorithm is always in the key, since the style follows it.
    let styled = layout.series | Axis::Algorithm;
    let legend_keys = limited(
        distinct(shown.map(|key| key.only(styled))),
        MOST_SERIES,
        "series",
    );
    if let Some(categories) = draft.categories {
        let used = series.iter().map(|one| categories[&one.cells[0]]);
        reader.categories = limited(distinct(used), MOST_CATEGORIES, "rows");
    }

    // One key can stand for several series: those of the categories, or a level beside a curve.
    let mut groups = BTreeMap::<(usize, usize, bool), BTreeSet<usize>>::new();
    for one in &series {
        let Ok(entry) = legend_keys.binary_search(&one.key.only(styled)) else {
            continue;
        };
        let level = one.reach == Reach::Level && reader.is_level(one.cells[0]);
        for (panel, _) in panel_keys
            .iter()
            .enumerate()
            .filter(|(_, panel)| is_in(&one.key, panel))
        {
            groups
                .entry((panel, entry, level))
                .or_default()
                .extend(&one.cells);
        }
    }
    let allowance = (MOST_POINTS / groups.len().max(1)).clamp(MOST_CATEGORIES, MOST_POINTS_A_CURVE);
    let label = |key: &Key| {
        grid.vocabulary
            .label(&key.only(Axes::ALL - grid.unmentioned))
    };
    let mut panels: Vec<_> = panel_keys
        .iter()
        .map(|key| Panel {
            label: label(key),
            curves: Vec::new(),
        })
        .collect();
    let mut thinned = false;
    for ((panel, series, level), cells) in groups {
        let mut points: Vec<_> = cells
            .into_iter()
            .filter_map(|cell| reader.point(cell, level))
            .collect();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        thinned |= points.len() > allowance;
        let mut points = spread(points, allowance);
        scale_guide(&mut points);
        if !points.is_empty() {
            panels[panel].curves.push(Curve {
                series,
                level,
                points,
            });
        }
    }
    if thinned {
        notes.push(format!("Series are thinned to {allowance} points."));
    }
    panels.retain(|panel| !panel.curves.is_empty());
    if stretch_levels(&mut panels) {
        let x = crate::report::label::symbol(draft.x).text;
        notes.push(format!(
            "A series to which {x} does not apply is drawn level."
        ));
    }

    let constant = Axes::ALL - styled - layout.panels - varying(keys());
    let mut fixed = Key::default();
    for key in keys() {
        (constant & key.axes())
            .iter()
            .for_each(|axis| fixed[axis] = key[axis]);
    }
    let mut figure = Figure {
        name: draft.name.clone(),
        title: Label::plain(&shortened(draft.title, 240)).text,
        fixed: label(&fixed),
        x: draft.x,
        y: draft.y.to_owned(),
        x_scale: Scale::Category,
        y_scale: Scale::Linear,
        categories: (reader.categories.iter())
            .map(|key| {
                if key.axes().is_empty() {
                    Label::plain("all")
                } else {
                    grid.vocabulary.label(key)
                }
            })
            .collect(),
        legend: legend_keys
            .iter()
            .map(label)
            .zip(styles(grid, &legend_keys))
            .collect(),
        guide: None,
        panels,
        notes,
    };
    if draft.categories.is_none() {
        figure.x_scale = scale(draft.x.name(), figure.points().map(|point| point.x));
    }
    figure.y_scale = scale(draft.y, figure.points().map(|point| point.y));
    if figure.points().any(|point| point.guide.is_some()) {
        let cells = series.iter().flat_map(|one| &one.cells);
        figure.guide = Some(guide_label(grid, cells.copied()));
    }
    (!figure.panels.is_empty()).then_some(figure)
}

/// Reads points from the summary.
struct Reader<'a> {
    grid: &'a Grid<'a>,
    draft: &'a Draft<'a>,
    x: Column<'a>,
    y: Column<'a>,
    /// The mean and its interval, if y is the mean or a multiple of it.
    interval: Option<[Column<'a>; 3]>,
    /// The bound, if y counts rounds.
    bound: Option<Column<'a>>,
    categories: Vec<Key>,
}

impl<'a> Reader<'a> {
    fn new(grid: &'a Grid, draft: &'a Draft) -> Self {
        let (column, y) = (|name| grid.summary.column(name), draft.y);
        let guided = y.starts_with("rounds") && y != "rounds_sd" && draft.categories.is_none();
        Self {
            grid,
            draft,
            x: column(draft.x.name()),
            y: column(y),
            interval: (y == "rounds_mean" || y.starts_with("ratio"))
                .then(|| ["rounds_mean", "rounds_ci_low", "rounds_ci_high"].map(column)),
            bound: guided.then(|| column("bound")),
            categories: Vec::new(),
        }
    }

    fn is_level(&self, cell: usize) -> bool {
        !self.grid.plan.cells[cell]
            .values
            .contains_key(&self.draft.x)
    }

    fn point(&self, cell: usize, level: bool) -> Option<Point> {
        let x = match self.draft.categories {
            Some(categories) => self.categories.binary_search(&categories[&cell]).ok()? as f64,
            None if level => f64::NAN,
            None => self.x.number(cell)?,
        };
        let y = self.y.finite(cell)?;
        let interval = self.interval.and_then(|[mean, low, high]| {
            let mean = mean.finite(cell)?;
            let factor = if y == mean { 1.0 } else { y / mean };
            Some((low.finite(cell)? * factor, high.finite(cell)? * factor))
        });
        let guide = self
            .bound
            .and_then(|bound| bound.finite(cell))
            .filter(|_| x.is_finite());
        let cell = self.grid.plan.cells[cell].id;
        Some(Point {
            cell,
            x,
            y,
            interval,
            guide,
        })
    }

    /// Says how many cells have no y, and whose they are.
    fn explain(&self, missing: impl Iterator<Item = usize>) -> Vec<String> {
        let [mean, algorithm] =
            ["rounds_mean", "algorithm"].map(|name| self.grid.summary.column(name));
        let mut causes = BTreeMap::<&str, Vec<&str>>::new();
        for cell in missing {
            let cause = match mean.finite(cell) {
                None => "where trials did not finish",
                Some(_) if self.draft.y.starts_with("ratio") => "where the bound does not apply",
                Some(_) => "with no value",
            };
            causes.entry(cause).or_default().push(algorithm.text(cell));
        }
        let sentence = |(cause, names): (&str, Vec<&str>)| {
            let cells = counted(names.len(), "cell");
            let names = distinct(names)
                .into_iter()
                .map(|name| Label::plain(&super::algorithm_name(name)));
            format!(
                "Not shown: {cells} of {} {cause}.",
                Label::join(names, " and ").text
            )
        };
        causes.into_iter().map(sentence).collect()
    }
}

/// Multiplies the bound by the least constant that keeps it on or above every point.
fn scale_guide(points: &mut [Point]) {
    let guided = || {
        points
            .iter()
            .filter_map(|point| Some((point.x, point.y / point.guide?)))
    };
    let has_shape = range(guided().map(|(x, _)| x)).is_some_and(|(first, last)| first < last);
    let factor = range(guided().map(|(_, ratio)| ratio)).map(|(_, most)| most);
    let factor = factor.filter(|&factor| has_shape && factor > 0.0);
    for point in points {
        point.guide = point
            .guide
            .zip(factor)
            .map(|(bound, factor)| bound * factor);
    }
}

/// Puts each level at both ends of its panel. Returns whether there was one.
fn stretch_levels(panels: &mut Vec<Panel>) -> bool {
    let ends = |panel: &Panel| {
        let xs = || panel.points().map(|point| point.x).filter(|x| !x.is_nan());
        xs().reduce(f64::min).zip(xs().reduce(f64::max))
    };
    let whole = panels
        .iter()
        .filter_map(ends)
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let Some(whole) = whole else {
        panels.clear();
        return false;
    };
    let mut any = false;
    for panel in panels {
        let (first, last) = ends(panel)
            .filter(|(first, last)| first < last)
            .unwrap_or(whole);
        for curve in panel.curves.iter_mut().filter(|curve| curve.level) {
            curve.points = [first, last]
                .map(|x| Point {
                    x,
                    ..curve.points[0]
                })
                .into();
            any = true;
        }
    }
    any
}

fn scale(column: &str, values: impl Iterator<Item = f64>) -> Scale {
    match column {
        _ if range(values).is_some_and(|(least, _)| least <= 0.0) => Scale::Linear,
        "epsilon" | "connected_share" | "trials" | "solved" | "stalled" | "timeouts"
        | "unsettled" => Scale::Linear,
        "n" | "k" | "delta" | "tau" | "n_bound" | "beta" | "gamma" | "mean_degree" => Scale::Log2,
        _ => Scale::Log10,
    }
}

fn styles(grid: &Grid, keys: &[Key]) -> Vec<Style> {
    let roster: Vec<_> = grid
        .vocabulary
        .words(Axis::Algorithm)
        .iter()
        .map(|word| word.field())
        .collect();
    let style = |(index, key): (usize, &Key)| {
        let algorithm = key[Axis::Algorithm];
        let kin = |keys: &[Key]| {
            keys.iter()
                .filter(|other| other[Axis::Algorithm] == algorithm)
                .count()
        };
        Style::new(
            &roster[algorithm as usize - 1],
            &roster,
            kin(&keys[..index]),
            kin(keys),
        )
    };
    keys.iter().enumerate().map(style).collect()
}

/// Gives the bound's formula if there is only one.
fn guide_label(grid: &Grid, cells: impl Iterator<Item = usize>) -> Label {
    let column = grid.summary.column("bound_formula");
    let formulas = distinct(
        cells
            .map(|cell| column.text(cell))
            .filter(|text| !text.is_empty()),
    );
    match formulas[..] {
        [formula] => Label::join(
            [
                Label::plain("bound").then(Label::formula(formula)),
                Label::plain("scaled to touch the series"),
            ],
            ", ",
        ),
        _ => Label::plain("each series’ bound, scaled to touch it"),
    }
}
