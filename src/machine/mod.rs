//! What this machine can give a run: memory, and a disk that keeps what was written.

mod cgroup;
mod memory;
mod sync;

pub use memory::memory;
pub use sync::{sync_file, sync_folder};
