//! One point of the grid, and its identity.

use super::Axis;
use crate::model::Rules;
use std::collections::BTreeMap;
use std::{fmt, str::FromStr};

/// Each axis that applies, resolved, as a table shows it. Δ and α are as asked.
pub type Values = BTreeMap<Axis, String>;

macro_rules! hex_id {
    ($(#[$doc:meta])* $name:ident, $prefix:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u64);

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}{:016x}", $prefix, self.0)
            }
        }

        impl FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                let lower = text.trim().to_ascii_lowercase();
                lower
                    .strip_prefix($prefix)
                    .filter(|hex| hex.len() == 16 && hex.bytes().all(|b| b.is_ascii_hexdigit()))
                    .and_then(|hex| u64::from_str_radix(hex, 16).ok())
                    .map(Self)
                    .ok_or_else(|| format!("expected `{}` and 16 hex digits, as trials.csv shows it", $prefix))
            }
        }
    };
}

hex_id!(
    /// A hash of a cell's canonical parameters.
    CellId, "c"
);
hex_id!(
    /// All of one trial's randomness.
    Seed, "s"
);

impl Seed {
    pub fn of_trial(sweep_seed: u64, cell: CellId, trial: u64) -> Self {
        let words = [sweep_seed, cell.0, trial].map(u64::to_le_bytes);
        Self(xxhash_rust::xxh3::xxh3_64(words.as_flattened()))
    }
}

/// How one `[[grid]]` block arrived at a cell. It groups cells into series, and never affects a trial.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Origin {
    pub block: usize,
    /// Axes whose value follows from other axes, each with its formula as written (`k = "n/4"`).
    pub formulas: BTreeMap<Axis, String>,
    /// Axes that the block leaves out; some defaults follow n.
    pub defaulted: Vec<Axis>,
    /// Axes that advance together.
    pub zipped: Vec<Axis>,
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub id: CellId,
    pub values: Values,
    pub rules: Rules,
    /// An index into the plan's networks.
    pub network: usize,
    /// More than one if the grid reaches the cell in several ways.
    pub origins: Vec<Origin>,
}

impl Cell {
    /// The α that was asked for, if the `measured` one is more than 10% from it.
    pub fn missed_alpha(&self, measured: f64) -> Option<f64> {
        let asked: f64 = self.values.get(&Axis::Alpha)?.parse().ok()?;
        // The margin keeps a difference of exactly 10% from being rounded into a miss.
        ((measured / asked - 1.0).abs() > 0.1 + 1e-12).then_some(asked)
    }
}
