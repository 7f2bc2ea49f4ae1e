//! Tests that drive the real binary, a module for each topic.

mod expected;
mod faults;
mod figures;
mod folders;
mod importing;
mod library;
mod networks;
mod replay;
mod resume;
mod run;
mod shards;
mod summary;
mod support;
mod sweep_file;
