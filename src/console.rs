//! Where notes, warnings and progress go: standard error, or a caller's listener.

use crate::sweep::Plan;
use std::fmt;
use std::io::Write;
use std::sync::Arc;

/// What a run has to say while it goes on. See [`Sweep::on_event`](crate::Sweep::on_event).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// What was read, what will run, and what was done.
    Note(&'a str),
    /// What a reader of the results must know.
    Warning(&'a str),
    /// Comes a few times a second, and once when the last trial has ended.
    #[non_exhaustive]
    Progress {
        /// The trials that are stored.
        done: u64,
        /// The trials that the sweep is expected to need. Adaptive counts move it.
        total: u64,
        /// The share of this run's time that has passed, once a trial has been timed.
        share: Option<f64>,
    },
}

type Listener = dyn Fn(Event<'_>) + Send + Sync;

#[derive(Clone, Default)]
pub struct Console {
    /// Leaves out all but warnings and errors.
    pub quiet: bool,
    pub listener: Option<Arc<Listener>>,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self { quiet, listener: None }
    }

    pub fn note(&self, message: &str) {
        if !self.quiet {
            self.tell(Event::Note(message), "", message);
        }
    }

    pub fn warn(&self, message: &str) {
        self.tell(Event::Warning(message), "warning: ", message);
    }

    /// Passes on what the planner has to say.
    pub fn introduce(&self, plan: &Plan) {
        plan.guess.iter().chain(&plan.notes).for_each(|note| self.note(note));
        plan.warnings.iter().for_each(|warning| self.warn(&warning.to_string()));
    }

    fn tell(&self, event: Event, label: &str, message: &str) {
        match &self.listener {
            Some(listener) => listener(event),
            None => say(&format!("{label}{message}")),
        }
    }
}

impl fmt::Debug for Console {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Console").field("quiet", &self.quiet).finish_non_exhaustive()
    }
}

/// Writes a line to standard error, whose being closed is no reason to stop a sweep.
pub fn say(line: &str) {
    _ = writeln!(std::io::stderr().lock(), "{}", plain(line));
}

/// Keeps users' text from steering a terminal.
pub fn plain(text: &str) -> String {
    let shown = |c: char| match c {
        '\n' => c,
        '\t' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(shown).collect()
}

/// `count` with its noun: "1 cell", "12,000 trials".
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", indicatif::HumanCount(count))
}
