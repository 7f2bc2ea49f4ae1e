//! A table's first rows, and the shape that they give it.

use super::rows::{Separator, TextRow, TextRows};
use super::separator;
use crate::network::import::message::{ReadError, ReadResult, quote};
use crate::network::import::number::is_number;
use crate::network::import::time;
use std::cmp::Reverse;
use std::ops::RangeInclusive;

/// How many rows are looked at to find a table's shape.
const SAMPLE: usize = 500;

/// Whether `field` is a number or a time, and so no column's name.
pub(super) fn is_value(field: &str) -> bool {
    is_number(field) || time::value(field).is_some()
}

pub struct TextTable<'a> {
    pub(super) text: &'a str,
    /// At the start of the text.
    pub(super) rows: TextRows<'a>,
    /// The first rows of data; never empty.
    pub sample: Vec<TextRow<'a>>,
    pub(super) header: Option<TextRow<'a>>,
    /// The usual row's width, without and with empty fields at its end.
    pub(super) widths: RangeInclusive<usize>,
}

impl<'a> TextTable<'a> {
    /// Takes every row for data.
    pub fn open(text: &'a str, separators: &[Separator]) -> ReadResult<Self> {
        let rows = TextRows::new(text, separator::detect(text, separators));
        let mut sample = Vec::new();
        rows.clone().take(SAMPLE, &mut sample)?;
        let Some(first) = sample.first() else {
            return Err(ReadError::whole("the file has no rows; check that it is the right file"));
        };
        let widths = usual_widths(&sample).ok_or_else(|| {
            let cause = format!(
                "{} is one field, and no row has more; part the nodes with spaces, tabs, commas \
                 or semicolons",
                quote(first.text)
            );
            ReadError::at(first.line, cause)
        })?;
        Ok(Self { text, rows, sample, header: None, widths })
    }

    pub fn separator(&self) -> Separator {
        self.rows.separator
    }

    pub fn has_header(&self) -> bool {
        self.header.is_some()
    }

    pub(super) fn fits(&self, row: &TextRow) -> bool {
        row.fields.len() >= *self.widths.start() && row.used() <= *self.widths.end()
    }

    /// Whether `column` is mostly numbers or times, going by rows too far down to be titles.
    pub(super) fn holds_values(&self, column: usize) -> bool {
        let rows = &self.sample[self.sample.len() / 2..];
        2 * rows.iter().filter(|row| is_value(row.get(column))).count() > rows.len()
    }
}

/// `None` if no row has two fields.
pub(super) fn usual_widths(rows: &[TextRow]) -> Option<RangeInclusive<usize>> {
    let of_width =
        |width| rows.iter().enumerate().filter(move |(_, row)| row.fields.len() == width);
    // A row that cannot be a title counts double.
    let weight = |(at, row): (usize, &TextRow)| {
        1 + usize::from(2 * at >= rows.len() || is_value(row.get(0)))
    };
    let widths = rows.iter().map(|row| row.fields.len()).filter(|&width| width >= 2);
    let width = widths.min_by_key(|&width| Reverse(of_width(width).map(weight).sum::<usize>()))?;
    Some(of_width(width).map(|(_, row)| row.used()).max()?..=width)
}
