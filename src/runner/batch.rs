//! A run of trials on one thread, which another thread can save while it is still going.

use crate::error::Result;
use crate::model::Record;
use crate::store::{Appender, BatchHead, Entry};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::time::Instant;

pub struct Batch {
    head: BatchHead,
    /// Filled in order, with no lock.
    pub records: Box<[OnceLock<Record>]>,
    pub started: Instant,
    overdue: AtomicBool,
    /// How many records the journal has.
    saved: Mutex<usize>,
}

impl Batch {
    pub fn new(head: BatchHead, size: u64) -> Self {
        Self {
            head,
            records: (0..size).map(|_| OnceLock::new()).collect(),
            started: Instant::now(),
            overdue: AtomicBool::new(false),
            saved: Mutex::new(0),
        }
    }

    pub fn trial(&self, index: usize) -> u64 {
        self.head.first + index as u64 * self.head.stride
    }

    /// Asks the batch's thread to hand back the trials that it has not begun.
    pub fn set_overdue(&self) {
        self.overdue.store(true, Relaxed);
    }

    pub fn is_overdue(&self) -> bool {
        self.overdue.load(Relaxed)
    }

    /// Appends the records that have come since the last call.
    pub fn save(&self, appender: &Appender) -> Result<()> {
        let mut saved = self.saved.lock().expect("no holder panics");
        let start = *saved;
        if self.records.get(start).and_then(OnceLock::get).is_none() {
            return Ok(());
        }
        let head = BatchHead {
            first: self.trial(start),
            ..self.head
        };
        let records = self.records[start..].iter().map_while(OnceLock::get);
        appender.push(&Entry::batch(head, records.inspect(|_| *saved += 1)))
    }
}
