//! A table with a contact, or the start or end of one, in each row.

use super::edge_list::NodePairs;
use super::events::{LinkEvent, Meeting, pair_up};
use super::message::{ReadError, ReadResult, Remarks, dropped, quote};
use super::number::is_number;
use super::options::{NetworkKind, Options};
use super::table::{ColumnRoles, Role, Separator, TextRow, TextTable};
use super::time::{self, Time, Times};
use crate::network::Edge;

pub const MAX_RECORDS: usize = 1 << 26;

/// The ONE simulator's events for messages, which may lie among those for connections.
const MESSAGE_EVENTS: [&str; 6] = ["C", "S", "DE", "A", "DR", "R"];

/// A trace as a file lists it.
pub struct ContactLog {
    pub nodes: usize,
    pub records: usize,
    pub contacts: Vec<Meeting>,
    pub first: Time,
    pub last: Time,
    /// Whether the times were dates or times of day.
    pub in_seconds: bool,
}

fn is_connection(row: &TextRow) -> bool {
    row.get(1).eq_ignore_ascii_case("CONN")
}

/// Whether the rows are events of the ONE simulator.
pub fn is_one(table: &TextTable) -> bool {
    let is_message = |row: &TextRow| {
        MESSAGE_EVENTS.contains(&row.get(1)) && row.get(2).starts_with('M') && row.fields.len() >= 5
    };
    let events = |row: &TextRow| is_connection(row) && state(row.get(4), row.line).is_ok();
    table.sample.iter().any(events) || table.sample.iter().all(is_message)
}

fn state(text: &str, line: usize) -> ReadResult<bool> {
    match text.to_ascii_lowercase().as_str() {
        "up" => Ok(true),
        "down" => Ok(false),
        _ => Err(ReadError::at(
            line,
            format!(
                "expected `up` or `down`, found {}; mend the line, or copy the file again",
                quote(text)
            ),
        )),
    }
}

pub fn read(
    mut table: TextTable,
    options: &Options,
    remarks: &mut Remarks,
) -> ReadResult<ContactLog> {
    let layout = table.layout(NetworkKind::Trace, options, remarks)?;
    let has_columns = options.columns.is_some();
    if !has_columns {
        check_not_thousands(&table, &layout)?;
    }
    let mut reader = ContactReader::new(&table, &layout, remarks);
    // Where the nodes are numbers, no name with a space can have shifted the columns.
    let leading = layout.0[..layout.needed()] == [Role::Time, Role::U, Role::V];
    let may_differ =
        |row: &TextRow| has_columns || (leading && is_number(row.get(1)) && is_number(row.get(2)));
    table.each_record(&layout, may_differ, remarks, |row| reader.record(row))?;
    reader.pairs.labels.check(has_columns, remarks)?;
    Ok(reader.finish(remarks))
}

/// Spreadsheets that part fields with semicolons also write 1234 as `1.234`.
fn check_not_thousands(table: &TextTable, layout: &ColumnRoles) -> ReadResult<()> {
    let columns = || (0..layout.0.len()).filter(|&column| layout.0[column].is_time());
    let times = table
        .sample
        .iter()
        .flat_map(|row| columns().map(move |column| (row.line, row.get(column))));
    let mut long = times.filter(|(_, time)| time.len() > 3 || time.contains('.')).peekable();
    let is_grouped = |time: &str| {
        let parts = time.split_once('.');
        parts.is_some_and(|(high, low)| high.len() <= 3 && high != "0" && low.len() == 3)
    };
    match long.peek().copied() {
        Some((line, time))
            if table.separator() == Separator::Semicolon
                && long.all(|(_, time)| is_grouped(time)) =>
        {
            let cause = format!(
                "the point in {} may mark thousands or decimals; save the times without thousands \
                 marks, or set `columns` to take it for a decimal point",
                quote(time)
            );
            Err(ReadError::at(line, cause))
        }
        _ => Ok(()),
    }
}

/// Reads `t CONN u v up` and `t CONN u v down`.
pub fn read_one(table: &TextTable, remarks: &mut Remarks) -> ReadResult<ContactLog> {
    let layout = ColumnRoles(vec![Role::Time, Role::Skip, Role::U, Role::V, Role::State]);
    let mut reader = ContactReader::new(table, &layout, remarks);
    let (mut titles, mut messages) = (0, 0);
    let is_title = |row: &TextRow| time::value(row.get(0)).is_none() && !is_connection(row);
    table.each_row(|row| {
        if is_connection(row) && (0..5).all(|column| !row.get(column).is_empty()) {
            return reader.record(row);
        } else if MESSAGE_EVENTS.contains(&row.get(1)) && row.fields.len() >= 4 {
            messages += 1;
        } else if reader.events.is_empty() && is_title(row) {
            titles += 1;
        } else {
            let cause = format!(
                "expected `t CONN u v up` or `down`, found {}; mend the line, or copy the \
                 file again if it is cut off",
                quote(row.text)
            );
            return Err(ReadError::at(row.line, cause));
        }
        Ok(())
    })?;
    dropped(remarks, titles, "title line");
    dropped(remarks, messages, "message event");
    Ok(reader.finish(remarks))
}

struct ContactReader<'a> {
    pairs: NodePairs<'a>,
    times: Times,
    start: usize,
    /// The column that says how long a contact lasts, if any does.
    extent: Option<(Role, usize)>,
    contacts: Vec<Meeting>,
    events: Vec<LinkEvent>,
}

impl<'a> ContactReader<'a> {
    fn new(table: &TextTable, layout: &ColumnRoles, remarks: &mut Remarks) -> Self {
        let extents = [Role::End, Role::Duration, Role::State];
        Self {
            pairs: NodePairs::new(table, layout, remarks),
            times: Times::default(),
            start: layout.start().expect("a trace's layout has a time"),
            extent: extents.into_iter().find_map(|role| Some((role, layout.find(role)?))),
            contacts: Vec::new(),
            events: Vec::new(),
        }
    }

    fn record(&mut self, row: &TextRow<'a>) -> ReadResult<()> {
        let line = row.line;
        if self.contacts.len() + self.events.len() == MAX_RECORDS {
            return Err(ReadError::too_many(line, MAX_RECORDS as u64, "records"));
        }
        let start = self.times.read(row.get(self.start), line)?;
        let pair = self.pairs.read(row)?;
        let end = match self.extent {
            None => start,
            Some((Role::End, column)) => self.times.read(row.get(column), line)?,
            Some((Role::Duration, column)) => start + time::duration(row.get(column), line)?,
            Some((_, column)) => {
                let up = state(row.get(column), line)?;
                self.events.push(LinkEvent { pair, time: start, up });
                return Ok(());
            }
        };
        if end < start {
            let cause = format!(
                "the contact {} ends before it starts; mend the line, or check `columns`",
                quote(row.text)
            );
            return Err(ReadError::at(line, cause));
        }
        self.contacts.push(Meeting { pair, start, end });
        Ok(())
    }

    fn finish(self, remarks: &mut Remarks) -> ContactLog {
        let Self { mut contacts, mut events, .. } = self;
        let numbering = self.pairs.labels.numbering(remarks);
        let renumber = |pair: &mut Edge| {
            let (u, v) = numbering.of(*pair);
            *pair = (u.min(v), u.max(v));
        };
        contacts.iter_mut().for_each(|contact| renumber(&mut contact.pair));
        events.iter_mut().for_each(|event| renumber(&mut event.pair));
        let times =
            || contacts.iter().flat_map(|c| [c.start, c.end]).chain(events.iter().map(|s| s.time));
        let (first, last) = (times().min().unwrap_or(0), times().max().unwrap_or(0));
        let records = contacts.len() + events.len();
        contacts.extend(pair_up(events, last, remarks));
        ContactLog {
            nodes: numbering.nodes,
            records,
            contacts,
            first,
            last,
            in_seconds: self.times.are_seconds(),
        }
    }
}
