//! The networks that a sweep reads from files. Each file is read once.

use super::fault::{Checked, Fault, Span, quoted};
use super::file::Block;
use super::number::grouped;
use super::{Inputs, limits};
use crate::network::Network;
use crate::network::import::{self, Options};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

pub struct Import {
    pub network: Arc<Network>,
    pub hash: u64,
    pub stored_edges: u64,
}

/// A file and a way of reading it.
#[derive(PartialEq, Eq, Hash)]
struct Reading {
    file: String,
    format: Option<String>,
    columns: Option<Vec<String>>,
    largest: bool,
    window_bits: Option<u64>,
}

pub struct Imports<'i> {
    inputs: &'i mut dyn Inputs,
    bytes: HashMap<String, Arc<[u8]>>,
    networks: HashMap<Reading, Rc<Import>>,
    pub notes: Vec<String>,
}

impl<'i> Imports<'i> {
    pub fn new(inputs: &'i mut dyn Inputs) -> Self {
        Self { inputs, bytes: HashMap::new(), networks: HashMap::new(), notes: Vec::new() }
    }

    /// Reads `file` as a trace if there is a `window`, and otherwise as a graph.
    pub fn get(
        &mut self,
        block: &Block,
        file: &str,
        largest: bool,
        window: Option<f64>,
        span: &Span,
    ) -> Checked<Rc<Import>> {
        let reading = Reading {
            file: file.to_owned(),
            format: block.format.clone(),
            columns: block.columns.clone(),
            largest,
            window_bits: window.map(f64::to_bits),
        };
        if let Some(import) = self.networks.get(&reading) {
            return Ok(import.clone());
        }
        if self.networks.len() == limits::IMPORTS {
            let cause =
                format!("a sweep may import at most {} networks", grouped(limits::IMPORTS as u64));
            return Err(Fault::new(span, cause, "take fewer values of `file` and `window`"));
        }
        let options = Options {
            format: block.format.clone(),
            columns: block.columns.clone(),
            largest_component: largest,
            ..Options::default()
        };
        let bytes = self.read(file, span)?;
        let imported = match window {
            Some(window) => import::read_trace(&bytes, file, &options, window),
            None => import::read_graph(&bytes, file, &options),
        };
        let imported = imported.map_err(|error| Fault::new(span, error.to_string(), ""))?;
        if !self.notes.contains(&imported.note) {
            self.notes.push(imported.note);
        }
        let import = Rc::new(Import {
            stored_edges: stored_edges(&imported.network),
            network: Arc::new(imported.network),
            hash: imported.hash,
        });
        self.networks.insert(reading, import.clone());
        Ok(import)
    }

    fn read(&mut self, file: &str, span: &Span) -> Checked<Arc<[u8]>> {
        if let Some(bytes) = self.bytes.get(file) {
            return Ok(bytes.clone());
        }
        let bytes = self.inputs.read(file).map_err(|cause| {
            let remedy = if file.contains(|c: char| c == '\\' || c.is_control()) {
                "write paths with `/` between their parts"
            } else {
                "`file` is the path of a graph or a trace, relative to the sweep file"
            };
            Fault::new(span, format!("cannot read {}: {cause}", quoted(file)), remedy)
        })?;
        self.bytes.insert(file.to_owned(), bytes.clone());
        Ok(bytes)
    }
}

fn stored_edges(network: &Network) -> u64 {
    match network {
        Network::Fixed(graph) if !graph.is_complete() => graph.edge_count(),
        Network::Trace(trace) => trace.union().edge_count(),
        _ => 0,
    }
}
