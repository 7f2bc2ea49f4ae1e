//! Cell ids and network seeds. Published results depend on every byte that is hashed here.
//!
//! Each is the XXH3-64 hash of `name=value` lines, with the values as tables show them. An axis added
//! later must add its line only where it is not at its default.

use super::networks::PARAMETERS;
use super::{Axis, CellId, Values};
use xxhash_rust::xxh3::xxh3_64;

/// A file enters by `content`, the hash of its network, which already reflects `component`.
pub fn cell_id(values: &Values, content: Option<u64>) -> CellId {
    let mut text = lines(values, |axis| !matches!(axis, Axis::File | Axis::Component));
    if let Some(hash) = content {
        text += &format!("network={hash:016x}\n");
    }
    CellId(xxh3_64(text.as_bytes()))
}

/// Identifies a generated network, and seeds it if it is random.
pub fn network_seed(values: &Values, sweep_seed: u64) -> u64 {
    let own = |axis| matches!(axis, Axis::Topology | Axis::Instance) || PARAMETERS.contains(&axis);
    let mut text = lines(values, own);
    if values.contains_key(&Axis::Instance) {
        text += &format!("seed={sweep_seed}\n");
    }
    xxh3_64(text.as_bytes())
}

fn lines(values: &Values, enters: impl Fn(Axis) -> bool) -> String {
    let entering = values.iter().filter(|(axis, _)| enters(**axis));
    entering.flat_map(|(axis, value)| [axis.name(), "=", value, "\n"]).collect()
}
