//! Decides what each figure shows. The page and `plot.py` only draw it.

mod build;
mod choose;
mod data;
mod layout;
mod notes;
mod reader;
mod style;

pub use choose::choose;
pub use data::{starts_like_data, to_csv};
pub use style::{Fill, Marker, Stroke, Style, algorithm_name};

use super::label::Label;
use crate::sweep::{Axis, CellId};

#[derive(Default)]
pub struct Gallery {
    pub figures: Vec<Figure>,
    /// What was left out, and why, in sentences.
    pub omissions: Vec<String>,
}

pub struct Figure {
    /// The stem of its files.
    pub name: String,
    pub title: String,
    /// What all its series hold fixed.
    pub fixed: Label,
    pub x: Axis,
    pub y: String,
    pub x_scale: Scale,
    pub y_scale: Scale,
    /// With `Scale::Category`, x is an index into these.
    pub categories: Vec<Label>,
    pub legend: Vec<(Label, Style)>,
    /// What the dashed guides are, if there are any.
    pub guide: Option<Label>,
    pub panels: Vec<Panel>,
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Linear,
    Log2,
    Log10,
    Category,
}

pub struct Panel {
    pub label: Label,
    pub curves: Vec<Curve>,
    /// The least and greatest finite x, counting the cells that have no value to draw.
    pub span: (f64, f64),
}

pub struct Curve {
    /// An index into the legend.
    pub series: usize,
    /// x does not apply: one cell, repeated at both ends of the panel.
    pub level: bool,
    /// At least one, by rising x.
    pub points: Vec<Point>,
}

#[derive(Clone, Copy)]
pub struct Point {
    pub cell: CellId,
    /// Infinite for τ = ∞.
    pub x: f64,
    pub y: f64,
    pub interval: Option<(f64, f64)>,
    pub guide: Option<f64>,
}

impl Figure {
    pub fn path(&self) -> String {
        format!("figures/{}.csv", self.name)
    }

    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.panels.iter().flat_map(Panel::points)
    }
}

impl Panel {
    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.curves.iter().flat_map(|curve| &curve.points)
    }
}
