//! Tables of text: edge lists and contact traces, with whatever surrounds their rows.

mod columns;
mod guess;
mod heading;
mod roles;
mod rows;
mod separator;

pub use columns::Purpose;
pub use roles::{Layout, Role};
pub use rows::{Row, Separator};

use super::fault::{Fault, Parsed, Remarks, counted, last_line, quote};
use super::labels::is_missing;
use super::number::{is_number, whole};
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
        let widths = usual_widths(&sample).ok_or_else(|| match sample.first() {
            Some(row) => Fault::at(row.line, format!("{} is one field, and no row has more; part the nodes with spaces, tabs, commas or semicolons", quote(row.text))),
            None => Fault::whole("the file has no rows; check that it is the right file"),
        })?;
        Ok(Self {
            text,
            rows,
            sample,
            header: None,
            widths,
        })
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

    /// The comments above the data, each with its line number.
    fn preamble(&self) -> impl Iterator<Item = (usize, &'a str)> {
        let lines = (1..self.sample[0].line).zip(self.text.lines());
        lines
            .map(|(line, text)| (line, text.trim()))
            .filter(|(_, text)| text.starts_with(['#', '%']))
    }

    /// The kind of network that KONECT's first comment names: `sym`, `asym` or `bip`.
    pub fn konect_kind(&self) -> Option<&'a str> {
        let (_, first) = self.preamble().next()?;
        let kind = first.strip_prefix('%')?.split_whitespace().next()?;
        ["sym", "asym", "bip"].contains(&kind).then_some(kind)
    }

    /// The number of rows that KONECT's or SNAP's comments declare, and the line that does.
    fn declared_rows(&self) -> Option<(usize, u64)> {
        if self.konect_kind().is_some() {
            let (line, sizes) = self.preamble().nth(1)?;
            return Some((line, whole(sizes[1..].split_whitespace().next()?)?));
        }
        self.preamble().find_map(|(line, comment)| {
            let (_, count) = comment.split_once("Nodes:")?.1.split_once("Edges:")?;
            Some((line, whole(count.split_whitespace().next()?)?))
        })
    }

    /// Visits the rows of data and the comments among them.
    fn visit(&self, mut visit: impl FnMut(&Row<'a>) -> Parsed<()>) -> Parsed<()> {
        let (mut rows, mut row) = (self.rows.clone(), Row::default());
        let first = self
            .header
            .as_ref()
            .map_or(self.sample[0].line, |header| header.line + 1);
        while rows.read(&mut row)? {
            // Joined files repeat their header.
            let is_header = self
                .header
                .as_ref()
                .is_some_and(|header| header.text == row.text);
            if row.line >= first && !is_header {
                visit(&row)?;
            }
        }
        Ok(())
    }

    /// Visits the rows of data, whatever their shape.
    pub fn each_row(&self, mut visit: impl FnMut(&Row<'a>) -> Parsed<()>) -> Parsed<()> {
        self.visit(|row| if row.is_comment() { Ok(()) } else { visit(row) })
    }

    /// Visits the rows of data, each with a value in every column that `layout` uses. A row must be
    /// as wide as the others unless `may_differ` says that it need not.
    pub fn each_record(
        &self,
        layout: &Layout,
        may_differ: impl Fn(&Row) -> bool,
        remarks: &mut Remarks,
        mut visit: impl FnMut(&Row<'a>) -> Parsed<()>,
    ) -> Parsed<()> {
        let has_names = layout
            .find(Role::U)
            .is_some_and(|column| !self.holds_values(column));
        let mut count = 0;
        self.visit(|row| {
            if row.is_comment() {
                return self.check_comment(row, has_names);
            }
            self.check_row(row, layout, &may_differ)?;
            count += 1;
            visit(row)
        })?;
        match self.declared_rows() {
            Some((line, declared)) if count < declared => {
                let evidence = format!(
                    "line {line} declares {declared} edges and there are {count} (delete that line if you removed some)"
                );
                return Err(Fault::cut_off(last_line(self.text), evidence));
            }
            Some((line, declared)) if count > declared => remarks.push(format!(
                "read {count} rows where line {line} declares {declared}"
            )),
            _ => {}
        }
        Ok(())
    }

    fn check_row(
        &self,
        row: &Row,
        layout: &Layout,
        may_differ: impl Fn(&Row) -> bool,
    ) -> Parsed<()> {
        let (width, usual) = (row.fields.len(), *self.widths.start());
        let last = row.get(width - 1);
        if (row.unended && width < usual && !self.fits_some(width))
            || (last.starts_with("{'") || last == "{") && !last.ends_with('}')
            || row.text.contains(" {'") && !row.text.contains('}')
        {
            return Err(Fault::cut_off(
                row.line,
                format!("{} is not a whole row", quote(row.text)),
            ));
        }
        if width < layout.needed() || !(self.fits(row) || may_differ(row)) {
            let remedy = if width < layout.needed() {
                "mend or delete the line, or copy the file again if it is cut off"
            } else {
                "put quotes round a name that holds a separator, or set `columns` to ignore further \
                 fields (an adjacency list is not read: write one pair a line)"
            };
            let (text, fields) = (quote(row.text), counted(width, "field"));
            return Err(Fault::at(
                row.line,
                format!("{text} has {fields} where other rows have {usual}; {remedy}"),
            ));
        }
        let mut used = layout.0.iter().zip(&row.fields);
        match used.position(|(&role, field)| role != Role::Skip && field.is_empty()) {
            Some(column) => {
                let (text, role) = (quote(row.text), layout.0[column].name());
                Err(Fault::at(
                    row.line,
                    format!(
                        "{text} has no `{role}` in column {}; fill it in or delete the line",
                        column + 1
                    ),
                ))
            }
            None => Ok(()),
        }
    }

    /// Whether rows of `width` are too common for one to be a sign of damage.
    fn fits_some(&self, width: usize) -> bool {
        self.sample
            .iter()
            .any(|row| !row.unended && row.fields.len() == width)
    }

    /// A row that starts with a hashtag or `#N/A` must not pass for a comment.
    fn check_comment(&self, comment: &Row, has_names: bool) -> Parsed<()> {
        let text = comment.text.trim();
        let glued = text
            .get(1..)
            .filter(|rest| rest.starts_with(char::is_alphabetic));
        let mut row = Row::default();
        if let Some(rest) = glued
            && Rows::new(rest, self.separator())
                .read(&mut row)
                .unwrap_or(false)
            && self.fits(&row)
            && (has_names || is_missing(&format!("#{}", row.get(0))))
        {
            let cause = format!(
                "{} is either a comment or a row; put a space after the `{}` of a comment, or quotes round a name",
                quote(text),
                &text[..1]
            );
            return Err(Fault::at(comment.line, cause));
        }
        Ok(())
    }
}

/// `None` if no row has two fields.
fn usual_widths(rows: &[Row]) -> Option<RangeInclusive<usize>> {
    let of_width = |width| {
        rows.iter()
            .enumerate()
            .filter(move |(_, row)| row.fields.len() == width)
    };
    // A row that cannot be a title counts double.
    let weight =
        |(at, row): (usize, &Row)| 1 + usize::from(2 * at >= rows.len() || is_value(row.get(0)));
    let widths = rows
        .iter()
        .map(|row| row.fields.len())
        .filter(|&width| width >= 2);
    let width = widths.min_by_key(|&width| Reverse(of_width(width).map(weight).sum::<usize>()))?;
    Some(of_width(width).map(|(_, row)| row.used()).max()?..=width)
}
