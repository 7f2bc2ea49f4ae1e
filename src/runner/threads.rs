//! Starts threads, and survives what runs on them.

use crate::error::{Error, Result};
use rayon::ThreadPool;
use std::panic::{AssertUnwindSafe, catch_unwind};

const MAX_THREADS: usize = 4096;

/// A pool of `threads` threads; 0 means one for each core.
pub fn thread_pool(threads: usize) -> Result<ThreadPool> {
    if threads > MAX_THREADS {
        return Err(Error::input(format!(
            "{threads} threads are too many: the limit is {MAX_THREADS}"
        )));
    }
    (rayon::ThreadPoolBuilder::new().num_threads(threads))
        .stack_size(8 << 20)
        .build()
        .map_err(|cause| Error::failed(format!("cannot start the threads: {cause}")))
}

/// Turns a panic, as in a user's protocol, into an error.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = (panic.downcast_ref::<String>().map(String::as_str))
            .or(panic.downcast_ref::<&str>().copied());
        Err(Error::failed(format!("a panic: {}", text.unwrap_or("no message"))))
    })
}
