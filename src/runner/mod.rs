//! Computes what a folder lacks, on all cores.

mod api;
mod batch;
mod console;
mod cost;
mod jobs;
mod pool;
mod progress;
mod run;
mod schedule;
mod shard;
#[cfg(test)]
mod tests;

pub use api::{Results, Sweep};
pub use console::{Console, plain};
pub use pool::{guarded, thread_pool};
pub use run::{Timings, finish};
pub use shard::lanes;
