//! Peak memory of the commands at 300,000 and 3,000,000 trials: `cargo bench --bench memory`.
//!
//! It fails if a peak passes 100 MB, or grows by more than 10 MB. It needs Linux.

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Duration;

const LIMIT_MB: f64 = 100.0;
const GROWTH_MB: f64 = 10.0;
const STEPS: [(&str, &str); 6] = [
    ("run one shard of two", "run sweep.toml --out shard --shard 0/2 --quiet"),
    ("run", "run sweep.toml --out whole --quiet"),
    ("resume from half", "run sweep.toml --out shard --quiet"),
    ("report", "report whole --quiet"),
    ("verify", "verify whole"),
    ("merge", "merge shard whole --out merged --quiet"),
];

/// The kernel's high-water mark of resident memory, as last seen before the command ended.
fn peak_mb(folder: &Path, arguments: &str) -> f64 {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gossip-sweep"));
    command.args(arguments.split(' ')).current_dir(folder);
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    let status = format!("/proc/{}/status", child.id());
    let read_kib = || -> Option<f64> {
        let text = fs::read_to_string(&status).ok()?;
        let (_, rest) = text.split_once("VmHWM:")?;
        rest.split_whitespace().next()?.parse().ok()
    };
    let mut peak = None;
    while child.try_wait().unwrap().is_none() {
        peak = read_kib().or(peak);
        std::thread::sleep(Duration::from_millis(1));
    }
    assert!(child.wait().unwrap().success(), "`{arguments}` failed");
    peak.expect("/proc shows the process") * 1024.0 / 1e6
}

fn peaks(trials: u32, cells: u32) -> [f64; STEPS.len()] {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let sweep = format!(
        "trials = {}\n[grid]\nalgorithm = 'shared-bit'\nn = 16\nk = 4\ninstance = {{ from = 1, to = {cells} }}",
        trials / cells
    );
    fs::write(folder.path().join("sweep.toml"), sweep).unwrap();
    STEPS.map(|(_, arguments)| peak_mb(folder.path(), arguments))
}

fn main() -> ExitCode {
    let mut flat = true;
    println!("{:22}{:>6}{:>12}{:>12}", "peak MB", "cells", "300,000", "3,000,000");
    for cells in [1, 100] {
        let [few, many] = [300_000, 3_000_000].map(|trials| peaks(trials, cells));
        for (((name, _), few), many) in STEPS.iter().zip(few).zip(many) {
            println!("{name:22}{cells:6}{few:12.1}{many:12.1}");
            flat &= many < LIMIT_MB && many - few < GROWTH_MB;
        }
    }
    if flat {
        return ExitCode::SUCCESS;
    }
    eprintln!("a peak passed {LIMIT_MB} MB, or grew by more than {GROWTH_MB} MB");
    ExitCode::FAILURE
}
