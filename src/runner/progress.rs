//! The progress bar. Its ETA weighs each cell by its measured time, since trials differ a millionfold.

use crate::console::{Console, Event};
use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};
use std::time::{Duration, Instant};

const BAR_PERIOD: Duration = Duration::from_millis(200);
/// A log file gets a plain line this often.
const LINE_PERIOD: Duration = Duration::from_secs(30);
const STEPS: u64 = 1000;

/// How far one cell is.
pub struct Forecast {
    pub reused: u64,
    pub computed: u64,
    /// The trials that it is known to need.
    pub target: u64,
    pub finished: bool,
    pub seconds: f64,
    pub trial_cost: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Status {
    pub reused: u64,
    pub computed: u64,
    /// The trials still expected.
    pub left: u64,
    /// The share of this run's work that is done; `None` until a trial has been timed.
    pub share: Option<f64>,
}

impl Status {
    pub fn new(reused: u64, cells: impl Iterator<Item = Forecast> + Clone) -> Self {
        let sum = |term: fn(Forecast) -> f64| cells.clone().map(term).sum::<f64>();
        let seconds = sum(|cell| cell.seconds);
        let seconds_per_cost = seconds / sum(|cell| cell.computed as f64 * cell.trial_cost);
        // An adaptive cell is expected to need as many trials as the finished ones did.
        let finished = cells.clone().filter(|cell| cell.finished);
        let (count, total) = finished.fold((0, 0), |(c, t), cell| (c + 1, t + cell.target));
        let usual = total / count.max(1);
        let mut status = Self { reused, ..Self::default() };
        let mut seconds_left = 0.0;
        for cell in cells {
            let expected = cell.target.max(if cell.finished { 0 } else { usual });
            let left = expected - cell.reused - cell.computed;
            let each = match cell.computed {
                0 => cell.trial_cost * seconds_per_cost,
                timed => cell.seconds / timed as f64,
            };
            seconds_left += left as f64 * each;
            status.reused += cell.reused;
            status.computed += cell.computed;
            status.left += left;
        }
        status.share = (status.computed > 0).then(|| seconds / (seconds + seconds_left));
        status
    }
}

pub struct Progress<'a> {
    console: &'a Console,
    bar: ProgressBar,
    started: Instant,
    shown: Instant,
}

impl<'a> Progress<'a> {
    pub fn new(console: &'a Console) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {msg}");
        Self {
            console,
            bar: ProgressBar::new(STEPS).with_style(style.expect("a valid template")),
            started: Instant::now(),
            shown: Instant::now(),
        }
    }

    pub fn finish(&self, status: &Status) {
        self.tell(&Status { left: 0, share: Some(1.0), ..*status });
    }

    fn tell(&self, status: &Status) {
        if let Some(listener) = self.console.listener.as_ref().filter(|_| !self.console.quiet) {
            let done = status.reused + status.computed;
            listener(Event::Progress { done, total: done + status.left, share: status.share });
        }
    }

    /// Calls `status` only if it is time to show something.
    pub fn update(&mut self, status: impl FnOnce() -> Status) {
        let period = match self.bar.is_hidden() && self.console.listener.is_none() {
            true => LINE_PERIOD,
            false => BAR_PERIOD,
        };
        if self.console.quiet || self.shown.elapsed() < period {
            return;
        }
        self.shown = Instant::now();
        let status = status();
        if self.console.listener.is_some() {
            return self.tell(&status);
        }
        let done = status.reused + status.computed;
        let left = |share: f64| self.started.elapsed().as_secs_f64() * (1.0 - share) / share;
        let eta = match status.share.map(|s| Duration::try_from_secs_f64(left(s))) {
            _ if status.left == 0 => "measuring networks".to_owned(),
            Some(Ok(eta)) => format!("ETA {}", HumanDuration(eta)),
            _ => "building networks and timing the first trials".to_owned(),
        };
        let (done, total) = (HumanCount(done), HumanCount(done + status.left));
        let message = format!("{done} of {total} trials, {eta}");
        if self.bar.is_hidden() {
            self.console.note(&message);
        } else {
            let steps = (status.share.unwrap_or(0.0) * STEPS as f64) as u64;
            self.bar.set_position(steps);
            self.bar.set_message(format!("{:>3}%  {message}", 100 * steps / STEPS));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_share_done_follows_time_rather_than_trials() {
        let cell = |computed, seconds, trial_cost| Forecast {
            reused: 0,
            computed,
            target: 10,
            finished: computed == 10,
            seconds,
            trial_cost,
        };
        // 2 s are spent; 9 trials of 1 s and 10 of an estimated 0.1 s are left.
        let cells = [(10, 1.0, 1.0), (1, 1.0, 10.0), (0, 0.0, 1.0)];
        let status = Status::new(5, cells.iter().map(|&(a, b, c)| cell(a, b, c)));
        assert_eq!((status.reused, status.computed, status.left), (5, 11, 19));
        assert_eq!(status.share, Some(2.0 / 12.0));
    }
}
