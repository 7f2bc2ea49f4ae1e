//! Parameter sweeps for gossip algorithms in the mobile telephone model.

mod algorithms;
mod bits;
mod engine;
mod error;
mod kernels;
mod model;
mod network;
mod random;
mod report;
mod sweep;
mod table;
mod text;

pub use error::{Error, ErrorKind};
pub use model::{Link, Neighbour, Node, Protocol, TokenSet};
