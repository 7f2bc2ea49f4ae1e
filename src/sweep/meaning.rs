//! Which axes mean something to a cell, and what they are when left out.
//!
//! Ids hash the axes that apply, at their resolved values, so a change here reseeds published trials.

use super::Axis;
use super::domain::{ALGORITHMS, Value};
use super::fault::{Checked, Fault};
use super::networks;
use super::point::Point;
use crate::network::MAX_NODES;
use crate::network::families::star_line_default_delta;

impl<'a> Point<'a, '_, '_> {
    pub fn applies(&mut self, axis: Axis) -> Checked<bool> {
        let algorithm = self.name(Axis::Algorithm)?;
        let topology = self.name(Axis::Topology)?;
        let gossips = !matches!(algorithm, "ppush" | "bit-convergence");
        Ok(match axis {
            Axis::Algorithm | Axis::Topology | Axis::N | Axis::Tau => true,
            Axis::K => algorithm != "bit-convergence",
            Axis::Delta => {
                matches!(topology, "circulant" | "star-line" | "random-regular" | "bridged")
            }
            Axis::Alpha => topology == "bridged",
            Axis::Epsilon | Axis::Goal => gossips && self.block.sets(Axis::Epsilon),
            Axis::Dynamics => !is_sequence(topology) && self.number(Axis::Tau)?.is_finite(),
            Axis::Placement => gossips,
            Axis::Instance => self.has_random_network()?,
            Axis::NBound => {
                !ALGORITHMS.contains(&algorithm)
                    || self.applies(Axis::Beta)?
                    || self.applies(Axis::TransferError)?
            }
            Axis::Beta => matches!(algorithm, "bit-convergence" | "sim-shared-bit" | "crowded-bin"),
            Axis::Gamma | Axis::Heartbeat => algorithm == "crowded-bin",
            Axis::Transfer => gossips && algorithm != "crowded-bin",
            Axis::TransferError => {
                self.applies(Axis::Transfer)? && self.name(Axis::Transfer)? == "fingerprint"
            }
            Axis::MeanDegree => matches!(topology, "erdos-renyi" | "geometric" | "waypoint"),
            Axis::Speed => topology == "waypoint",
            Axis::File | Axis::Component => matches!(topology, "file" | "trace"),
            Axis::Window | Axis::Repeat => topology == "trace",
        })
    }

    fn has_random_network(&mut self) -> Checked<bool> {
        for axis in networks::PARAMETERS {
            if self.applies(axis)? {
                self.value(axis)?;
            }
        }
        let family = networks::family(&self.found.known);
        Ok(self.found.flaw.is_none() && family.is_some_and(|family| family.is_random()))
    }

    pub fn default(&mut self, axis: Axis) -> Checked<Value<'a>> {
        use Value::{Name, Number};
        Ok(match axis {
            Axis::Algorithm => return Err(self.missing(axis, "[\"blind-match\", \"shared-bit\"]")),
            Axis::N => return Err(self.missing(axis, "[64, 128]")),
            Axis::Alpha => return Err(self.missing(axis, "0.1")),
            Axis::Epsilon => return Err(self.missing(axis, "0.5")),
            Axis::File => return Err(self.missing(axis, "\"network.txt\"")),
            Axis::Topology if self.block.sets(Axis::File) => Name("file"),
            Axis::Topology if self.block.sets(Axis::Alpha) => Name("bridged"),
            Axis::Topology => Name("random-regular"),
            Axis::K if self.applies(Axis::Epsilon)? => self.value(Axis::N)?,
            Axis::K => Number(1.0),
            Axis::Delta if self.name(Axis::Topology)? == "star-line" => {
                Number(star_line_default_delta(self.nodes()?) as f64)
            }
            Axis::Delta => Number(8.0),
            Axis::Tau if is_sequence(self.name(Axis::Topology)?) => Number(1.0),
            Axis::Tau => Number(f64::INFINITY),
            Axis::Goal => Name("mutual"),
            Axis::Dynamics => Name("shuffle"),
            Axis::Placement => Name("random"),
            Axis::Instance => Number(0.0),
            Axis::NBound => Number(self.nodes()? as f64),
            Axis::Beta => Number(4.0),
            Axis::Gamma => Number(12.0),
            Axis::Heartbeat | Axis::Repeat => Name("true"),
            Axis::Transfer => Name("exact"),
            Axis::TransferError => {
                let bound = self.number(Axis::NBound)?;
                Number(1.0 / (bound * bound))
            }
            Axis::MeanDegree => {
                // Enough for a random graph of any size to be connected.
                let n = self.nodes()?;
                Number((2 * log_bound(n as u64) as usize).min(n - 1) as f64)
            }
            Axis::Speed => Number(0.1),
            Axis::Component => Name("all"),
            Axis::Window => Number(20.0),
        })
    }

    /// n, or something harmless where a formula has made nonsense of it and the point is skipped.
    fn nodes(&mut self) -> Checked<usize> {
        Ok((self.number(Axis::N)? as usize).clamp(2, MAX_NODES))
    }

    fn missing(&self, axis: Axis, example: &str) -> Fault {
        let name = axis.name();
        let cause = match self.found.known.name(Axis::Topology) {
            "" => format!("this block lacks `{name}`"),
            topology => format!("this block lacks `{name}`, which topology `{topology}` needs"),
        };
        Fault::new(&self.block.span, cause, format!("add a line such as {name} = {example}"))
    }
}

/// Whether the topology brings its own sequence of graphs.
pub fn is_sequence(topology: &str) -> bool {
    matches!(topology, "trace" | "waypoint")
}

/// L for a size bound, which is rounded up to a power of two.
pub fn log_bound(bound: u64) -> u32 {
    bound.next_power_of_two().ilog2()
}

/// The cells that `axis` applies to, in the words of a warning.
pub fn reach(axis: Axis) -> &'static str {
    match axis {
        Axis::Algorithm | Axis::Topology | Axis::N | Axis::Tau => "every cell",
        Axis::K => "every algorithm but bit-convergence",
        Axis::Delta => "the topologies circulant, star-line, random-regular and bridged",
        Axis::Alpha => "the topology bridged",
        Axis::Epsilon | Axis::Placement => "every algorithm but ppush and bit-convergence",
        Axis::Goal => "cells with `epsilon`",
        Axis::Dynamics => "a fixed graph with a finite `tau`",
        Axis::Instance => "networks that are drawn at random",
        Axis::NBound => {
            "bit-convergence, sim-shared-bit, crowded-bin and transfer = \"fingerprint\""
        }
        Axis::Beta => "bit-convergence, sim-shared-bit and crowded-bin",
        Axis::Gamma | Axis::Heartbeat => "crowded-bin",
        Axis::Transfer => "blind-match, shared-bit and sim-shared-bit",
        Axis::TransferError => "transfer = \"fingerprint\"",
        Axis::MeanDegree => "the topologies erdos-renyi, geometric and waypoint",
        Axis::Speed => "the topology waypoint",
        Axis::File | Axis::Component => "the topologies file and trace",
        Axis::Window | Axis::Repeat => "topology = \"trace\"",
    }
}
