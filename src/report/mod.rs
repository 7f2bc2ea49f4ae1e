//! From the summary table to fits, figures and a page.

mod plot;

pub use plot::{is_figure_data, plot};

use crate::sweep::Plan;

/// `summary.csv` in memory: a row for each of the plan's cells, in order.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub columns: Vec<&'static str>,
    pub rows: Vec<Vec<String>>,
}

/// A file to put in the output folder.
pub struct Output {
    /// Relative to the folder, with `/` between its parts.
    pub path: String,
    pub bytes: Vec<u8>,
}

/// Makes `fits.csv`, the figure data and `report.html`.
pub fn render(_plan: &Plan, _summary: &Summary, _warnings: &[String]) -> Vec<Output> {
    Vec::new()
}
