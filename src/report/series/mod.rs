//! Groups cells into series: those that differ only along one axis.
//!
//! An axis is held by how the sweep gives it, so `k = "n/4"` is held however k comes out.
//! Nothing measured enters a key.

mod grid;
mod held;
mod key;

pub use grid::{Grid, KeyedCell, Series, SeriesKind, Swept, cells_of};
pub use held::Held;
pub use key::{Axes, SeriesKey, varying, widest};
