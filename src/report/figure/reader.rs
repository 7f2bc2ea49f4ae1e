//! Reads a figure's points from the summary.

use super::Point;
use super::build::Draft;
use crate::analysis::SummaryColumn as Column;
use crate::report::series::{Grid, Held, Reach, Series};

pub struct Reader<'a> {
    grid: &'a Grid<'a>,
    draft: &'a Draft<'a>,
    x: Column<'a>,
    y: Column<'a>,
    /// The mean and its interval, if y is the mean or a multiple of it.
    interval: Option<[Column<'a>; 3]>,
    /// The bound, if y counts rounds.
    bound: Option<Column<'a>>,
    /// The categories that are shown, in order.
    pub categories: Vec<Held>,
}

impl<'a> Reader<'a> {
    pub fn new(grid: &'a Grid, draft: &'a Draft) -> Self {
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

    /// A network that takes no Δ or α still has a measured one, and is a point there.
    pub fn is_level(&self, series: &Series) -> bool {
        series.reach == Reach::Level && self.x.number(series.cells[0]).is_none_or(|x| x == 0.0)
    }

    /// Whether a cell of this series has a place in the figure.
    pub fn has_point(&self, series: &Series, cell: usize) -> bool {
        let placed = self.draft.categories.is_some()
            || self.is_level(series)
            || self.x.number(cell).is_some();
        placed && self.y.finite(cell).is_some()
    }

    pub fn point(&self, cell: usize, level: bool) -> Option<Point> {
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
        let guide = self.bound.and_then(|bound| bound.finite(cell)).filter(|_| x.is_finite());
        let cell = self.grid.plan.cells[cell].id;
        Some(Point { cell, x, y, interval, guide })
    }

    /// Where a series' cells lie along x, whether or not they have a value to draw.
    pub fn places(&self, series: &Series) -> impl Iterator<Item = f64> {
        let is_placed = self.draft.categories.is_none() && !self.is_level(series);
        series.cells.iter().filter(move |_| is_placed).filter_map(|&cell| self.x.finite(cell))
    }
}
