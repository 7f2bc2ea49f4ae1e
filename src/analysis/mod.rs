//! From stored trials to statistics, and the bounds that they are set against.

mod bounds;
mod census;
mod gaps;
mod moments;
mod sample;
mod student;

pub use bounds::Bounds;
pub use census::{Census, Lane};
pub use gaps::Gaps;
pub use moments::Moments;
pub use sample::Sample;
pub use student::t_975;
