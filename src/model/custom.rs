//! Protocols from outside the crate.

use super::{
    Finding, Halt, Observer, Parameter, Parameters, Protocol, Referee, Trial, run_reference,
};
use crate::error::Error;
use std::fmt;
use std::sync::Arc;

type Runner = dyn Fn(&Trial<'_>, &mut Referee, Option<&mut dyn Observer>) -> Halt + Send + Sync;

/// A protocol from outside the crate, under the name that sweeps call it.
#[derive(Clone)]
pub struct Custom {
    name: String,
    parameters: Vec<Parameter>,
    runner: Option<Arc<Runner>>,
}

impl Custom {
    pub fn new(name: &str, protocol: impl Protocol) -> Self {
        let runner: Arc<Runner> = Arc::new(move |trial, referee, observer| {
            run_reference(&protocol, trial, referee, observer, |_| Finding::Nothing)
        });
        Self { name: name.to_owned(), parameters: Vec::new(), runner: Some(runner) }
    }

    /// `make` gives the protocol for a cell's values of `parameters`.
    pub fn with_parameters<P: Protocol>(
        name: &str,
        parameters: Vec<Parameter>,
        make: impl Fn(&Parameters) -> P + Send + Sync + 'static,
    ) -> Self {
        let runner: Arc<Runner> = Arc::new(move |trial, referee, observer| {
            let protocol = make(&trial.rules.parameters);
            run_reference(&protocol, trial, referee, observer, |_| Finding::Nothing)
        });
        Self { name: name.to_owned(), parameters, runner: Some(runner) }
    }

    /// An algorithm that an output folder names but this program lacks: it plans, but cannot run.
    pub fn absent(name: &str, parameters: Vec<Parameter>) -> Self {
        Self { name: name.to_owned(), parameters, runner: None }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    pub fn is_absent(&self) -> bool {
        self.runner.is_none()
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
