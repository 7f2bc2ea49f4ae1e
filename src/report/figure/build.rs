//! Turns series into one figure's panels, curves and points.

use super::layout::Arrangement;
use super::reader::Reader;
use super::{Curve, Figure, Panel, Point, Scale, Style, notes};
use crate::report::label::{Label, shortened};
use crate::report::series::{Axes, Grid, Held, Series, distinct, varying, widest};
use crate::report::{range, spread};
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
    pub categories: Option<&'a BTreeMap<usize, Held>>,
    pub layout: Arrangement,
    /// Whether a `[[figure]]` block asked for it.
    pub asked: bool,
}

/// `None` if no cell has a value to draw.
pub fn build(grid: &Grid, draft: Draft) -> Option<Figure> {
    let Draft { layout, .. } = draft;
    let mut reader = Reader::new(grid, &draft);
    let mut series = draft.series.clone();
    let mut missing = BTreeSet::new();
    series.retain(|one| {
        let lacks = |cell: &&usize| !reader.has_point(one, **cell);
        missing.extend(one.cells.iter().filter(lacks));
        !one.cells.iter().all(|cell| lacks(&cell))
    });
    let mut notes = notes::missing_cells(grid, draft.y, missing.into_iter());
    notes.extend(notes::leading_axes(grid, draft.x, &series));
    notes.extend(notes::missed_alpha(grid, &series));

    let keys = || series.iter().map(|one| one.key);
    let mut limited = |keys: Vec<Held>, limit, what| {
        if keys.len() > limit {
            notes.push(format!("{limit} of {} {what} are shown.", keys.len()));
        }
        spread(keys, limit)
    };
    let panel_keys = widest(keys().map(|key| key.only(layout.panels)));
    let mut panel_keys = limited(panel_keys, if draft.asked { 16 } else { 9 }, "panels");
    arrange_in_rows(grid, &mut panel_keys, layout.panels);
    let is_in = |key: &Held, panel| key.only(layout.panels).is_within(panel);
    let shown = keys().filter(|key| panel_keys.iter().any(|panel| is_in(key, panel)));
    // The algorithm is always in the key, since the style follows it.
    let styled = (layout.series - grid.unmentioned) | Axis::Algorithm;
    let legend_keys = limited(distinct(shown.map(|key| key.only(styled))), MOST_SERIES, "series");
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
        let level = reader.is_level(one);
        for (panel, _) in panel_keys.iter().enumerate().filter(|(_, panel)| is_in(&one.key, panel))
        {
            groups.entry((panel, entry, level)).or_default().extend(&one.cells);
        }
    }
    let allowance = (MOST_POINTS / groups.len().max(1)).clamp(MOST_CATEGORIES, MOST_POINTS_A_CURVE);
    let label = |key: &Held| grid.vocabulary.label(&key.only(Axes::ALL - grid.unmentioned));
    let whole = range(draft.series.iter().flat_map(|one| reader.places(one)));
    let panel = |key| {
        let inside = draft.series.iter().filter(|one| is_in(&one.key, key));
        let span = range(inside.flat_map(|one| reader.places(one))).or(whole);
        Panel { label: label(key), curves: Vec::new(), span: span.unwrap_or((1.0, 1.0)) }
    };
    let mut panels: Vec<_> = panel_keys.iter().map(panel).collect();
    let mut thinned = false;
    for ((panel, series, level), cells) in groups {
        let mut points: Vec<_> =
            cells.into_iter().filter_map(|cell| reader.point(cell, level)).collect();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        thinned |= points.len() > allowance;
        let mut points = spread(points, allowance);
        scale_guide(&mut points);
        if !points.is_empty() {
            panels[panel].curves.push(Curve { series, level, points });
        }
    }
    if thinned {
        notes.push(format!("Series are thinned to {allowance} points."));
    }
    panels.retain(|panel| !panel.curves.is_empty());
    if stretch_levels(&mut panels) {
        let x = crate::report::label::symbol(draft.x).text;
        notes.push(format!("A series to which {x} does not apply is drawn level."));
    }

    // A lone algorithm is named once, unless the legend has nothing else to say.
    let mut in_legend = styled;
    let others = styled - Axis::Algorithm;
    if legend_keys.iter().all(|key| !label(&key.only(others)).text.is_empty()) {
        in_legend = others | varying(keys());
    }
    let constant = Axes::ALL - in_legend - layout.panels - varying(keys());
    let mut fixed = Held::default();
    for key in keys() {
        grid.each(constant & key.axes()).for_each(|axis| fixed[axis] = key[axis]);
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
                if key.axes().is_empty() { Label::plain("all") } else { grid.vocabulary.label(key) }
            })
            .collect(),
        legend: legend_keys
            .iter()
            .map(|key| label(&key.only(in_legend)))
            .zip(styles(grid, &legend_keys))
            .collect(),
        guide: None,
        panels,
        notes,
    };
    if draft.categories.is_none() {
        let ends = figure.panels.iter().flat_map(|panel| [panel.span.0, panel.span.1]);
        figure.x_scale = scale(draft.x.name(), figure.points().map(|point| point.x).chain(ends));
    }
    figure.y_scale = scale(draft.y, figure.points().map(|point| point.y));
    if figure.points().any(|point| point.guide.is_some()) {
        let cells = series.iter().flat_map(|one| &one.cells);
        figure.guide = Some(guide_label(grid, cells.copied()));
    }
    (!figure.panels.is_empty()).then_some(figure)
}

/// Runs an axis with three or four values along the rows, which are that long.
fn arrange_in_rows(grid: &Grid, panels: &mut [Held], axes: Axes) {
    let values = |axis: &Axis| distinct(panels.iter().map(|key| key[*axis])).len();
    if let Some(along) =
        grid.each(axes).max_by_key(values).filter(|axis| matches!(values(axis), 3 | 4))
    {
        panels.sort_by_key(|key| key.only(axes - along));
    }
}

/// Multiplies the bound by the least constant that keeps it on or above every point.
fn scale_guide(points: &mut [Point]) {
    let guided = || points.iter().filter_map(|point| Some((point.x, point.y / point.guide?)));
    let has_shape = range(guided().map(|(x, _)| x)).is_some_and(|(first, last)| first < last);
    let factor = range(guided().map(|(_, ratio)| ratio)).map(|(_, most)| most);
    let factor = factor.filter(|&factor| has_shape && factor > 0.0);
    for point in points {
        point.guide = point.guide.zip(factor).map(|(bound, factor)| bound * factor);
    }
}

/// Puts each level at both ends of its panel. Returns whether there was one.
fn stretch_levels(panels: &mut Vec<Panel>) -> bool {
    let ends = |panel: &Panel| {
        let xs = || panel.points().map(|point| point.x).filter(|x| !x.is_nan());
        xs().reduce(f64::min).zip(xs().reduce(f64::max))
    };
    let whole = panels.iter().filter_map(ends).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let Some(whole) = whole else {
        panels.clear();
        return false;
    };
    let mut any = false;
    for panel in panels {
        let (first, last) = ends(panel).filter(|(first, last)| first < last).unwrap_or(whole);
        for curve in panel.curves.iter_mut().filter(|curve| curve.level) {
            curve.points = [first, last].map(|x| Point { x, ..curve.points[0] }).into();
            panel.span = range([panel.span.0, panel.span.1, first, last]).unwrap_or(panel.span);
            any = true;
        }
    }
    any
}

fn scale(column: &str, values: impl Iterator<Item = f64>) -> Scale {
    let values: Vec<_> = values.filter(|value| value.is_finite()).collect();
    let (least, most) = range(values.iter().copied()).unwrap_or((1.0, 1.0));
    match column {
        _ if least <= 0.0 => Scale::Linear,
        "epsilon" | "connected_share" | "trials" | "solved" | "stalled" | "timeouts"
        | "unsettled" => Scale::Linear,
        // 100, 200, 500 would otherwise get ticks at 128, 256 and 512.
        _ if most >= 4.0 * least && values.iter().all(|value| value % 5.0 == 0.0) => Scale::Log10,
        "n" | "k" | "delta" | "tau" | "n_bound" | "beta" | "gamma" | "mean_degree" => Scale::Log2,
        _ => Scale::Log10,
    }
}

fn styles(grid: &Grid, keys: &[Held]) -> Vec<Style> {
    let roster: Vec<_> = grid
        .vocabulary
        .words(Axis::Algorithm)
        .iter()
        .map(|word| word.value().to_string())
        .collect();
    let style = |(index, key): (usize, &Held)| {
        let algorithm = key[Axis::Algorithm];
        let kin =
            |keys: &[Held]| keys.iter().filter(|other| other[Axis::Algorithm] == algorithm).count();
        Style::new(&roster[algorithm as usize - 1], &roster, kin(&keys[..index]), kin(keys))
    };
    keys.iter().enumerate().map(style).collect()
}

/// Gives the bound's formula if there is only one.
fn guide_label(grid: &Grid, cells: impl Iterator<Item = usize>) -> Label {
    let column = grid.summary.column("bound_formula");
    let formulas = distinct(cells.map(|cell| column.text(cell)).filter(|text| !text.is_empty()));
    match formulas[..] {
        [formula] => Label::join(
            [
                Label::plain("bound").then(Label::formula(formula)),
                Label::plain("scaled to meet the series"),
            ],
            ", ",
        ),
        _ => Label::plain("bound’s shape, scaled to meet each series"),
    }
}
