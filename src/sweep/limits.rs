//! How large a sweep may be. docs/sweep-file.md states each figure.

use super::mistake::{Mistake, Span};
use super::number::grouped;

pub const SWEEP_BYTES: u64 = 1 << 20;
pub const FORMULA_CHARS: usize = 1000;
pub const FORMULA_DEPTH: usize = 32;
/// Combinations of values, over all blocks and before any is filtered, merged or skipped.
pub const CELLS: u64 = 1_000_000;
pub const TRIALS_OF_A_CELL: u64 = 1_000_000_000;
pub const TRIALS_IN_ALL: u64 = 10_000_000_000;
pub const ROUNDS: u64 = 1_000_000_000_000_000_000;
pub const IMPORTS: usize = 10_000;
pub const BOUNDS: usize = 100;
pub const FIGURES: usize = 200;
/// One trial with its network.
pub const TRIAL_BYTES: u64 = 256 << 30;

/// `subject` is the start of a sentence, such as "this range has 10 values".
pub fn too_many_cells(span: &Span, subject: &str) -> Mistake {
    Mistake::new(
        span,
        format!("{subject}, and the limit is {} cells", grouped(CELLS)),
        "take fewer values: a larger `step`, `times` in place of `step`, or `zip` to pair axes",
    )
}

/// Why a trial that needs `bytes` cannot run, if it cannot.
pub fn memory_shortfall(bytes: u64, machine: Option<u64>) -> Option<String> {
    let gib = |bytes: u64| bytes as f64 / f64::from(1 << 30);
    let room = if bytes > TRIAL_BYTES {
        format!("the limit is {} GiB", gib(TRIAL_BYTES))
    } else {
        let machine = machine.filter(|&machine| bytes > machine)?;
        format!("this machine has {:.1} GiB", gib(machine))
    };
    Some(format!("needs about {:.1} GiB of memory, and {room}", gib(bytes)))
}
