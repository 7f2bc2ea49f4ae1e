//! Tests that drive the real binary, a module for each topic.

mod expected;
mod importing;
mod networks;
mod run;
mod support;
mod sweep_file;
