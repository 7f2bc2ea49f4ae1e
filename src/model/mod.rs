//! The mobile telephone model: what a trial is, and the reference engine that defines its result.

mod record;
mod rules;

pub use record::{Observer, Outcome, Record, RoundLog};
pub use rules::{Algorithm, Custom, Dynamics, Goal, Placement, Rules, Transfer};

/// Rises whenever the search for the `mutual` goal may settle on another round.
pub const MUTUAL_SEARCH_VERSION: u32 = 1;
