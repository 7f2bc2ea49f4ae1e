//! Reads graphs and contact traces as people save them.

use super::Network;
use crate::error::Result;

/// The largest file that is read, packed or unpacked.
pub const MAX_BYTES: u64 = 1 << 30;

/// What the sweep file says about an input file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// A value of the `format` key that `check_format` accepts.
    pub format: Option<String>,
    /// A value of the `columns` key that `check_columns` accepts.
    pub columns: Option<Vec<String>>,
    /// `component = "largest"`.
    pub largest_component: bool,
}

#[derive(Clone, Debug)]
pub struct Imported {
    pub network: Network,
    /// A hash of the network itself, whatever the format, encoding and order of lines.
    pub hash: u64,
    /// One line that says what was read and what was dropped.
    pub note: String,
}

/// What is wrong with a value of `format`, and what would be right.
pub fn check_format(_name: &str) -> Result<(), String> {
    todo!()
}

/// What is wrong with a value of `columns`, and what would be right.
pub fn check_columns(_names: &[String]) -> Result<(), String> {
    todo!()
}

/// Reads a connected graph. `name` is the file as messages call it.
pub fn read_graph(_bytes: &[u8], _name: &str, _options: &Options) -> Result<Imported> {
    todo!()
}

/// Reads a contact trace and cuts it into windows of `window` time units.
pub fn read_trace(
    _bytes: &[u8],
    _name: &str,
    _options: &Options,
    _window: f64,
) -> Result<Imported> {
    todo!()
}
