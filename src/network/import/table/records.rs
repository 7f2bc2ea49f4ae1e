//! Walks a table's rows of data, and holds them to its shape.

use super::roles::{ColumnRoles, Role};
use super::rows::TextRow;
use super::shape::TextTable;
use crate::network::import::message::{ReadError, ReadResult, Remarks, counted, quote};

impl<'a> TextTable<'a> {
    /// Visits the rows of data and the comments among them.
    fn visit(&self, mut visit: impl FnMut(&TextRow<'a>) -> ReadResult<()>) -> ReadResult<()> {
        let (mut rows, mut row) = (self.rows.clone(), TextRow::default());
        let first = self.header.as_ref().map_or(self.sample[0].line, |header| header.line + 1);
        while rows.read(&mut row)? {
            // Joined files repeat their header.
            let is_header = self.header.as_ref().is_some_and(|header| header.text == row.text);
            if row.line >= first && !is_header {
                visit(&row)?;
            }
        }
        Ok(())
    }

    /// Visits the rows of data, whatever their shape.
    pub fn each_row(
        &self,
        mut visit: impl FnMut(&TextRow<'a>) -> ReadResult<()>,
    ) -> ReadResult<()> {
        self.visit(|row| if row.is_comment() { Ok(()) } else { visit(row) })
    }

    /// Visits the rows of data, each with a value in every column that `layout` uses. A row must be
    /// as wide as the others unless `may_differ` says that it need not.
    pub fn each_record(
        &self,
        layout: &ColumnRoles,
        may_differ: impl Fn(&TextRow) -> bool,
        remarks: &mut Remarks,
        mut visit: impl FnMut(&TextRow<'a>) -> ReadResult<()>,
    ) -> ReadResult<()> {
        let has_names = layout.find(Role::U).is_some_and(|column| !self.holds_values(column));
        let mut count = 0;
        self.visit(|row| {
            if row.is_comment() {
                return if has_names { self.check_comment(row) } else { Ok(()) };
            }
            self.check_row(row, layout, &may_differ)?;
            count += 1;
            visit(row)
        })?;
        self.check_count(count, remarks)
    }

    fn check_row(
        &self,
        row: &TextRow,
        layout: &ColumnRoles,
        may_differ: impl Fn(&TextRow) -> bool,
    ) -> ReadResult<()> {
        let (width, usual) = (row.fields.len(), *self.widths.start());
        if self.is_cut_off(row) {
            return Err(ReadError::cut_off(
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
            return Err(ReadError::at(
                row.line,
                format!("{text} has {fields} where other rows have {usual}; {remedy}"),
            ));
        }
        let mut used = layout.0.iter().zip(&row.fields);
        match used.position(|(&role, field)| role != Role::Skip && field.is_empty()) {
            Some(column) => {
                let (text, role) = (quote(row.text), layout.0[column].name());
                Err(ReadError::at(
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

    /// Whether the file ends in a row that is shorter than any other, or inside NetworkX's braces.
    fn is_cut_off(&self, row: &TextRow) -> bool {
        let width = row.fields.len();
        let like_it = |other: &TextRow| !other.unended && other.fields.len() == width;
        let short = || width < *self.widths.start() && !self.sample.iter().any(like_it);
        let open = || {
            row.fields.iter().skip(2).any(|field| field.starts_with('{')) && !row.text.contains('}')
        };
        row.unended && (short() || open())
    }
}
