//! Reads a sweep file's text into checked settings, blocks and figures.

mod block;
mod figure;
mod range;
mod repair;
mod series;
mod settings;
mod table;

pub use block::Block;
pub use figure::Figure;
pub use repair::repaired;
pub use series::{Item, Series};

use super::fault::{Checked, Fault, Span};
use super::{Trials, limits};
use table::{Field, Table};

const KEYS: [&str; 8] =
    ["title", "seed", "trials", "max_rounds", "grid", "figure", "format", "columns"];

pub struct SweepFile {
    pub title: Option<String>,
    pub seed: u64,
    pub trials: Trials,
    /// Where `trials` is set, or else the first block.
    pub trials_span: Span,
    pub max_rounds: Option<u64>,
    pub blocks: Vec<Block>,
    pub figures: Vec<Figure>,
}

impl SweepFile {
    /// `protocols` names the algorithms from outside the crate.
    pub fn parse(text: &str, protocols: &[&str]) -> Checked<Self> {
        let document = repair::parse(text)?;
        let in_grid = (&block::keys()[..], "move it below the line `[grid]`");
        let top = Table::new(document.get_ref(), &document.span(), &KEYS, in_grid)?;
        let grids = top.read("grid", Field::list)?.ok_or_else(|| {
            let remedy = "add the line `[grid]` and, below it, axes such as \
                algorithm = \"shared-bit\" and n = [64, 128]; `gossip-sweep init` writes an example";
            Fault::new(&(0..0), "the sweep has no [grid]", remedy)
        })?;
        let blocks = grids.iter().map(|grid| Block::parse(grid, &top, protocols));
        let blocks = blocks.collect::<Checked<Vec<_>>>()?;
        let figures = top.read("figure", |field| figure::parse_all(field, protocols))?;
        Ok(Self {
            title: top.read("title", Field::string)?,
            seed: top.read("seed", |field| field.whole(0, u64::MAX))?.unwrap_or(0),
            trials: top.read("trials", settings::trials)?.unwrap_or(settings::DEFAULT_TRIALS),
            trials_span: top.get("trials").unwrap_or(&grids[0]).span(),
            max_rounds: top.read("max_rounds", |field| field.whole(1, limits::ROUNDS))?,
            blocks,
            figures: figures.unwrap_or_default(),
        })
    }
}
