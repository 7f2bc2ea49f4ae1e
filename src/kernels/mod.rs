//! The fast engine: the reference engine's results, sooner.
#![allow(unsafe_code)]

mod level;

pub use level::Level;
