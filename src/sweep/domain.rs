//! The values that each axis may take.

use super::Axis;
use super::fault::{Checked, Fault, Span};
use super::names;
use super::number::{clean, grouped, nearest_whole};
use crate::network::MAX_NODES;
use crate::table;
use std::fmt;

pub const ALGORITHMS: [&str; 6] =
    ["blind-match", "shared-bit", "sim-shared-bit", "crowded-bin", "ppush", "bit-convergence"];

pub const TOPOLOGIES: [&str; 19] = [
    "complete",
    "path",
    "ring",
    "star",
    "grid",
    "torus",
    "hypercube",
    "tree",
    "circulant",
    "barbell",
    "double-star",
    "star-line",
    "random-regular",
    "erdos-renyi",
    "geometric",
    "bridged",
    "file",
    "trace",
    "waypoint",
];

/// A value of an axis. Names are in their proper spelling, and a switch is `true` or `false`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    Number(f64),
    Name(&'a str),
}

impl<'a> Value<'a> {
    /// Reads back what `Display` wrote.
    pub fn from_table(axis: Axis, text: &'a str) -> Self {
        match text.parse() {
            Ok(number) if axis.is_numeric() => Self::Number(number),
            _ => Self::Name(text),
        }
    }

    pub fn number(self) -> f64 {
        match self {
            Self::Number(number) => number,
            Self::Name(_) => f64::NAN,
        }
    }

    pub fn name(self) -> &'a str {
        match self {
            Self::Number(_) => "",
            Self::Name(name) => name,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Number(number) => f.write_str(&table::number(number)),
            Self::Name(name) => f.write_str(name),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Domain {
    /// From the first to the second, both included.
    Whole(u64, u64),
    /// Above 0 and below 1.
    Share,
    /// Above 0, and at most this.
    Positive(f64),
    Names(&'static [&'static str]),
    Switch,
    Path,
}

/// Whole numbers up to here are exact as `f64`.
const LARGE: u64 = 1_000_000_000_000_000;

impl Axis {
    pub(super) fn domain(self) -> Domain {
        match self {
            Self::Algorithm => Domain::Names(&ALGORITHMS),
            Self::Topology => Domain::Names(&TOPOLOGIES),
            Self::N => Domain::Whole(2, MAX_NODES as u64),
            Self::K | Self::Delta => Domain::Whole(1, MAX_NODES as u64),
            Self::Alpha => Domain::Positive(2.0),
            Self::Tau => Domain::Whole(1, LARGE),
            Self::Epsilon | Self::TransferError => Domain::Share,
            Self::Goal => Domain::Names(&["mutual", "each"]),
            Self::Dynamics => Domain::Names(&["shuffle", "shuffle-halves"]),
            Self::Placement => Domain::Names(&["random", "single"]),
            Self::Instance => Domain::Whole(0, LARGE),
            Self::NBound => Domain::Whole(2, 1 << 32),
            Self::Beta => Domain::Whole(2, 128),
            Self::Gamma => Domain::Whole(1, 1024),
            Self::Heartbeat | Self::Repeat => Domain::Switch,
            Self::Transfer => Domain::Names(&["exact", "fingerprint"]),
            Self::MeanDegree | Self::Speed | Self::Window => Domain::Positive(f64::MAX),
            Self::File => Domain::Path,
            Self::Component => Domain::Names(&["all", "largest"]),
        }
    }

    /// Whether the axis takes numbers, and so ranges and formulas.
    pub fn is_numeric(self) -> bool {
        use Domain::{Positive, Share, Whole};
        matches!(self.domain(), Whole(..) | Share | Positive(_))
    }

    pub(super) fn is_whole(self) -> bool {
        matches!(self.domain(), Domain::Whole(..))
    }

    /// A computed number as this axis holds it.
    pub(super) fn rounded(self, number: f64) -> f64 {
        if self.is_whole() { nearest_whole(number) } else { clean(number) }
    }

    pub(super) fn admits(self, number: f64) -> bool {
        match self.domain() {
            _ if number == f64::INFINITY => self == Self::Tau,
            Domain::Whole(least, most) => {
                number.fract() == 0.0 && (least as f64..=most as f64).contains(&number)
            }
            Domain::Share => 0.0 < number && number < 1.0,
            Domain::Positive(most) => 0.0 < number && number <= most,
            Domain::Names(_) | Domain::Switch | Domain::Path => false,
        }
    }

    /// A sentence that says which values would be right.
    pub(super) fn expectation(self) -> String {
        let values = match self.domain() {
            Domain::Whole(..) if self == Self::Tau => {
                "a whole number from 1 to 10^15, or inf".into()
            }
            Domain::Whole(least, LARGE) => format!("a whole number from {least} to 10^15"),
            Domain::Whole(least, most) => {
                format!("a whole number from {least} to {}", grouped(most))
            }
            Domain::Share if self == Self::Epsilon => {
                "above 0 and below 1; a block without it runs full gossip".into()
            }
            Domain::Share => "above 0 and below 1".into(),
            Domain::Positive(f64::MAX) => "a finite number above 0".into(),
            Domain::Positive(most) => format!("above 0 and at most {most}"),
            Domain::Names(names) => format!("one of: {}", names.join(", ")),
            Domain::Switch => "true or false".into(),
            Domain::Path => "a path in quotes, relative to the sweep file".into(),
        };
        format!("`{}` must be {values}", self.name())
    }

    /// The proper spelling of a value that is not a number. `protocols` names further algorithms.
    pub(super) fn spelling(self, typed: &str, protocols: &[&str], span: &Span) -> Checked<String> {
        let name = match self.domain() {
            Domain::Names(known) if self == Self::Algorithm => {
                names::pick(typed, &[known, protocols].concat(), self.name(), span)?
            }
            Domain::Names(known) => names::pick(typed, known, self.name(), span)?,
            Domain::Switch if names::find(typed, &["true", "yes", "on"]).is_some() => "true",
            Domain::Switch if names::find(typed, &["false", "no", "off"]).is_some() => "false",
            Domain::Path if !typed.trim().is_empty() => typed,
            _ => {
                let cause = format!("this is not a value of `{}`", self.name());
                return Err(Fault::new(span, cause, self.expectation()));
            }
        };
        Ok(name.to_owned())
    }
}
