//! Tests that drive the real binary, a module for each topic.

mod expected;
mod importing;
mod networks;
mod faults;
mod folders;
mod importing;
mod library;
mod replay;
mod resume;
mod run;
mod shards;
mod summary;
mod support;
mod sweep_file;
