//! `[[figure]]` blocks.

use super::table::Field;
use crate::sweep::domain::Value;
use crate::sweep::fault::{Checked, Fault, Span};
use crate::sweep::formula::Condition;
use crate::sweep::{Cell, FigureSpec, limits, names};

const KEYS: [&str; 7] = ["x", "y", "series", "panels", "where", "title", "name"];

/// The columns of `summary.csv` that measure something in numbers.
const MEASURES: [&str; 31] = [
    "rounds_mean",
    "rounds_sd",
    "rounds_ci_low",
    "rounds_ci_high",
    "rounds_min",
    "rounds_median",
    "rounds_p95",
    "rounds_max",
    "rounds_whp",
    "rounds_lower_mean",
    "trials",
    "solved",
    "stalled",
    "timeouts",
    "unsettled",
    "bound",
    "ratio",
    "floor",
    "bound_kn",
    "bound_stable",
    "bound_epsilon",
    "ratio_kn",
    "ratio_stable",
    "ratio_epsilon",
    "delta",
    "alpha",
    "delta_target",
    "alpha_target",
    "alpha_lower",
    "edges",
    "connected_share",
];

pub struct Figure {
    pub span: Span,
    spec: FigureSpec,
    filter: Option<Condition>,
}

pub fn parse_all(field: &Field, protocols: &[&str]) -> Checked<Vec<Figure>> {
    let mut figures: Vec<Figure> = Vec::new();
    for item in field.items() {
        if figures.len() == limits::FIGURES {
            let cause = format!("a sweep may have at most {} figures", limits::FIGURES);
            return Err(Fault::new(&item.span(), cause, "let `panels` divide one figure instead"));
        }
        let figure = Figure::parse(&item, protocols)?;
        // Some file systems ignore case.
        let mut taken = figures.iter().filter_map(|other| other.spec.name.as_ref());
        if let Some(name) = &figure.spec.name
            && taken.any(|other| other.eq_ignore_ascii_case(name))
        {
            let cause = format!("two figures would be saved as `{name}`");
            return Err(Fault::new(&figure.span, cause, "give each its own `name`"));
        }
        figures.push(figure);
    }
    Ok(figures)
}

impl Figure {
    fn parse(field: &Field, protocols: &[&str]) -> Checked<Self> {
        let table = field.table(&KEYS, "write the line `[[figure]]`, and x = \"n\" below it")?;
        let along = table.require("x", "name the axis to draw along, as in x = \"n\"")?;
        let x = along.axis()?;
        if !x.is_numeric() {
            let cause = format!("`x` needs a numeric axis, and `{}` is not one", x.name());
            return Err(Fault::new(&along.span(), cause, "put it in `series` or `panels`"));
        }
        let mut placed = vec![x];
        let mut place = |field: &Field| {
            let axes = field.axes()?;
            if let Some(axis) = axes.iter().find(|axis| placed.contains(axis)) {
                let cause = format!("the figure uses `{}` twice", axis.name());
                let remedy = "an axis goes in only one of `x`, `series` and `panels`";
                return Err(Fault::new(&field.span(), cause, remedy));
            }
            placed.extend(&axes);
            Ok(axes)
        };
        let spec = FigureSpec {
            name: table.read("name", Field::string)?.as_deref().and_then(file_stem),
            title: table.read("title", Field::string)?,
            x,
            y: table.read("y", measure)?.unwrap_or(MEASURES[0]).to_owned(),
            series: table.read("series", &mut place)?,
            panels: table.read("panels", &mut place)?,
            cells: Vec::new(),
        };
        let filter = table.read("where", |field| field.condition(protocols))?;
        Ok(Self { span: field.span(), spec, filter })
    }

    /// The figure over those of `cells` that pass its filter.
    pub fn over(&self, cells: &[Cell]) -> FigureSpec {
        let passes = |&index: &usize| {
            let scope = |axis| Some(Value::from_table(axis, cells[index].values.get(&axis)?));
            self.filter.as_ref().is_none_or(|filter| filter.keeps(&scope))
        };
        FigureSpec { cells: (0..cells.len()).filter(passes).collect(), ..self.spec.clone() }
    }
}

fn measure(field: &Field) -> Checked<&'static str> {
    let typed = field.text("name a column of summary.csv in quotes, such as \"rounds_mean\"")?;
    match names::find(typed, &["rounds"]) {
        Some(_) => Ok(MEASURES[0]),
        None => names::pick(typed, &MEASURES, "measure for `y`:", &field.span()),
    }
}

/// The name's ASCII letters, digits and underscores, with `-` for whatever lay between them.
fn file_stem(name: &str) -> Option<String> {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let mut stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    stem.truncate(80);
    Some(stem).filter(|stem| !stem.is_empty())
}
