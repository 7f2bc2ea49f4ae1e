//! Tests that drive the real binary, a module for each topic.

mod expected;
mod faults;
mod figures;
mod folders;
mod importing;
mod library;
#[cfg(target_os = "linux")]
mod machine;
mod networks;
mod replay;
mod resume;
mod run;
mod shards;
#[cfg(target_os = "linux")]
mod slurm;
mod summary;
mod support;
mod sweep_file;
