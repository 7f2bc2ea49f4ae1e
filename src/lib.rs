//! Parameter sweeps for gossip algorithms in the mobile telephone model.

mod engine;
mod error;
mod model;
mod network;
mod random;
mod report;
mod sweep;
mod table;
mod text;

pub use error::{Error, ErrorKind};
