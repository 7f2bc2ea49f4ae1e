//! Parameter sweeps for gossip algorithms in the mobile telephone model.

// The built-in algorithms name the crate as a user does.
extern crate self as gossip_sweep;

mod algorithms;
mod analysis;
mod audit;
mod bits;
mod cli;
mod cpu;
mod engine;
mod error;
mod floor;
mod general;
mod kernels;
mod machine;
mod model;
mod network;
mod random;
mod report;
mod runner;
mod store;
mod sweep;
mod table;
mod tables;
#[cfg(test)]
mod testing;
mod text;
mod version;
mod watch;

pub use cli::command_line;
pub use engine::Engine;
pub use error::{Error, ErrorKind};
pub use model::{Link, Neighbour, Node, Parameter, Parameters, Protocol, TokenSet};
pub use random::SharedString;
pub use runner::{Results, Sweep};
