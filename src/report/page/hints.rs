//! What a point shows under the pointer, or when it is tapped. The style sheet alone makes it appear.

use super::panel::{DrawnPanel, Target, WIDTH};
use super::text::{escape, rounded};
use crate::report::figure::{Figure, Scale};
use crate::report::series::{Axes, Grid};
use crate::report::titles::symbol;
use crate::sweep::Axis;

/// Points within this many of a panel's pixels share one hint, since one would hide the other.
const NEAR: f64 = 7.0;
const MOST_POINTS_A_HINT: usize = 4;

pub fn hints(grid: &Grid, figure: &Figure, drawing: &DrawnPanel) -> String {
    let mut groups: Vec<Vec<&Target>> = Vec::new();
    for target in &drawing.targets {
        let is_near = |group: &&mut Vec<&Target>| {
            libm::hypot(group[0].spot.0 - target.spot.0, group[0].spot.1 - target.spot.1) < NEAR
        };
        match groups.iter_mut().find(is_near) {
            Some(group) if group.iter().any(|other| other.point.cell == target.point.cell) => {}
            Some(group) => group.push(target),
            None => groups.push(vec![target]),
        }
    }
    let hint = |group: &Vec<&Target>| {
        let (x, y) = (group[0].spot.0 / WIDTH, group[0].spot.1 / drawing.height);
        let shown = group.iter().take(MOST_POINTS_A_HINT);
        let mut lines: String = shown.map(|target| described(grid, figure, target)).collect();
        if group.len() > MOST_POINTS_A_HINT {
            lines += &format!("<p>and {} more</p>", group.len() - MOST_POINTS_A_HINT);
        }
        format!(
            "\n<div class=\"point{}\" tabindex=-1 style=\"--x:{:.1}%;top:{:.1}%\"><div>{lines}</div></div>",
            if y < 0.4 { " high" } else { "" },
            100.0 * x,
            100.0 * y,
        )
    };
    groups.iter().map(hint).collect()
}

fn described(grid: &Grid, figure: &Figure, Target { point, series, .. }: &Target) -> String {
    let mut value = format!("{}: {}", figure.y.title.text, rounded(point.y));
    if let Some((low, high)) = point.interval.filter(|(low, high)| low < high) {
        value += &format!(" ({} to {})", rounded(low), rounded(high));
    }
    let mut facts = Vec::new();
    if figure.is_timeline {
        facts.push(format!("{} = {}", figure.x.name, rounded(point.x)));
    } else if figure.x.scale == Scale::Category {
        facts.push(figure.categories[point.x as usize].text.clone());
    }
    // The figure's x, and what a label may give only as a formula or as it was asked for.
    let main = Axes::of(&[Axis::N, Axis::K, Axis::Delta, Axis::Alpha]);
    let axes = grid.each(Axes::ALL).filter(|&axis| main.has(axis) || axis.name() == figure.x.name);
    let number = |name: &str| grid.summary.column(name).number(point.cell);
    facts.extend(axes.filter_map(|axis| {
        Some(format!("{} = {}", symbol(axis).text, rounded(number(axis.name())?)))
    }));
    let limits = [
        ("floor", grid.floors().number(point.cell)),
        ("bound", number("bound")),
        ("trials", number("trials")),
    ];
    let limits = limits
        .into_iter()
        .filter_map(|(name, value)| Some(format!("{name} {} · ", rounded(value?))));
    format!(
        "<p><b>{}</b><br>{}<br>{}<br><small>{}cell {}</small></p>",
        escape(&figure.legend[*series].0.text),
        escape(&value),
        escape(&facts.join(", ")),
        limits.collect::<String>(),
        grid.plan.cells[point.cell].id,
    )
}
