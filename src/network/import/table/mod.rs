//! Tables of text: edge lists and contact traces, with whatever surrounds their rows.

mod columns;
mod comments;
mod guess;
mod heading;
mod overlaps;
mod records;
mod roles;
mod rows;
mod separator;
mod shape;

pub use roles::{ColumnRoles, Role};
pub use rows::{Separator, TextRow};
pub use shape::TextTable;
