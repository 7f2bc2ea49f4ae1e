//! Tables of text: edge lists and contact traces, with whatever surrounds their rows.

mod columns;
mod comments;
mod guess;
mod heading;
mod overlaps;
mod records;
mod roles;
mod rows;
mod separator;

pub use columns::Purpose;
pub use roles::{Layout, Role};
pub use rows::{Row, Separator};

use super::fault::{Fault, Parsed, Remarks, quote};
use super::number::is_number;
use super::{Options, time};
use rows::Rows;
use std::cmp::Reverse;
use std::ops::RangeInclusive;

/// How many rows are looked at to find a table's shape.
const SAMPLE: usize = 500;

/// Whether `field` is a number or a time, and so no column's name.
fn is_value(field: &str) -> bool {
    is_number(field) || time::value(field).is_some()
}

pub struct Table<'a> {
    text: &'a str,
    /// At the start of the text.
    rows: Rows<'a>,
    /// The first rows of data; never empty.
    pub sample: Vec<Row<'a>>,
    header: Option<Row<'a>>,
    /// The usual row's width, without and with empty fields at its end.
    widths: RangeInclusive<usize>,
}

impl<'a> Table<'a> {
    /// Takes every row for data.
    pub fn open(text: &'a str, separators: &[Separator]) -> Parsed<Self> {
        let rows = Rows::new(text, separator::detect(text, separators));
        let mut sample = Vec::new();
        rows.clone().take(SAMPLE, &mut sample)?;
        let Some(first) = sample.first() else {
            return Err(Fault::whole("the file has no rows; check that it is the right file"));
        };
        let widths = usual_widths(&sample).ok_or_else(|| {
            let cause = format!(
                "{} is one field, and no row has more; part the nodes with spaces, tabs, commas \
                 or semicolons",
                quote(first.text)
            );
            Fault::at(first.line, cause)
        })?;
        Ok(Self { text, rows, sample, header: None, widths })
    }

    /// Sets the titles and the header aside, and says what each column holds.
    pub fn layout(
        &mut self,
        purpose: Purpose,
        options: &Options,
        remarks: &mut Remarks,
    ) -> Parsed<Layout> {
        self.remove_heading(options, remarks)?;
        self.widths = usual_widths(&self.sample).unwrap_or(self.widths.clone());
        columns::find(self, purpose, options, remarks)
    }

    pub fn separator(&self) -> Separator {
        self.rows.separator
    }

    pub fn has_header(&self) -> bool {
        self.header.is_some()
    }

    fn fits(&self, row: &Row) -> bool {
        row.fields.len() >= *self.widths.start() && row.used() <= *self.widths.end()
    }

    /// Whether `column` is mostly numbers or times, going by rows too far down to be titles.
    fn holds_values(&self, column: usize) -> bool {
        let rows = &self.sample[self.sample.len() / 2..];
        2 * rows.iter().filter(|row| is_value(row.get(column))).count() > rows.len()
    }
}

/// `None` if no row has two fields.
fn usual_widths(rows: &[Row]) -> Option<RangeInclusive<usize>> {
    let of_width =
        |width| rows.iter().enumerate().filter(move |(_, row)| row.fields.len() == width);
    // A row that cannot be a title counts double.
    let weight =
        |(at, row): (usize, &Row)| 1 + usize::from(2 * at >= rows.len() || is_value(row.get(0)));
    let widths = rows.iter().map(|row| row.fields.len()).filter(|&width| width >= 2);
    let width = widths.min_by_key(|&width| Reverse(of_width(width).map(weight).sum::<usize>()))?;
    Some(of_width(width).map(|(_, row)| row.used()).max()?..=width)
}
