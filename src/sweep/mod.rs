//! From a sweep file to checked cells.
//!
//! `file` reads the text into blocks of axes. `walk` visits each block's combinations as a `Point`,
//! which takes from `meaning` the axes that apply and their defaults. `rules` and `networks` turn a
//! point into a cell or a reason to skip it, and `layout` gathers them.

mod axis;
mod cell;
mod domain;
mod fault;
mod file;
mod formula;
mod identity;
mod imports;
mod inputs;
mod layout;
mod limits;
mod meaning;
mod names;
mod networks;
mod number;
mod plan;
mod point;
mod rules;
#[cfg(test)]
mod tests;
mod usage;
mod walk;

pub use axis::Axis;
pub use cell::{Cell, CellId, Origin, Seed, Values};
pub use inputs::{Beside, Inputs, read_sweep};
pub use networks::NetworkPlan;
pub use plan::{FigureSpec, Plan, Skipped, Trials};
