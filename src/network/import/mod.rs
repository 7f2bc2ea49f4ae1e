//! Reads graphs and contact traces as people save them.
//!
//! A file is unpacked, decoded, read by its format's reader and made into a network. Whatever is
//! dropped or assumed on the way goes into the note, and whatever has two readings is an error.

mod component;
mod contacts;
mod edge_list;
mod events;
mod format;
mod gml;
mod graphml;
mod labels;
mod listing;
mod matrix_market;
mod message;
mod network;
mod number;
mod options;
mod pajek;
mod table;
#[cfg(test)]
mod tests;
mod time;
mod unpack;

pub use network::Imported;
pub use options::Options;

use crate::error::Result;
use crate::text;
use format::Format;
use listing::Listing;
use message::{ReadError, ReadResult, Remarks};
use table::{ColumnRoles, Separator, TextTable};

/// The largest file that is read, packed or unpacked.
pub const MAX_BYTES: u64 = 1 << 30;

/// What is wrong with a value of `format`, and what would be right.
pub fn check_format(name: &str) -> Result<(), String> {
    Format::named(name).map(drop)
}

/// What is wrong with a value of `columns`, and what would be right.
pub fn check_columns(names: &[String]) -> Result<(), String> {
    ColumnRoles::given(names).map(drop)
}

/// Reads a connected graph. `name` is the file as messages call it.
pub fn read_graph(bytes: &[u8], name: &str, options: &Options) -> Result<Imported> {
    read(bytes, name, options, |text, format, mut remarks| {
        let (listing, form) = list_graph(text, format, options, &mut remarks)?;
        network::graph(listing, form, options, remarks)
    })
}

/// The graph as listed, and what the note calls its format.
fn list_graph(
    text: &str,
    format: Format,
    options: &Options,
    remarks: &mut Remarks,
) -> ReadResult<(Listing, &'static str)> {
    let is_trace =
        || ReadError::whole("these are events of the ONE simulator; set `topology = \"trace\"`");
    Ok(match format {
        Format::Table(separators) => {
            let table = TextTable::open(text, separators)?;
            if options.columns.is_none() && contacts::is_one(&table) {
                return Err(is_trace());
            }
            (edge_list::read(table, options, remarks)?, "an edge list")
        }
        Format::One => return Err(is_trace()),
        Format::MatrixMarket => (matrix_market::read(text, remarks)?, "Matrix Market"),
        Format::GraphMl => (graphml::read(text, remarks)?, "GraphML"),
        Format::Gml => (gml::read(text, remarks)?, "GML"),
        Format::Pajek => (pajek::read(text, remarks)?, "Pajek"),
    })
}

/// Reads a contact trace and cuts it into windows of `window` time units.
pub fn read_trace(bytes: &[u8], name: &str, options: &Options, window: f64) -> Result<Imported> {
    read(bytes, name, options, |text, format, mut remarks| {
        let table = match format {
            Format::Table(separators) => TextTable::open(text, separators)?,
            Format::One => TextTable::open(text, &Separator::ALL)?,
            _ => {
                return Err(ReadError::whole(
                    "this format holds a graph, not a contact trace; set `topology = \"file\"`",
                ));
            }
        };
        let log =
            if format == Format::One || (options.columns.is_none() && contacts::is_one(&table)) {
                contacts::read_one(&table, &mut remarks)?
            } else {
                contacts::read(table, options, &mut remarks)?
            };
        network::trace(log, window, options, remarks)
    })
}

/// Hands the file's text and format to `parse`.
fn read(
    bytes: &[u8],
    name: &str,
    options: &Options,
    parse: impl FnOnce(&str, Format, Remarks) -> ReadResult<Imported>,
) -> Result<Imported> {
    let mut remarks = Remarks::new();
    let bytes =
        unpack::unpack(bytes, MAX_BYTES, &mut remarks).map_err(|error| error.in_file(name))?;
    let text::Decoded { mut text, guess } = text::decode(&bytes, name)?;
    remarks.extend(guess);
    // Text copied from a web page has spaces that only look like spaces.
    for (from, to) in [("\u{A0}", " "), ("\u{202F}", " "), ("\u{3000}", " "), ("\u{200B}", "")] {
        if text.contains(from) {
            text = text.replace(from, to).into();
        }
    }
    let format = match &options.format {
        Some(format) => Format::named(format).map_err(ReadError::whole),
        None => Format::of(&text),
    };
    if options.columns.is_some() && !matches!(format, Ok(Format::Table(_))) {
        remarks.push("ignored `columns`, since the format fixes them".into());
    }
    let parsed = format.and_then(|format| parse(&text, format, remarks));
    let mut imported = parsed.map_err(|error| error.in_file(name))?;
    imported.note = format!("{name}: {}", imported.note);
    Ok(imported)
}
