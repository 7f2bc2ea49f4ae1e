//! From a sweep file to checked cells.

mod axis;
mod cell;
mod plan;

pub use axis::Axis;
pub use cell::{Cell, CellId, Origin, Seed, Values};
pub use plan::{FigureSpec, Inputs, NetworkPlan, Plan, Skipped, Trials};
