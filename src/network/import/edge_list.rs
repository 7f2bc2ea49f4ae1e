//! A table with an edge in each row.

use super::Options;
use super::fault::{Fault, Parsed, Remarks, quote};
use super::labels::Labels;
use super::listing::Listing;
use super::number::{is_number, whole};
use super::table::{Layout, Purpose, Role, Row, Table};
use crate::network::Edge;

/// Reads the two nodes of each row.
pub struct Pairs<'a> {
    pub labels: Labels<'a>,
    columns: [usize; 2],
    /// KONECT numbers the two sides of a bipartite network separately, each from 1.
    two_sided: bool,
}

impl<'a> Pairs<'a> {
    pub fn new(table: &Table, layout: &Layout, remarks: &mut Remarks) -> Self {
        let two_sided = table.konect_kind() == Some("bip");
        if two_sided {
            remarks
                .push("numbered the second side of the bipartite network after the first".into());
        }
        let columns =
            [Role::U, Role::V].map(|role| layout.find(role).expect("a layout has both nodes"));
        Self { labels: Labels::default(), columns, two_sided }
    }

    pub fn read(&mut self, row: &Row<'a>) -> Parsed<Edge> {
        let [u, mut v] = self.columns.map(|column| row.fields[column].clone());
        if self.two_sided
            && let Some(number) = whole(&v)
        {
            v = (u128::from(number) + (1 << 64)).to_string().into();
        }
        Ok((self.labels.id(u, row.line)?, self.labels.id(v, row.line)?))
    }
}

pub fn read(mut table: Table, options: &Options, remarks: &mut Remarks) -> Parsed<Listing> {
    let vouched = options.columns.is_some();
    if let Some(line) = table.adjacency_stamp() {
        let cause = "NetworkX writes this comment above an adjacency list, which is not read; \
                     use `write_edgelist`";
        return Err(Fault::at(line, cause));
    }
    let layout = table.layout(Purpose::Graph, options, remarks)?;
    let mut pairs = Pairs::new(&table, &layout, remarks);
    let mut listing = Listing::default();
    // Some edges may lack their data, as long as it could never be a node or part of a name.
    let is_data = |field: &str| field.starts_with('{') || (is_number(field) && field.contains('.'));
    let pair_and_data = |row: &Row| row.fields.iter().skip(2).all(|field| is_data(field));
    let data_is_optional = table.sample.iter().all(pair_and_data);
    let may_differ =
        |row: &Row| vouched || (data_is_optional && pair_and_data(row) && !is_data(row.get(1)));
    table.each_record(&layout, may_differ, remarks, |row| {
        listing.push(pairs.read(row)?, row.line)
    })?;
    pairs.labels.check(vouched, remarks)?;
    listing.number_by(&pairs.labels, remarks);
    if !vouched && !table.has_header() {
        check_not_sizes(&table.sample[0], &listing)?;
    }
    Ok(listing)
}

/// Many programs start an edge list with its numbers of nodes and edges, which read as an edge.
fn check_not_sizes(first: &Row, listing: &Listing) -> Parsed<()> {
    let rest = &listing.edges[1..];
    if first.filled().last().and_then(whole) != Some(rest.len() as u64)
        && whole(first.get(1)) != Some(rest.len() as u64)
    {
        return Ok(());
    }
    let mut seen = vec![false; listing.nodes];
    for &(u, v) in rest {
        (seen[u as usize], seen[v as usize]) = (true, true);
    }
    let nodes = seen.iter().filter(|&&seen| seen).count();
    if whole(first.get(0)) != Some(nodes as u64) {
        return Ok(());
    }
    let cause = format!(
        "{} is either an edge or the numbers of nodes and edges below; put `#` before the numbers, \
         or set `columns = [\"u\", \"v\"]` if it is an edge",
        quote(first.text)
    );
    Err(Fault::at(first.line, cause))
}
