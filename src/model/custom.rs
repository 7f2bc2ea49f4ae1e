//! Protocols from outside the crate.

use super::{Finding, Halt, Observer, Protocol, Referee, Trial, run_reference};
use crate::error::Error;
use std::fmt;
use std::sync::Arc;

type Runner = dyn Fn(&Trial<'_>, &mut Referee, Option<&mut dyn Observer>) -> Halt + Send + Sync;

/// A protocol from outside the crate, under the name that sweeps call it.
#[derive(Clone)]
pub struct Custom {
    name: String,
    runner: Option<Arc<Runner>>,
}

impl Custom {
    pub fn new(name: &str, protocol: impl Protocol) -> Self {
        let runner: Arc<Runner> = Arc::new(move |trial, referee, observer| {
            run_reference(&protocol, trial, referee, observer, |_| Finding::Nothing)
        });
        Self { name: name.to_owned(), runner: Some(runner) }
    }

    /// An algorithm that an output folder names but this program lacks: it plans, but cannot run.
    pub fn absent(name: &str) -> Self {
        Self { name: name.to_owned(), runner: None }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn run(
        &self,
        trial: &Trial<'_>,
        referee: &mut Referee,
        observer: Option<&mut dyn Observer>,
    ) -> Halt {
        match &self.runner {
            Some(runner) => runner(trial, referee, observer),
            None => Error::input(format!(
                "`{}` is not built in; run its trials with the program that defines it",
                self.name
            ))
            .into(),
        }
    }
}

impl fmt::Debug for Custom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
