//! Protocols from outside the crate.

use super::{Halt, Observer, Parameter, Parameters, Referee, Trial};
use crate::error::Error;
use std::fmt;
use std::sync::Arc;

/// Which of the two engines that can run any protocol does so.
pub enum Mode<'a> {
    Reference(Option<&'a mut dyn Observer>),
    General,
}

/// A protocol with its type hidden.
pub trait Runnable: Send + Sync {
    fn run(&self, trial: &Trial<'_>, referee: &mut Referee, mode: Mode<'_>) -> Halt;
    fn is_memoryless(&self, parameters: &Parameters) -> bool;
}

/// A protocol from outside the crate, under the name that sweeps call it.
#[derive(Clone)]
pub struct Custom {
    name: String,
    parameters: Vec<Parameter>,
    runner: Option<Arc<dyn Runnable>>,
}

impl Custom {
    pub fn of(name: &str, parameters: Vec<Parameter>, runner: impl Runnable + 'static) -> Self {
        Self { name: name.to_owned(), parameters, runner: Some(Arc::new(runner)) }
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

    pub fn is_memoryless(&self, parameters: &Parameters) -> bool {
        self.runner.as_ref().is_some_and(|runner| runner.is_memoryless(parameters))
    }

    pub fn run(&self, trial: &Trial<'_>, referee: &mut Referee, mode: Mode<'_>) -> Halt {
        match &self.runner {
            Some(runner) => runner.run(trial, referee, mode),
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
