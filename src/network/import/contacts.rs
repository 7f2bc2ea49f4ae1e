//! A table with a contact, or the start or end of one, in each row.

use super::Options;
use super::edge_list::Pairs;
use super::fault::{Fault, Parsed, Remarks, dropped, quote};
use super::number::is_number;
use super::switches::{Switch, pair_up};
use super::table::{Layout, Purpose, Role, Row, Separator, Table};
use super::time::{self, Time, Times};
use crate::network::Edge;

pub const MAX_RECORDS: usize = 1 << 26;

/// The ONE simulator's events for messages, which may lie among those for connections.
const MESSAGE_EVENTS: [&str; 6] = ["C", "S", "DE", "A", "DR", "R"];

/// A pair that is in range from `start` to `end`, both included.
pub struct Contact {
    pub pair: Edge,
    pub start: Time,
    pub end: Time,
}

/// A trace as a file lists it.
pub struct Log {
    pub nodes: usize,
    pub records: usize,
    pub contacts: Vec<Contact>,
    pub first: Time,
    pub last: Time,
    /// Whether the times were dates or times of day.
    pub in_seconds: bool,
}

fn is_connection(row: &Row) -> bool {
    row.get(1).eq_ignore_ascii_case("CONN")
}

/// Whether the rows are events of the ONE simulator.
pub fn is_one(table: &Table) -> bool {
    let is_message = |row: &Row| {
        MESSAGE_EVENTS.contains(&row.get(1)) && row.get(2).starts_with('M') && row.fields.len() >= 5
    };
    let switches = |row: &Row| is_connection(row) && state(row.get(4), row.line).is_ok();
    table.sample.iter().any(switches) || table.sample.iter().all(is_message)
}

fn state(text: &str, line: usize) -> Parsed<bool> {
    match text.to_ascii_lowercase().as_str() {
        "up" => Ok(true),
        "down" => Ok(false),
        _ => Err(Fault::at(
            line,
            format!(
                "expected `up` or `down`, found {}; mend the line, or copy the file again",
                quote(text)
            ),
        )),
    }
}

pub fn read(mut table: Table, options: &Options, remarks: &mut Remarks) -> Parsed<Log> {
    let layout = table.layout(Purpose::Trace, options, remarks)?;
    let vouched = options.columns.is_some();
    if !vouched {
        check_not_thousands(&table, &layout)?;
    }
    let mut reader = Reader::new(&table, &layout, remarks);
    // Where the nodes are numbers, no name with a space can have shifted the columns.
    let leading = layout.0[..layout.needed()] == [Role::Time, Role::U, Role::V];
    let may_differ =
        |row: &Row| vouched || (leading && is_number(row.get(1)) && is_number(row.get(2)));
    table.each_record(&layout, may_differ, remarks, |row| reader.record(row))?;
    reader.pairs.labels.check(vouched, remarks)?;
    Ok(reader.finish(remarks))
}

/// Spreadsheets that part fields with semicolons also write 1234 as `1.234`.
fn check_not_thousands(table: &Table, layout: &Layout) -> Parsed<()> {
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
            Err(Fault::at(line, cause))
        }
        _ => Ok(()),
    }
}

/// Reads `t CONN u v up` and `t CONN u v down`.
pub fn read_one(table: &Table, remarks: &mut Remarks) -> Parsed<Log> {
    let layout = Layout(vec![Role::Time, Role::Skip, Role::U, Role::V, Role::State]);
    let mut reader = Reader::new(table, &layout, remarks);
    let (mut titles, mut messages) = (0, 0);
    let is_title = |row: &Row| time::value(row.get(0)).is_none() && !is_connection(row);
    table.each_row(|row| {
        if is_connection(row) && (0..5).all(|column| !row.get(column).is_empty()) {
            return reader.record(row);
        } else if MESSAGE_EVENTS.contains(&row.get(1)) && row.fields.len() >= 4 {
            messages += 1;
        } else if reader.switches.is_empty() && is_title(row) {
            titles += 1;
        } else {
            let cause = format!(
                "expected `t CONN u v up` or `down`, found {}; mend the line, or copy the \
                 file again if it is cut off",
                quote(row.text)
            );
            return Err(Fault::at(row.line, cause));
        }
        Ok(())
    })?;
    dropped(remarks, titles, "title line");
    dropped(remarks, messages, "message event");
    Ok(reader.finish(remarks))
}

struct Reader<'a> {
    pairs: Pairs<'a>,
    times: Times,
    start: usize,
    /// The column that says how long a contact lasts, if any does.
    extent: Option<(Role, usize)>,
    contacts: Vec<Contact>,
    switches: Vec<Switch>,
}

impl<'a> Reader<'a> {
    fn new(table: &Table, layout: &Layout, remarks: &mut Remarks) -> Self {
        let extents = [Role::End, Role::Duration, Role::State];
        Self {
            pairs: Pairs::new(table, layout, remarks),
            times: Times::default(),
            start: layout.start().expect("a trace's layout has a time"),
            extent: extents.into_iter().find_map(|role| Some((role, layout.find(role)?))),
            contacts: Vec::new(),
            switches: Vec::new(),
        }
    }

    fn record(&mut self, row: &Row<'a>) -> Parsed<()> {
        let line = row.line;
        if self.contacts.len() + self.switches.len() == MAX_RECORDS {
            return Err(Fault::too_many(line, MAX_RECORDS as u64, "records"));
        }
        let start = self.times.read(row.get(self.start), line)?;
        let pair = self.pairs.read(row)?;
        let end = match self.extent {
            None => start,
            Some((Role::End, column)) => self.times.read(row.get(column), line)?,
            Some((Role::Duration, column)) => start + time::duration(row.get(column), line)?,
            Some((_, column)) => {
                let up = state(row.get(column), line)?;
                self.switches.push(Switch { pair, time: start, up });
                return Ok(());
            }
        };
        if end < start {
            let cause = format!(
                "the contact {} ends before it starts; mend the line, or check `columns`",
                quote(row.text)
            );
            return Err(Fault::at(line, cause));
        }
        self.contacts.push(Contact { pair, start, end });
        Ok(())
    }

    fn finish(self, remarks: &mut Remarks) -> Log {
        let Self { mut contacts, mut switches, .. } = self;
        let numbering = self.pairs.labels.numbering(remarks);
        let renumber = |pair: &mut Edge| {
            let (u, v) = numbering.of(*pair);
            *pair = (u.min(v), u.max(v));
        };
        contacts.iter_mut().for_each(|contact| renumber(&mut contact.pair));
        switches.iter_mut().for_each(|switch| renumber(&mut switch.pair));
        let times = || {
            contacts.iter().flat_map(|c| [c.start, c.end]).chain(switches.iter().map(|s| s.time))
        };
        let (first, last) = (times().min().unwrap_or(0), times().max().unwrap_or(0));
        let records = contacts.len() + switches.len();
        contacts.extend(pair_up(switches, last, remarks));
        Log {
            nodes: numbering.nodes,
            records,
            contacts,
            first,
            last,
            in_seconds: self.times.are_seconds(),
        }
    }
}
