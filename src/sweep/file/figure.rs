//! `[[figure]]` blocks.

use super::bounds::OwnBound;
use super::table::Field;
use crate::sweep::formula::Condition;
use crate::sweep::mistake::{Checked, Mistake, Span};
use crate::sweep::{Axis, Cell, limits, names};

const KEYS: [&str; 8] = ["x", "y", "guide", "series", "panels", "where", "title", "name"];
const DEFAULT_Y: &str = "rounds_mean";
const Y_ALONG_TIME: &str = "coverage_mean";

/// Units that a trace's seconds can be shown in, from the shortest.
pub const TIME_UNITS: [(&str, f64); 4] =
    [("seconds", 1.0), ("minutes", 60.0), ("hours", 3600.0), ("days", 86_400.0)];

/// What a figure runs along.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Along {
    Axis(Axis),
    /// The course of the trials, with coverage as y.
    Time(Clock),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Clock {
    Rounds,
    /// A trace's own time where there is one, and else rounds.
    Own,
    /// One of `TIME_UNITS`, for a trace whose times are taken as seconds.
    Unit(&'static str, f64),
}

impl Along {
    pub fn axis(self) -> Option<Axis> {
        match self {
            Self::Axis(axis) => Some(axis),
            Self::Time(_) => None,
        }
    }
}

/// What a `[[figure]]` block asks for.
#[derive(Clone, Debug, PartialEq)]
pub struct FigureSpec {
    /// The stem of the figure's files, safe as a file name.
    pub name: Option<String>,
    pub title: Option<String>,
    pub x: Along,
    /// A numeric column that `summary.csv` can have.
    pub y: String,
    /// The column that is drawn in place of `bound`.
    pub guide: Option<String>,
    pub series: Option<Vec<Axis>>,
    pub panels: Option<Vec<Axis>>,
    /// The indices of the cells that pass the block's filter.
    pub cells: Vec<usize>,
}

pub struct FigureBlock {
    pub span: Span,
    spec: FigureSpec,
    filter: Option<Condition>,
}

pub fn parse_all(field: &Field, bounds: &[OwnBound]) -> Checked<Vec<FigureBlock>> {
    let mut figures: Vec<FigureBlock> = Vec::new();
    for item in field.items() {
        if figures.len() == limits::FIGURES {
            let cause = format!("a sweep may have at most {} figures", limits::FIGURES);
            return Err(Mistake::new(
                &item.span(),
                cause,
                "let `panels` divide one figure instead",
            ));
        }
        let figure = FigureBlock::parse(&item, bounds)?;
        // Some file systems ignore case.
        let mut taken = figures.iter().filter_map(|other| other.spec.name.as_ref());
        if let Some(name) = &figure.spec.name
            && taken.any(|other| other.eq_ignore_ascii_case(name))
        {
            let cause = format!("two figures would be saved as `{name}`");
            return Err(Mistake::new(&figure.span, cause, "give each its own `name`"));
        }
        figures.push(figure);
    }
    Ok(figures)
}

impl FigureBlock {
    fn parse(field: &Field, bounds: &[OwnBound]) -> Checked<Self> {
        let table = field.table(&KEYS, "make it a table, as in `[[figure]]` with x = \"n\"")?;
        let along = table.require("x", "name the axis to draw along, as in x = \"n\"")?;
        let x = x(along)?;
        let default_y = x.axis().map_or(Y_ALONG_TIME, |_| DEFAULT_Y);
        let mut placed = Vec::from_iter(x.axis());
        let mut place = |field: &Field| {
            let axes = field.axes()?;
            if let Some(axis) = axes.iter().find(|axis| placed.contains(axis)) {
                let cause = format!("the figure uses `{}` twice", axis.name());
                let remedy = "an axis goes in only one of `x`, `series` and `panels`";
                return Err(Mistake::new(&field.span(), cause, remedy));
            }
            placed.extend(&axes);
            Ok(axes)
        };
        let spec = FigureSpec {
            name: table.read("name", Field::string)?.as_deref().and_then(file_stem),
            title: table.read("title", Field::string)?,
            x,
            y: table.read("y", |field| y(field, bounds))?.unwrap_or(default_y.to_owned()),
            guide: table.read("guide", |field| guide(field, bounds))?,
            series: table.read("series", &mut place)?,
            panels: table.read("panels", &mut place)?,
            cells: Vec::new(),
        };
        if x.axis().is_none() && (spec.y != Y_ALONG_TIME || spec.guide.is_some()) {
            let cause = "a figure along time draws coverage, and has no guide";
            let remedy = "remove `y` and `guide`, or name an axis as `x`";
            return Err(Mistake::new(&along.span(), cause, remedy));
        }
        let filter = table.read("where", Field::condition)?;
        Ok(Self { span: field.span(), spec, filter })
    }

    /// The figure over those of `cells` that pass its filter.
    pub fn over(&self, cells: &[Cell]) -> FigureSpec {
        let passes = |&index: &usize| {
            let scope = |axis| cells[index].values.setting(axis);
            self.filter.as_ref().is_none_or(|filter| filter.keeps(&scope))
        };
        FigureSpec { cells: (0..cells.len()).filter(passes).collect(), ..self.spec.clone() }
    }
}

/// A protocol's parameter wins over a clock of the same name.
fn x(field: &Field) -> Checked<Along> {
    let unknown = match field.axis() {
        Ok(axis) if axis.is_numeric() => return Ok(Along::Axis(axis)),
        Ok(axis) => {
            let cause = format!("`x` needs a numeric axis, and `{}` is not one", axis.name());
            return Err(Mistake::new(&field.span(), cause, "put it in `series` or `panels`"));
        }
        Err(unknown) => unknown,
    };
    let units = TIME_UNITS.map(|(name, seconds)| (name, Clock::Unit(name, seconds)));
    let mut clocks = [("round", Clock::Rounds), ("time", Clock::Own)].into_iter().chain(units);
    let typed = field.text("").unwrap_or_default();
    let found = clocks.find(|(name, _)| names::find(typed, &[name]).is_some());
    found.map(|(_, clock)| Along::Time(clock)).ok_or_else(|| Mistake {
        remedy: format!(
            "{}\nfor coverage against time, write \"round\" or \"time\"",
            unknown.remedy
        ),
        ..unknown
    })
}

/// The columns that a figure can draw.
fn drawable(field: &Field, bounds: &[OwnBound]) -> Vec<String> {
    let own = bounds.iter().flat_map(|bound| [bound.column(), bound.ratio_column()]);
    field.catalogue.drawable.iter().cloned().chain(own).collect()
}

/// `NAME` stands for `NAME_mean`.
fn y(field: &Field, bounds: &[OwnBound]) -> Checked<String> {
    let typed = field.text("name a column of summary.csv in quotes, such as \"rounds_mean\"")?;
    let columns = drawable(field, bounds);
    let columns: Vec<_> = columns.iter().map(String::as_str).collect();
    match names::find(&format!("{typed}_mean"), &columns) {
        Some(mean) => Ok(mean.to_owned()),
        None => names::pick(typed, &columns, "measure for `y`:", &field.span()).map(str::to_owned),
    }
}

/// `NAME` stands for `bound_NAME`.
fn guide(field: &Field, bounds: &[OwnBound]) -> Checked<String> {
    let typed = field.text("name a bound of [bounds] in quotes, such as \"mine\"")?;
    let columns = drawable(field, bounds);
    let is_bound = |name: &&str| name.starts_with("bound") || name.starts_with("floor");
    let columns: Vec<_> = columns.iter().map(String::as_str).filter(is_bound).collect();
    match names::find(&format!("bound_{typed}"), &columns) {
        Some(column) => Ok(column.to_owned()),
        None => {
            names::pick(typed, &columns, "bound for `guide`:", &field.span()).map(str::to_owned)
        }
    }
}

/// The name's ASCII letters, digits and underscores, with `-` for whatever lay between them.
fn file_stem(name: &str) -> Option<String> {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let mut stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    stem.truncate(80);
    Some(stem).filter(|stem| !stem.is_empty())
}
