//! The output folder: the journal of finished trials, the manifest, and copies of the inputs.

mod appender;
mod claim;
mod entry;
mod files;
mod folder;
mod frame;
mod gaps;
mod journal;
mod manifest;
mod merge;
mod numbers;
mod paths;
mod record;
mod recovery;
mod shard;
mod source;
mod staged;
mod tally;
#[cfg(test)]
mod tests;
mod trials;

pub use appender::Appender;
pub use entry::{BatchHead, Entry};
pub use files::{cannot_read, cannot_write, shell_word};
pub use folder::Folder;
pub use gaps::Gaps;
pub use journal::Journal;
pub use manifest::Manifest;
pub use merge::merge;
pub use shard::Shard;
pub use source::{Planned, Planner, SweepSource};
pub use staged::Staged;
pub use tally::{Portion, Tally};
pub use trials::{BLOCK, StoredTrials};
