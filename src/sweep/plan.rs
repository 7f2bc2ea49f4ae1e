//! A sweep, checked and laid out.

use super::{Axis, Cell, Values};
use crate::error::Result;
use crate::model::Custom;
use crate::network::{Network, families::Family};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trials {
    Fixed(u64),
    Adaptive { min: u64, max: u64, precision: f64 },
}

/// Where a sweep's `file` values lead: beside the sweep file, or to an output folder's copies.
pub trait Inputs {
    /// The bytes of `file`, as the sweep spells it; or the cause of the failure.
    fn read(&mut self, file: &str) -> Result<Arc<[u8]>, String>;
}

/// A network that some cells share.
#[derive(Clone, Debug)]
pub struct NetworkPlan {
    /// A hash of what makes this network: a file's content, or a family's parameters and seed.
    pub id: u64,
    pub nodes: usize,
    pub stored_edges: u64,
    /// `None` for an imported network.
    pub family: Option<Family>,
    /// The `file` value, for an imported network.
    pub file: Option<String>,
}

impl NetworkPlan {
    /// Builds the network, or hands out the one that planning had to build. Keeps nothing new.
    pub fn build(&self) -> Result<Arc<Network>> {
        todo!()
    }
}

#[derive(Clone, Debug)]
pub struct Skipped {
    pub values: Values,
    pub reason: String,
}

/// A `[[figure]]` block.
#[derive(Clone, Debug, PartialEq)]
pub struct FigureSpec {
    /// The stem of the figure's files, safe as a file name.
    pub name: Option<String>,
    pub title: Option<String>,
    pub x: Axis,
    /// A numeric column of `summary.csv`.
    pub y: String,
    pub series: Option<Vec<Axis>>,
    pub panels: Option<Vec<Axis>>,
    /// The indices of the cells that pass the block's filter.
    pub cells: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Plan {
    /// The sweep as given, decoded.
    pub text: String,
    pub title: Option<String>,
    pub seed: u64,
    pub trials: Trials,
    pub max_rounds: Option<u64>,
    /// In the tables' order.
    pub cells: Vec<Cell>,
    pub skipped: Vec<Skipped>,
    pub networks: Vec<NetworkPlan>,
    pub figures: Vec<FigureSpec>,
    /// What was read from each input file.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Plan {
    /// `name` is the sweep file as messages call it.
    pub fn parse(
        _bytes: &[u8],
        _name: &str,
        _inputs: &mut dyn Inputs,
        _protocols: &[Custom],
    ) -> Result<Self> {
        todo!()
    }
}
