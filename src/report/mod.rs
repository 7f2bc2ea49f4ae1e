//! From the summary table to fits, figures and a page.
//!
//! `series` groups the cells along an axis. `fits` and `figure` both start from those groups, and
//! `page` and `scripts/plot.py` draw what `figure` decided.

mod figure;
mod fits;
mod formula;
mod label;
mod page;
mod plot;
mod series;
#[cfg(test)]
mod tests;

pub use plot::{is_figure_data, plot};

use crate::analysis::Summary;
use crate::console::counted;
use crate::sweep::Plan;
use series::Grid;

/// A file to put in the output folder.
pub struct Output {
    /// Relative to the folder, with `/` between its parts.
    pub path: String,
    pub bytes: Vec<u8>,
}

/// Makes `fits.csv`, the figure data and `report.html`.
pub fn render(plan: &Plan, summary: &Summary, warnings: &[String]) -> Vec<Output> {
    let grid = Grid::new(plan, summary);
    let swept = grid.swept();
    let fits = fits::fit_all(&grid, &swept);
    let gallery = figure::choose(&grid, &swept);
    let page = page::html(&grid, &gallery, &fits, warnings);

    let figures = (gallery.figures.iter()).map(|f| (f.path(), figure::to_csv(f)));
    let others = [
        ("fits.csv".to_owned(), fits::to_csv(&grid, &fits)),
        ("report.html".to_owned(), page.into_bytes()),
    ];
    (figures.chain(others)).map(|(path, bytes)| Output { path, bytes }).collect()
}

/// At most `limit` ≥ 1 of the items, evenly spaced and with both ends.
fn spread<T>(items: Vec<T>, limit: usize) -> Vec<T> {
    let count = items.len();
    if count <= limit {
        return items;
    }
    let gaps = (limit - 1).max(1);
    let mut wanted = (0..limit).map(|i| (i * (count - 1) + gaps / 2) / gaps).peekable();
    (items.into_iter().enumerate())
        .filter_map(|(index, item)| wanted.next_if_eq(&index).map(|_| item))
        .collect()
}

/// The least and the greatest of the finite values.
fn range(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let ends = values.into_iter().filter(|v| v.is_finite()).map(|v| (v, v));
    ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
