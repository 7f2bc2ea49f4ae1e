//! `report.html`: one page that needs no script and no other file.

mod cards;
mod document;
mod figure;
mod hints;
mod panel;
mod svg;
mod tables;
mod text;
mod ticks;

pub use document::html;
