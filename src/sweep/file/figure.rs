//! `[[figure]]` blocks.

use super::bounds::OwnBound;
use super::table::Field;
use crate::sweep::formula::Condition;
use crate::sweep::mistake::{Checked, Mistake, Span};
use crate::sweep::{Axis, Cell, limits, names};

const KEYS: [&str; 8] = ["x", "y", "guide", "series", "panels", "where", "title", "name"];
const DEFAULT_Y: &str = "rounds_mean";

/// What a `[[figure]]` block asks for.
#[derive(Clone, Debug, PartialEq)]
pub struct FigureSpec {
    /// The stem of the figure's files, safe as a file name.
    pub name: Option<String>,
    pub title: Option<String>,
    pub x: Axis,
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
        let x = along.axis()?;
        if !x.is_numeric() {
            let cause = format!("`x` needs a numeric axis, and `{}` is not one", x.name());
            return Err(Mistake::new(&along.span(), cause, "put it in `series` or `panels`"));
        }
        let mut placed = vec![x];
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
            y: table.read("y", |field| y(field, bounds))?.unwrap_or(DEFAULT_Y.to_owned()),
            guide: table.read("guide", |field| guide(field, bounds))?,
            series: table.read("series", &mut place)?,
            panels: table.read("panels", &mut place)?,
            cells: Vec::new(),
        };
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
