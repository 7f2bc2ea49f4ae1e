//! What a cell's trials measured beside their rounds, summed over all of them, solved or not.

use super::spread::{SpreadPoint, SpreadSums};
use super::sums::{Estimate, RunningMean, Sums};
use crate::model::{Record, Spread};

#[derive(Default)]
pub struct MeasureSums {
    curve: SpreadSums,
    delay: RunningMean,
    proposals: Sums,
    connections: Sums,
    connections_per_delivery: RunningMean,
}

/// A mean is `None` where no trial has a value.
#[derive(Clone, Debug, Default)]
pub struct MeasureMeans {
    pub curve: Vec<SpreadPoint>,
    pub delay: Option<Estimate>,
    pub proposals: Option<Estimate>,
    pub connections: Option<Estimate>,
    pub connections_per_delivery: Option<Estimate>,
}

/// The mean round of a trial's deliveries.
pub fn delay(spread: &Spread) -> Option<f64> {
    (spread.deliveries > 0).then(|| spread.round_sum as f64 / spread.deliveries as f64)
}

impl MeasureSums {
    /// Records must come in the trials' order.
    #[inline]
    pub fn add(&mut self, record: &Record) {
        let Some(measured) = &record.measured else {
            return;
        };
        if let Some(spread) = &measured.spread {
            self.curve.add(record, spread);
            delay(spread).into_iter().for_each(|delay| self.delay.add(delay));
        }
        if let Some(cost) = &measured.cost {
            self.proposals.add(cost.proposals);
            self.connections.add(cost.connections);
            if cost.deliveries > 0 {
                self.connections_per_delivery.add(cost.connections as f64 / cost.deliveries as f64);
            }
        }
    }

    /// `total` is k(n − 1).
    pub fn means(&self, total: f64) -> MeasureMeans {
        MeasureMeans {
            curve: self.curve.points(total),
            delay: self.delay.estimate(),
            proposals: self.proposals.estimate(),
            connections: self.connections.estimate(),
            connections_per_delivery: self.connections_per_delivery.estimate(),
        }
    }
}
