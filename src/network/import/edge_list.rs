//! A table with an edge in each row.

use super::labels::Labels;
use super::listing::Listing;
use super::message::{ReadError, ReadResult, Remarks, quote};
use super::number::{is_number, whole};
use super::options::{NetworkKind, Options};
use super::table::{ColumnRoles, Role, TextRow, TextTable};
use crate::network::Edge;

/// Reads the two nodes of each row.
pub struct NodePairs<'a> {
    pub labels: Labels<'a>,
    columns: [usize; 2],
    /// KONECT numbers the two sides of a bipartite network separately, each from 1.
    two_sided: bool,
}

impl<'a> NodePairs<'a> {
    pub fn new(table: &TextTable, layout: &ColumnRoles, remarks: &mut Remarks) -> Self {
        let two_sided = table.konect_kind() == Some("bip");
        if two_sided {
            remarks
                .push("numbered the second side of the bipartite network after the first".into());
        }
        let columns =
            [Role::U, Role::V].map(|role| layout.find(role).expect("a layout has both nodes"));
        Self { labels: Labels::default(), columns, two_sided }
    }

    pub fn read(&mut self, row: &TextRow<'a>) -> ReadResult<Edge> {
        let [u, mut v] = self.columns.map(|column| row.fields[column].clone());
        if self.two_sided
            && let Some(number) = whole(&v)
        {
            v = (u128::from(number) + (1 << 64)).to_string().into();
        }
        Ok((self.labels.id(u, row.line)?, self.labels.id(v, row.line)?))
    }
}

pub fn read(mut table: TextTable, options: &Options, remarks: &mut Remarks) -> ReadResult<Listing> {
    let has_columns = options.columns.is_some();
    if let Some(line) = table.adjacency_stamp() {
        let cause = "NetworkX writes this comment above an adjacency list, which is not read; \
                     use `write_edgelist`";
        return Err(ReadError::at(line, cause));
    }
    let layout = table.layout(NetworkKind::Graph, options, remarks)?;
    let mut pairs = NodePairs::new(&table, &layout, remarks);
    let mut listing = Listing::default();
    // Some edges may lack their data, as long as it could never be a node or part of a name.
    let is_data = |field: &str| field.starts_with('{') || (is_number(field) && field.contains('.'));
    let pair_and_data = |row: &TextRow| row.fields.iter().skip(2).all(|field| is_data(field));
    let data_is_optional = table.sample.iter().all(pair_and_data);
    let may_differ = |row: &TextRow| {
        has_columns || (data_is_optional && pair_and_data(row) && !is_data(row.get(1)))
    };
    table.each_record(&layout, may_differ, remarks, |row| {
        listing.push(pairs.read(row)?, row.line)
    })?;
    pairs.labels.check(has_columns, remarks)?;
    listing.number_by(&pairs.labels, remarks);
    if !has_columns && !table.has_header() {
        check_not_sizes(&table.sample[0], &listing)?;
    }
    Ok(listing)
}

/// Many programs start an edge list with its numbers of nodes and edges, which read as an edge.
fn check_not_sizes(first: &TextRow, listing: &Listing) -> ReadResult<()> {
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
    Err(ReadError::at(first.line, cause))
}
