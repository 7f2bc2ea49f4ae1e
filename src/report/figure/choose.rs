//! Which figures a sweep gets.

use super::Gallery;
use super::build::{Draft, build};
use super::layout::{Arrangement, comparable};
use crate::report::label::{self, Label};
use crate::report::series::{
    Axes, Entry, Grid, Held, Reach, Series, Swept, cells_of, distinct, varying, widest,
};
use crate::report::{counted, spread};
use crate::sweep::{Axis, FigureSpec};
use std::collections::BTreeMap;

/// Each default figure comes twice: as rounds, and as the ratio to the bound.
const DEFAULT_PAIRS: usize = 12;
const DEFAULT_PAIRS_AN_AXIS: usize = 4;
const FIGURES_A_BLOCK: usize = 12;

/// Series with the x that they are drawn against.
struct Subject<'s> {
    x: Axis,
    series: &'s [Series],
    /// For an x that is not a number: each cell's category.
    categories: Option<&'s BTreeMap<usize, Held>>,
}

pub fn choose(grid: &Grid, swept: &[Swept]) -> Gallery {
    let mut gallery = Gallery::default();
    for spec in &grid.plan.figures {
        add_block(&mut gallery, grid, swept, spec);
    }
    if !grid.plan.figures.is_empty() {
        return gallery;
    }
    for &(x, ref series) in swept {
        let limit = (DEFAULT_PAIRS / swept.len()).clamp(1, DEFAULT_PAIRS_AN_AXIS);
        let subject = Subject { x, series, categories: None };
        add(&mut gallery, grid, &subject, None, limit);
    }
    // Cells that lie on no curve, and beside none, are compared with each other.
    let placed = cells_of(swept.iter().flat_map(|(_, series)| comparable(series)));
    let mut rest = grid.entries.clone();
    rest.retain(|entry| placed.binary_search(&entry.cell).is_err());
    if !rest.is_empty() {
        let differing = varying(rest.iter().map(|entry| entry.key)) - Axis::Algorithm;
        let networks = differing & Axes::of(&[Axis::Topology, Axis::File]);
        let mut preferred = [networks, differing - grid.numeric, differing]
            .into_iter()
            .flat_map(|set| grid.each(set));
        let x = preferred.next().unwrap_or(Axis::Algorithm);
        add_categories(&mut gallery, grid, x, &rest, None);
    }
    gallery
}

fn add_block(gallery: &mut Gallery, grid: &Grid, swept: &[Swept], spec: &FigureSpec) {
    let chosen = distinct(spec.cells.iter().copied());
    let mut entries = grid.entries.clone();
    entries.retain(|entry| chosen.binary_search(&entry.cell).is_ok());
    if !grid.numeric.has(spec.x) {
        return add_categories(gallery, grid, spec.x, &entries, Some(spec));
    }
    let xs = grid.summary.column(spec.x.name());
    let moves =
        |one: &Series| (one.cells.iter()).any(|&cell| xs.value(cell) != xs.value(one.cells[0]));
    // An x that only follows another axis, as Δ follows n on stars, is drawn along that one's series.
    let (mut series, mut rest) = (Vec::new(), entries.clone());
    for axis in [spec.x].into_iter().chain(swept.iter().map(|(axis, _)| *axis)) {
        series.extend(grid.along(axis, &rest).into_iter().filter(moves));
        let taken = cells_of(&series);
        rest.retain(|entry| taken.binary_search(&entry.cell).is_err());
    }
    if series.is_empty() {
        return add_categories(gallery, grid, spec.x, &entries, Some(spec));
    }
    series.extend(grid.along(spec.x, &rest));
    let strays = chosen.len() - cells_of(comparable(&series)).len();
    if strays > 0 {
        gallery.omissions.push(format!(
            "The figure of {} against {} leaves out {} with no series to stand beside.",
            spec.y,
            label::symbol(spec.x).text,
            counted(strays, "cell")
        ));
    }
    let subject = Subject { x: spec.x, series: &series, categories: None };
    add(gallery, grid, &subject, Some(spec), FIGURES_A_BLOCK);
}

/// Draws against the values of `x` as names, with whatever goes with each (a file's n).
fn add_categories(
    gallery: &mut Gallery,
    grid: &Grid,
    x: Axis,
    entries: &[Entry],
    spec: Option<&FigureSpec>,
) {
    let keys = || entries.iter().map(|entry| entry.key);
    let count = |axes| distinct(keys().map(|key| key.only(axes))).len();
    let asked = spec.into_iter().flat_map(|spec| spec.series.iter().chain(&spec.panels));
    let open = asked
        .fold(Axes::ALL - Axis::Algorithm - grid.unmentioned, |open, axes| open - Axes::of(axes));
    // Imported networks share one topology, and each gets a row of its own.
    let naming = match x {
        Axis::Topology => Axes::of(&[x, Axis::File]),
        _ => x.into(),
    };
    let values = count(naming);
    let named = grid
        .each(open)
        .filter(|&axis| count(axis.into()) > 1 && count(naming | axis) == values)
        .collect::<Axes>()
        | naming;
    let categories = entries.iter().map(|entry| (entry.cell, entry.key.only(named))).collect();
    let series: Vec<_> = (entries.iter())
        .map(|entry| Series {
            key: entry.key.only(Axes::ALL - (named - Axis::Algorithm)),
            cells: vec![entry.cell],
            reach: Reach::Point,
        })
        .collect();
    let subject = Subject { x, series: &series, categories: Some(&categories) };
    let limit = spec.map_or(DEFAULT_PAIRS_AN_AXIS, |_| FIGURES_A_BLOCK);
    add(gallery, grid, &subject, spec, limit);
}

/// Adds at most `limit` figures for each y.
fn add(
    gallery: &mut Gallery,
    grid: &Grid,
    subject: &Subject,
    spec: Option<&FigureSpec>,
    limit: usize,
) {
    let all = comparable(subject.series);
    let asked = |axes: Option<&Vec<Axis>>| axes.map(|axes| Axes::of(axes));
    let in_series = asked(spec.and_then(|spec| spec.series.as_ref()));
    let in_panels = asked(spec.and_then(|spec| spec.panels.as_ref()));
    let layout = Arrangement::new(grid, &all, subject.x, in_series, in_panels);
    let x = label::symbol(subject.x).text;

    let splits = widest(all.iter().map(|one| one.key.only(layout.figures)));
    let total = splits.len();
    if total > limit {
        let axes = grid.each(layout.figures).map(label::symbol);
        gallery.omissions.push(format!(
            "Against {x}, only {limit} of the {total} settings of {} are drawn. \
             A [[figure]] block with a `where` filter draws any other.",
            Label::join(axes, ", ").text
        ));
    }
    let splits = spread(splits, limit);
    let ys = spec.map_or(vec!["rounds_mean", "ratio"], |spec| vec![&spec.y]);
    for y in ys {
        let stem = (spec.and_then(|spec| spec.name.clone()))
            .unwrap_or_else(|| format!("{}-vs-{}", y.trim_end_matches("_mean"), subject.x.name()));
        let mut empty = 0;
        for split in &splits {
            let mut series = all.clone();
            series.retain(|one| one.key.only(layout.figures).is_within(split));
            let title = spec.and_then(|spec| spec.title.as_ref()).or(grid.plan.title.as_ref());
            let draft = Draft {
                name: free_name(gallery, grid, spec, &stem, splits.len() > 1),
                title: title.map_or("", String::as_str),
                x: subject.x,
                y,
                series,
                categories: subject.categories,
                layout,
                asked: spec.is_some(),
            };
            match build(grid, draft) {
                Some(figure) => gallery.figures.push(figure),
                None => empty += 1,
            }
        }
        if empty > 0 || splits.is_empty() {
            gallery.omissions.push(format!(
                "Left out {} of {y} against {x} ({stem}): no cell there has a value to draw. {}",
                counted(empty.max(1), "figure"),
                if splits.is_empty() { "Its `where` passes no cell." } else { why_empty(y) }
            ));
        }
    }
    gallery.omissions.dedup();
}

fn why_empty(y: &str) -> &'static str {
    match y {
        "rounds_whp" => "It needs 3n trials or more, nearly all of them solved.",
        _ if y.starts_with("rounds") => "Trials timed out, or none was solved.",
        _ if y.starts_with("ratio") => "A ratio needs both a mean and a bound that applies.",
        _ => "The column does not apply to them.",
    }
}

/// Some file systems ignore letter case, so names must differ in more than that.
fn free_name(
    gallery: &Gallery,
    grid: &Grid,
    spec: Option<&FigureSpec>,
    stem: &str,
    numbered: bool,
) -> String {
    let own = spec.and_then(|spec| spec.name.as_ref());
    let reserved = grid.plan.figures.iter().filter_map(|other| other.name.as_ref());
    let taken =
        reserved.filter(|&name| Some(name) != own).chain(gallery.figures.iter().map(|f| &f.name));
    let is_free = |name: &String| !taken.clone().any(|other| other.eq_ignore_ascii_case(name));
    (1..)
        .map(|number| match number {
            1 if !numbered => stem.to_owned(),
            _ => format!("{stem}-{number}"),
        })
        .find(is_free)
        .expect("there are more numbers than figures")
}
