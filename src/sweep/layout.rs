//! Gathers the points of all blocks into cells, each once, in the order in which they first appear.

use super::fault::{Checked, Fault, Span, quoted};
use super::file::{Block, SweepFile};
use super::imports::Imports;
use super::networks::{self, NetworkPlan};
use super::point::{Findings, Point, Slots};
use super::usage::Usage;
use super::walk::{self, Odometer};
use super::{Axis, Cell, CellId, Inputs, Origin, Skipped, Values, identity, limits, rules};
use crate::engine;
use crate::model::Custom;
use std::collections::{BTreeSet, HashMap, HashSet};

#[derive(Default)]
pub struct Layout {
    pub cells: Vec<Cell>,
    pub skipped: Vec<Skipped>,
    pub networks: Vec<NetworkPlan>,
    pub notes: Vec<String>,
    pub warnings: Vec<(Span, String)>,
}

struct Builder<'a> {
    layout: Layout,
    sweep_seed: u64,
    protocols: &'a [Custom],
    memory: Option<u64>,
    cell_index: HashMap<CellId, usize>,
    network_index: HashMap<u64, usize>,
    skipped: HashSet<(CellId, String)>,
    /// Pairs of files that hold the same network.
    twins: BTreeSet<(String, String)>,
}

impl Layout {
    pub fn of(file: &SweepFile, inputs: &mut dyn Inputs, protocols: &[Custom]) -> Checked<Self> {
        let mut builder = Builder {
            layout: Self::default(),
            sweep_seed: file.seed,
            protocols,
            memory: inputs.memory(),
            cell_index: HashMap::new(),
            network_index: HashMap::new(),
            skipped: HashSet::new(),
            twins: BTreeSet::new(),
        };
        let mut imports = Imports::new(inputs);
        walk::check_size(&file.blocks, &mut imports)?;
        for (number, block) in file.blocks.iter().enumerate() {
            builder.add_block(number, block, &mut imports)?;
        }
        let mut layout = builder.layout;
        layout.notes = imports.notes;
        layout.notes.extend(builder.twins.iter().map(|(first, second)| {
            let (first, second) = (quoted(first), quoted(second));
            format!("{second} holds the same network as {first}, so they share their cells")
        }));
        Ok(layout)
    }

    /// The one slow step of planning, so it comes after every check that can refuse the sweep.
    pub fn skip_failed_networks(&mut self) {
        let failures = networks::try_doubtful(&mut self.networks);
        let mut new_index = Vec::with_capacity(failures.len());
        for (plan, failure) in std::mem::take(&mut self.networks).into_iter().zip(&failures) {
            new_index.push(self.networks.len());
            self.networks.extend(failure.is_none().then_some(plan));
        }
        self.cells.retain_mut(|cell| {
            let failure = failures[cell.network].clone();
            cell.network = new_index[cell.network];
            let skip = |reason| self.skipped.push(Skipped { values: cell.values.clone(), reason });
            failure.map(skip).is_none()
        });
    }
}

impl Builder<'_> {
    fn add_block(&mut self, number: usize, block: &Block, imports: &mut Imports) -> Checked<()> {
        let mut odometer = Odometer::default();
        let mut usage = Usage::default();
        loop {
            let mut point = Point::new(block, &mut odometer, imports);
            let own = point.resolve()?;
            let found = point.found;
            let kept = block
                .filter
                .as_ref()
                .is_none_or(|filter| filter.keeps(&|axis| found.known.get(axis)));
            usage.record(&found.known, kept);
            if kept {
                let origin = origin(number, block, &own, &found);
                self.add_point(block, &own, found, origin)?;
            }
            if !odometer.advance() {
                self.layout.warnings.extend(usage.warnings(block));
                return Ok(());
            }
        }
    }

    fn add_point(
        &mut self,
        block: &Block,
        own: &Slots,
        found: Findings,
        origin: Origin,
    ) -> Checked<()> {
        if let Some(fault) = found.excess {
            return Err(fault);
        }
        let mut values = own.values();
        let id = identity::cell_id(&values, found.import.as_ref().map(|import| import.hash));
        let checked =
            found.flaw.map_or_else(|| rules::rules(own, found.asked_bound, self.protocols), Err);
        let checked = checked.and_then(|rules| {
            let network = match &found.import {
                Some(import) => NetworkPlan::imported(import, own.name(Axis::File)),
                None => {
                    NetworkPlan::generated(own, identity::network_seed(&values, self.sweep_seed))?
                }
            };
            Ok((rules, network))
        });
        let (rules, network) = match checked {
            Ok(parts) => parts,
            Err(reason) => {
                if self.skipped.insert((id, reason.clone())) {
                    values.retain(|_, value| value != "NaN");
                    self.layout.skipped.push(Skipped { values, reason });
                }
                return Ok(());
            }
        };
        if let Some(&index) = self.cell_index.get(&id) {
            self.reach_again(index, &values, origin);
            return Ok(());
        }
        let bytes =
            engine::trial_bytes(&rules, network.nodes, network.stored_edges) + network.bytes();
        if let Some(shortfall) = limits::memory_shortfall(bytes, self.memory) {
            return Err(Fault::new(
                block.span_of(if block.sets(Axis::N) { Axis::N } else { Axis::K }),
                format!("one trial with {} {shortfall}", describe(&values)),
                "lower n, k or the degree, or leave such cells out with `where`",
            ));
        }
        let Layout { cells, networks, .. } = &mut self.layout;
        let network = *self.network_index.entry(network.id).or_insert_with(|| {
            networks.push(network);
            networks.len() - 1
        });
        self.cell_index.insert(id, cells.len());
        cells.push(Cell { id, values, rules, network, origins: vec![origin] });
        Ok(())
    }

    fn reach_again(&mut self, index: usize, values: &Values, origin: Origin) {
        let cell = &mut self.layout.cells[index];
        if let (Some(first), Some(second)) = (cell.values.get(&Axis::File), values.get(&Axis::File))
            && first != second
        {
            self.twins.insert((first.clone(), second.clone()));
        }
        let latest = cell.origins.iter().rev();
        if latest.take_while(|other| other.block == origin.block).all(|other| *other != origin) {
            cell.origins.push(origin);
        }
    }
}

fn origin(number: usize, block: &Block, own: &Slots, found: &Findings) -> Origin {
    let applies = |axis| own.get(axis).is_some();
    let left_out = |axis| !block.sets(axis) || (axis == Axis::N && applies(Axis::File));
    let formulas = found.formulas.iter().filter(|(axis, _)| applies(*axis));
    Origin {
        block: number,
        formulas: formulas.map(|&(axis, text)| (axis, text.to_owned())).collect(),
        defaulted: Axis::ALL.into_iter().filter(|&axis| applies(axis) && left_out(axis)).collect(),
        zipped: block.zip.clone(),
    }
}

/// The main axes of a cell, for a message.
pub fn describe(values: &Values) -> String {
    let main = values.range(..=Axis::Epsilon);
    let pairs: Vec<_> = main.map(|(axis, value)| format!("{} = {value}", axis.name())).collect();
    pairs.join(", ")
}
