//! Computes what a folder lacks, on all cores, and publishes its tables.

mod api;
mod batch;
mod cost;
mod jobs;
mod pool;
mod progress;
mod protocols;
mod publish;
mod results;
mod run;
mod scheduler;
mod shard;
#[cfg(test)]
mod tests;
mod threads;

pub use api::Sweep;
pub use protocols::check_present;
pub use results::{Results, Timings};
pub use run::finish;
pub use threads::{guarded, thread_pool};
