//! The summary table, read by column.

/// `summary.csv` in memory: a row for each of the plan's cells, in order.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub columns: Vec<&'static str>,
    pub rows: Vec<Vec<String>>,
}

/// A column that the table lacks reads as empty.
#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    rows: &'a [Vec<String>],
    index: Option<usize>,
}

impl Summary {
    pub(super) fn column(&self, name: &str) -> Column<'_> {
        Column { rows: &self.rows, index: self.columns.iter().position(|column| *column == name) }
    }
}

impl<'a> Column<'a> {
    pub fn text(self, cell: usize) -> &'a str {
        self.index.map_or("", |index| &self.rows[cell][index])
    }

    /// May be infinite.
    pub fn number(self, cell: usize) -> Option<f64> {
        self.text(cell).parse().ok().filter(|v: &f64| !v.is_nan())
    }

    pub fn finite(self, cell: usize) -> Option<f64> {
        self.number(cell).filter(|value| value.is_finite())
    }
}

/// Undoes `table::inert`, for text that is shown rather than put in a CSV file.
pub(super) fn as_typed(field: &str) -> &str {
    let guarded = |rest: &&str| crate::table::inert(rest) == field;
    field.strip_prefix('\'').filter(guarded).unwrap_or(field)
}
