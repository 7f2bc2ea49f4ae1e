//! Counts and sums in integers, so that the order in which trials finish cannot change a digit.

use super::student;
use crate::model::{Outcome, Record};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moments {
    pub solved: u64,
    pub stalled: u64,
    pub timeouts: u64,
    pub traces_ended: u64,
    sum: u128,
    squares: u128,
    /// How often `squares` passed 2¹²⁸.
    carries: u64,
}

impl Moments {
    #[inline]
    pub fn add(&mut self, record: &Record) {
        match record.outcome {
            Outcome::Solved => {
                self.solved += 1;
                self.sum += u128::from(record.rounds);
                self.add_squares(u128::from(record.rounds).pow(2));
            }
            Outcome::Stalled => self.stalled += 1,
            Outcome::Timeout => self.timeouts += 1,
            Outcome::TraceEnded => self.traces_ended += 1,
        }
    }

    fn add_squares(&mut self, squares: u128) {
        let (total, carry) = self.squares.overflowing_add(squares);
        self.squares = total;
        self.carries += u64::from(carry);
    }

    pub fn merge(&mut self, other: &Self) {
        self.solved += other.solved;
        self.stalled += other.stalled;
        self.timeouts += other.timeouts;
        self.traces_ended += other.traces_ended;
        self.sum += other.sum;
        self.carries += other.carries;
        self.add_squares(other.squares);
    }

    pub fn trials(&self) -> u64 {
        self.solved + self.stalled + self.cut_off()
    }

    /// The trials that might have finished, given time.
    pub fn cut_off(&self) -> u64 {
        self.timeouts + self.traces_ended
    }

    /// Over the solved trials; `None` if any was cut off, since the others were the lucky ones.
    pub fn mean(&self) -> Option<f64> {
        (self.solved > 0 && self.cut_off() == 0).then(|| self.sum as f64 / self.solved as f64)
    }

    /// The sample standard deviation.
    pub fn deviation(&self) -> Option<f64> {
        let mean = self.mean().filter(|_| self.solved > 1)?;
        let count = u128::from(self.solved);
        let spread = if self.carries == 0 {
            // Squares about the mean's integer part are exact, so nothing cancels in floating point.
            let (whole, rest) = (self.sum / count, self.sum % count);
            (self.squares - whole * (self.sum + rest)) as f64 - (rest * rest) as f64 / count as f64
        } else {
            libm::ldexp(self.carries as f64, 128) + self.squares as f64 - mean * self.sum as f64
        };
        Some((spread.max(0.0) / (count - 1) as f64).sqrt())
    }

    /// Half the width of the mean's 95% interval.
    pub fn half_width(&self) -> Option<f64> {
        let error = self.deviation()? / (self.solved as f64).sqrt();
        Some(student::t_975(self.solved - 1) * error)
    }

    /// Whether the interval's half-width is within `precision` of the mean.
    pub fn is_precise(&self, precision: f64) -> bool {
        match self.mean().zip(self.half_width()) {
            // The rule of three: after 3/p equal values, others have a share under p, at 95%.
            Some((_, 0.0)) => self.solved as f64 >= 3.0 / precision,
            Some((mean, half_width)) => half_width <= precision * mean,
            None => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(rounds: &[u64]) -> Moments {
        let mut moments = Moments::default();
        for &rounds in rounds {
            moments.add(&Record::bare(Outcome::Solved, rounds));
        }
        moments
    }

    #[test]
    fn a_large_offset_costs_the_deviation_no_digit() {
        for offset in [0, 1 << 60] {
            let moments = of(&[2, 4, 4, 4, 5, 5, 7, 10].map(|x| x + offset));
            assert_eq!(moments.deviation(), Some((40.875f64 / 7.0).sqrt()));
        }
    }

    #[test]
    fn squares_may_pass_128_bits() {
        let mut moments = of(&[0, u64::MAX]);
        moments.merge(&of(&[0, u64::MAX]));
        let expected = u64::MAX as f64 / 3f64.sqrt();
        assert!((moments.deviation().unwrap() / expected - 1.0).abs() < 1e-12);
    }

    #[test]
    fn a_stall_leaves_the_mean_and_a_cut_off_trial_empties_it() {
        for (outcome, mean) in
            [(Outcome::Stalled, Some(4.0)), (Outcome::Timeout, None), (Outcome::TraceEnded, None)]
        {
            let mut moments = of(&[3, 5]);
            moments.add(&Record::bare(outcome, 100));
            assert_eq!((moments.mean(), moments.trials()), (mean, 3));
        }
    }

    #[test]
    fn equal_values_are_precise_only_after_three_over_precision() {
        assert!(!of(&[7; 149]).is_precise(0.02));
        assert!(of(&[7; 150]).is_precise(0.02));
    }
}
