//! Computes what a folder lacks, on all cores.

mod api;
mod batch;
mod console;
mod cost;
mod jobs;
mod pool;
mod progress;
mod protocols;
mod run;
mod schedule;
mod shard;
#[cfg(test)]
mod tests;

pub use api::{Results, Sweep};
pub use console::{Console, plain};
pub use pool::thread_pool;
pub use protocols::check_present;
pub use run::{Timings, finish};
use shard::lanes;
