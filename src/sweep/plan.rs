//! A sweep, checked and laid out.

use super::domain::ALGORITHMS;
use super::fault::{Checked, Fault, Source, printable, quoted};
use super::file::{SweepFile, repaired};
use super::layout::{Layout, describe};
use super::number::grouped;
use super::{Axis, Cell, Inputs, NetworkPlan, Values, limits, names};
use crate::error::{Error, Result};
use crate::model::Custom;
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trials {
    Fixed(u64),
    Adaptive { min: u64, max: u64, precision: f64 },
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
    /// Each starts with its place in the sweep, under `name`.
    pub warnings: Vec<String>,
    /// The sweep file as messages call it. This and `guess` differ between runs of one sweep.
    pub name: String,
    /// What encoding the sweep file was taken to have, if that is in doubt.
    pub guess: Option<String>,
}

impl Plan {
    /// `name` is the sweep file as messages call it.
    pub fn parse(
        bytes: &[u8],
        name: &str,
        inputs: &mut dyn Inputs,
        protocols: &[Custom],
    ) -> Result<Self> {
        if bytes.len() as u64 > limits::SWEEP_BYTES {
            return Err(Error::input(format!(
                "{name} is larger than the limit of {} MiB for a sweep file; write long lists as ranges",
                limits::SWEEP_BYTES >> 20
            )));
        }
        let protocol_names = distinct_names(protocols)?;
        let text::Decoded { text, guess } = text::decode(bytes, name)?;
        let guess = guess.map(|guess| format!("{name}: {guess}; if it is not, save it as UTF-8"));
        let toml = repaired(&text);
        let source = Source::new(name, &toml);
        let checked = SweepFile::parse(&toml, &protocol_names).and_then(|file| {
            let mut layout = Layout::of(&file, inputs, protocols)?;
            check_trial_count(&file, &layout)?;
            layout.skip_failed_networks();
            check_not_empty(&file, &layout)?;
            Ok((file, layout))
        });
        let (file, layout) = checked.map_err(|mut fault| {
            fault.remedy.extend(guess.iter().flat_map(|guess| ["\n", guess]));
            source.error(&fault)
        })?;
        let warnings = layout.warnings.iter().map(|(span, message)| source.warning(span, message));
        let mut warnings: Vec<_> = warnings.collect();
        let mut figures = Vec::new();
        for figure in &file.figures {
            let spec = figure.over(&layout.cells);
            // Every cell has a measured Δ and α, whether or not its family takes them.
            let is_measured = matches!(spec.x, Axis::Delta | Axis::Alpha);
            if !spec
                .cells
                .iter()
                .any(|&cell| is_measured || layout.cells[cell].values.contains_key(&spec.x))
            {
                let message = format!(
                    "this figure has no cell with `{}` to draw; check `x` and `where`",
                    spec.x.name()
                );
                warnings.push(source.warning(&figure.span, &message));
            }
            figures.push(spec);
        }
        Ok(Self {
            text: text.into_owned(),
            title: file.title,
            seed: file.seed,
            trials: file.trials,
            max_rounds: file.max_rounds,
            cells: layout.cells,
            skipped: layout.skipped,
            networks: layout.networks,
            figures,
            notes: layout.notes,
            warnings,
            name: name.to_owned(),
            guess,
        })
    }

    /// The warnings, for a sweep file of another name.
    pub fn warnings_as(&self, name: &str) -> impl Iterator<Item = String> {
        let own = printable(&self.name);
        self.warnings.iter().map(move |warning| warning.replacen(&own, name, 1))
    }
}

/// The protocols' names, which a sweep must be able to tell apart in any spelling.
fn distinct_names(protocols: &[Custom]) -> Result<Vec<&str>> {
    let mut known = ALGORITHMS.to_vec();
    for name in protocols.iter().map(Custom::name) {
        let cause = match names::find(name, &known) {
            Some(other) => format!("reads as `{other}`, which is taken"),
            None if names::folded(name).is_empty() => "is blank".to_owned(),
            None => {
                known.push(name);
                continue;
            }
        };
        return Err(Error::input(format!(
            "the protocol name {} {cause}; choose another",
            quoted(name)
        )));
    }
    Ok(known.split_off(ALGORITHMS.len()))
}

fn check_not_empty(file: &SweepFile, layout: &Layout) -> Checked<()> {
    const SHOWN: usize = 5;
    if !layout.cells.is_empty() {
        return Ok(());
    }
    let block = &file.blocks[0];
    if layout.skipped.is_empty() {
        let span = block.filter.as_ref().map_or(&block.span, |filter| &filter.span);
        return Err(Fault::new(
            span,
            "no cell is left: `where` drops them all",
            "loosen the condition",
        ));
    }
    let mut remedy = "change the values so that a cell can exist".to_owned();
    for Skipped { values, reason } in layout.skipped.iter().take(SHOWN) {
        remedy += &format!("\n{}: {reason}", describe(values));
    }
    if layout.skipped.len() > SHOWN {
        remedy += &format!("\nand {} more", layout.skipped.len() - SHOWN);
    }
    Err(Fault::new(&block.span, "no cell is left: every one is skipped", remedy))
}

fn check_trial_count(file: &SweepFile, layout: &Layout) -> Checked<()> {
    let (Trials::Fixed(least) | Trials::Adaptive { min: least, .. }) = file.trials;
    let total = least * layout.cells.len() as u64;
    if total <= limits::TRIALS_IN_ALL {
        return Ok(());
    }
    let (total, limit) = (grouped(total), grouped(limits::TRIALS_IN_ALL));
    let cause = format!("the sweep has {total} trials in all, and the limit is {limit}");
    Err(Fault::new(&file.trials_span, cause, "lower `trials`, or take fewer cells"))
}
