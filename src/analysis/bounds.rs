//! The paper's bounds with every constant 1, at the measured Δ and α.

use crate::model::{Algorithm, Goal};
use crate::store::Facts;
use crate::sweep::{Axis, Cell};

/// A bound is `None` where it does not apply.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bounds {
    /// The cell's own theorem, and its formula.
    pub own: Option<(f64, String)>,
    pub kn: Option<f64>,
    pub stable: Option<f64>,
    pub epsilon: Option<f64>,
    /// No algorithm finishes full gossip sooner.
    pub floor: Option<u64>,
}

impl Bounds {
    pub fn new(cell: &Cell, nodes: usize, facts: &Facts) -> Self {
        let rules = &cell.rules;
        let gossips = rules.k > 0;
        let floor = (gossips && rules.goal == Goal::All).then(|| {
            let (n, k) = (nodes as u64, rules.k as u64);
            let doublings = n.next_power_of_two().ilog2().into();
            (k * (n - 1)).div_ceil((n / 2).max(1)).max(doublings)
        });
        if facts.expansion.is_none() {
            return Self { floor, ..Self::default() };
        }
        let (n, k) = (nodes as f64, rules.k as f64);
        let (delta, alpha) = (facts.max_degree as f64, facts.alpha());
        let log = |power| u64::from(rules.log_bound).pow(power) as f64;
        let stable = k * log(6) / alpha;
        let epsilon = (cell.values.get(&Axis::Epsilon))
            .and_then(|text| text.parse::<f64>().ok())
            .map(|e| n * (delta * libm::log2(delta).max(1.0)).sqrt() / ((1.0 - e) * alpha));
        let churn = (rules.tau).map_or(1.0, |tau| libm::pow(delta, 1.0 / tau as f64));
        let named = |value: f64, formula: &str| (value, formula.to_owned());
        let election = named(churn * log(6) / alpha, "delta^(1/tau)*L^6/alpha");
        let shared = match epsilon {
            Some(value) => named(value, "n*sqrt(delta*log(delta))/((1-epsilon)*alpha)"),
            None => named(k * n, "k*n"),
        };
        let own = match rules.algorithm {
            Algorithm::BlindMatch => {
                Some(named(k * delta * delta * log(2) / alpha, "k*delta^2*L^2/alpha"))
            }
            Algorithm::SharedBit => Some(shared),
            Algorithm::SimSharedBit => {
                Some((shared.0 + election.0, format!("{} + {}", shared.1, election.1)))
            }
            Algorithm::CrowdedBin => Some(named(stable, "k*L^6/alpha")),
            Algorithm::Ppush => (rules.tau.is_none()).then(|| named(log(4) / alpha, "L^4/alpha")),
            Algorithm::BitConvergence => Some(election),
            Algorithm::Plain(_) | Algorithm::Custom(_) => None,
        };
        Self {
            own,
            kn: gossips.then_some(k * n),
            stable: gossips.then_some(stable),
            epsilon,
            floor,
        }
    }
}
