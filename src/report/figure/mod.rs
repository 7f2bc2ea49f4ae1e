//! Decides what each figure shows. The page and `plot.py` only draw it.

mod build;
mod choose;
mod data;
mod layout;
mod marks;
mod notes;
mod parts;
mod reader;
mod references;
mod scale;
mod style;
mod timeline;

pub use choose::{Gallery, choose};
pub use data::{starts_like_data, to_csv};
pub use marks::excerpt;
pub use parts::{Curve, DataPoint, Figure, Panel};
pub use scale::{Ruler, Scale};
pub use style::{Fill, Marker, Stroke, Style, algorithm_style};
