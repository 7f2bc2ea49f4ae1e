//! Tells the titles and the header from the first row of data.
//!
//! A row is only ever set aside if none of its names comes back further down, so no node of a
//! connected network can be lost here.

use super::roles::Role;
use super::rows::{Row, Rows, Separator};
use super::{Table, is_value};
use crate::network::import::Options;
use crate::network::import::fault::{Fault, Parsed, Remarks, counted, keyword, quote};
use crate::network::import::number::whole;

/// How far down a header is looked for.
const MAX_TITLES: usize = 30;

/// The two fields that name the ends of an edge, if `row` has them.
fn node_words<'r>(row: &'r Row) -> Option<[&'r str; 2]> {
    let find = |role| row.filled().find(|name| Role::named(name) == Some(role));
    Some([find(Role::U)?, find(Role::V)?])
}

/// Whether `names` only count the columns, as pandas (`0`, `1`) and R (`V1`, `V2`) do.
pub fn count_columns<'n>(names: impl Iterator<Item = &'n str> + Clone) -> bool {
    let styles = [("", 0), ("v", 1), ("x", 1), ("column", 1)];
    styles.iter().any(|(stem, first)| {
        let mut numbered = names.clone().zip(*first..);
        names.clone().count() >= 2
            && numbered.all(|(name, number)| {
                keyword(name) == format!("{stem}{number}") && !name.contains('-')
            })
    })
}

impl<'a> Table<'a> {
    /// Moves the titles and the header out of the sample.
    pub(super) fn remove_heading(
        &mut self,
        options: &Options,
        remarks: &mut Remarks,
    ) -> Parsed<()> {
        let mut rows = self.known_header().map_or(0, |at| at + 1);
        let known = rows > 0;
        while !known
            && rows < MAX_TITLES.min(self.sample.len() - 1)
            && self.is_heading(rows, options)?
        {
            rows += 1;
        }
        let mut titles: Vec<Row> = self.sample.drain(..rows).collect();
        let Some(first) = self.sample.first() else {
            return Err(Fault::whole(
                "there are no rows below the header; check that it is the right file",
            ));
        };
        if let Some(last) = titles.last() {
            let spaced_title = self.separator() == Separator::Spaces && first.after_gap;
            let named = known
                || last.text.starts_with('"')
                || count_columns(last.fields.iter().map(|name| &**name));
            if named && last.fields.len() + 1 == *self.widths.start() && self.has_row_names(last) {
                self.header = titles.pop().map(|mut header| {
                    header.fields.insert(0, "".into());
                    header
                });
            } else if known || (self.fits(last) && last.filled().nth(1).is_some() && !spaced_title)
            {
                self.header = titles.pop();
            }
        }
        if let Some(title) = titles.first() {
            let text = quote(
                title
                    .filled()
                    .next()
                    .filter(|_| self.separator() != Separator::Spaces)
                    .unwrap_or(title.text),
            );
            remarks.push(format!(
                "skipped {} ({text})",
                counted(titles.len(), "title line")
            ));
        }
        Ok(())
    }

    /// The first row that names both ends of an edge, unless it could be an edge itself.
    fn known_header(&self) -> Option<usize> {
        let mut top = self.sample.iter().take(MAX_TITLES).enumerate();
        let (at, words) = top.find_map(|(at, row)| Some((at, node_words(row)?)))?;
        let (above, row) = (&self.sample[..at], &self.sample[at]);
        let over_numbers = (0..row.fields.len()).any(|column| self.holds_values(column));
        let is_data = |row: &Row| {
            let names_like_these =
                !over_numbers && words[0].len() < 3 && row.filled().nth(1).is_some();
            self.fits(row)
                && (row.filled().take(2).filter(|field| is_value(field)).count() == 2
                    || names_like_these)
        };
        let is_prose = row.used() > *self.widths.end()
            && self.separator() == Separator::Spaces
            && row.used() > 3;
        let plain = !row
            .filled()
            .any(|field| is_value(field) || field.starts_with('{'));
        (plain && !is_prose && !above.iter().any(is_data) && !self.recurs(row, &words))
            .then_some(at)
    }

    /// Whether row `at` is a title, or a header in words that are not known.
    fn is_heading(&self, at: usize, options: &Options) -> Parsed<bool> {
        let (row, next) = (&self.sample[at], &self.sample[at + 1]);
        let fields: Vec<&str> = row.filled().collect();
        let counts = count_columns(fields.iter().copied());
        if counts && row.get(0).is_empty() && !next.get(0).is_empty() {
            return Ok(true);
        }
        let over_names = !self.holds_values(0) && !self.holds_values(1);
        let first_word = fields[0]
            .split([' ', '\t', ',', ';'])
            .next()
            .unwrap_or_default();
        if is_value(first_word) && !(counts && over_names) {
            return Ok(false);
        }
        let names: Vec<&str> = fields
            .iter()
            .copied()
            .filter(|field| counts || !is_value(field))
            .collect();
        if self.recurs(row, &names[..names.len().min(8)]) || row.text.ends_with('}') {
            return Ok(false);
        }
        if fields.len() < 2 {
            // A row with another separator is for the reader to refuse.
            let mut words = fields[0].split([' ', '\t', ',', ';']).take(2);
            return Ok(!words
                .any(|word| word.len() > 1 && !is_value(word) && self.recurs(row, &[word]))
                && !fields[0]
                    .split([' ', '\t', ',', ';'])
                    .take(2)
                    .all(|word| self.recurs(row, &[word])));
        }
        if counts
            || !self.fits(row)
            || next.after_gap && !self.sample[at + 2..].iter().any(|row| row.after_gap)
        {
            return Ok(true);
        }
        let mut over_values = (0..row.used())
            .filter(|&column| self.holds_values(column))
            .peekable();
        if over_values.peek().is_some() {
            return Ok(over_values.all(|column| !is_value(row.get(column))));
        }
        if at > 0
            && self.sample[at - 1].filled().nth(1).is_some()
            && self.fits(&self.sample[at - 1])
            && !row.after_gap
        {
            return Ok(false);
        }
        if options.columns.is_some() || options.largest_component {
            return Ok(options.columns.is_some());
        }
        let cause = format!(
            "{} is either a header or an edge that leaves the graph disconnected; for a header set \
             `columns = [\"u\", \"v\"]`, and for an edge `component = \"largest\"`",
            quote(row.text)
        );
        Err(Fault::at(row.line, cause))
    }

    /// Whether one of `names` is a field of a later row that is not a copy of `row`.
    fn recurs(&self, row: &Row, names: &[&str]) -> bool {
        let has_one = |other: &Row| {
            other.line > row.line
                && other.fields != row.fields
                && other.filled().any(|field| names.contains(&field))
        };
        if self.sample.iter().any(has_one) {
            return true;
        }
        if names
            .iter()
            .all(|name| self.text.matches(name).nth(1).is_none())
        {
            return false;
        }
        let (mut rows, mut other) = (Rows::new(self.text, self.separator()), Row::default());
        while rows.read(&mut other).unwrap_or(false) {
            if has_one(&other) {
                return true;
            }
        }
        false
    }

    /// R's `write.table` starts each row with its name, and leaves that column out of the header.
    fn has_row_names(&self, header: &Row) -> bool {
        let quoted = |row: &Row| row.text.starts_with('"');
        let rising = self
            .sample
            .is_sorted_by(|a, b| whole(a.get(0)).is_some() && whole(a.get(0)) < whole(b.get(0)));
        let mut names: Vec<&str> = self.sample.iter().map(|row| row.get(0)).collect();
        names.sort_unstable();
        rising
            || (quoted(header)
                && self.sample.iter().all(quoted)
                && names.is_sorted_by(|a, b| a < b))
    }
}
