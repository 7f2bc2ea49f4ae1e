//! Messages on standard error.

use crate::sweep::Plan;
use std::io::Write;

#[derive(Clone, Copy, Debug, Default)]
pub struct Console {
    /// Leaves out all but warnings and errors.
    pub quiet: bool,
}

impl Console {
    pub fn note(self, message: &str) {
        if !self.quiet {
            say("", message);
        }
    }

    pub fn warn(self, message: &str) {
        say("warning: ", message);
    }

    /// Passes on what the planner has to say.
    pub fn introduce(self, plan: &Plan) {
        plan.guess.iter().chain(&plan.notes).for_each(|note| self.note(note));
        plan.warnings.iter().for_each(|warning| self.warn(warning));
    }

    pub fn error(self, message: &str) {
        say("error: ", message.strip_prefix("error: ").unwrap_or(message));
    }
}

fn say(label: &str, message: &str) {
    // A closed standard error is no reason to stop a sweep.
    _ = writeln!(std::io::stderr().lock(), "{label}{}", plain(message));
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
