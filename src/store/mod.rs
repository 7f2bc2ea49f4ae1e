//! The output folder: the journal of finished trials, the manifest, and copies of the inputs.

mod appender;
mod claim;
mod entry;
mod facts;
mod files;
mod folder;
mod frame;
mod inputs;
mod journal;
mod manifest;
mod merge;
mod recovery;
mod shard;
mod staged;
#[cfg(test)]
mod tests;

pub use appender::Appender;
pub use entry::{BLOCK, BatchHead, Entry};
pub use facts::Facts;
pub use files::{cannot_read, cannot_write, shell_word};
pub use folder::Folder;
pub use inputs::{Source, Stored};
pub use journal::{Block, Journal};
pub use manifest::Manifest;
pub use merge::merge;
pub use shard::Shard;
pub use staged::Staged;
