//! The mobile telephone model: what a trial is, and the reference engine that defines its result.

mod custom;
mod faults;
mod fingerprint;
mod link;
mod measures;
mod mutual;
mod observer;
mod parameters;
mod protocol;
mod record;
mod referee;
mod reference;
mod rules;
#[cfg(test)]
mod tests;
mod tokens;
mod topology;
mod trial;

pub use custom::Custom;
pub use faults::{Chance, Faults};
pub use fingerprint::Fingerprint;
pub use link::Link;
pub use measures::{Cost, Measured, Measures, Spread, checkpoints};
pub use observer::{Connection, Observer, RoundLog, Scene, Until};
pub use parameters::{Parameter, Parameters};
pub use protocol::{Neighbour, Node, Protocol};
pub use record::{Outcome, Record};
pub use referee::{Delivery, Halt, Referee, Step};
pub use reference::{Finding, World, run_reference};
pub use rules::{Algorithm, Dynamics, Goal, Placement, Rules, Transfer};
pub use tokens::TokenSet;
pub use topology::{deal, partner};
pub use trial::Trial;

/// Rises whenever the search for the `mutual` goal may settle on another round.
pub const MUTUAL_SEARCH_VERSION: u32 = 1;
