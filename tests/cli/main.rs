//! Tests that drive the real binary, a module for each topic.

mod run;
mod support;
