//! The command line of a program with protocols of its own, and the tutorial that builds one.

use crate::support::{Ended, Sandbox, number, project_file};
use std::path::PathBuf;
use std::process::Command;

const TUTORIAL_SWEEP: &str = include_str!("../../examples/news/sweep.toml");

/// An example's binary. `cargo test` has built it already, but `cargo test --test cli` has not.
fn example(name: &str) -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--offline", "--message-format=json", "--example", name]);
    let built = Ended::of(cargo.current_dir(project_file("."))).succeeds();
    let mut messages = built.stdout.lines().map(serde_json::from_str::<serde_json::Value>);
    messages.find_map(|message| Some(message.ok()?["executable"].as_str()?.into())).unwrap()
}

/// Runs the example with the words of a line as its arguments.
fn program(name: &str, sandbox: &Sandbox) -> impl Fn(&str) -> Ended + use<> {
    let (binary, folder) = (example(name), sandbox.path("."));
    move |line| Ended::of(Command::new(&binary).args(line.split(' ')).current_dir(&folder))
}

#[test]
fn the_tutorial_shows_the_example_as_it_is() {
    let tutorial = include_str!("../../docs/library.md");
    let (_, source) = include_str!("../../examples/news/main.rs").split_once("\n\n").unwrap();
    assert!(tutorial.contains(source) && tutorial.contains(TUTORIAL_SWEEP));
}

#[test]
fn a_program_plans_runs_shards_replays_and_verifies_its_own_protocol() {
    let sandbox = Sandbox::new();
    let news = program("news", &sandbox);
    sandbox.write("sweep.toml", TUTORIAL_SWEEP.replace("trials = 100", "trials = 4"));
    assert!(news("plan sweep.toml").succeeds().stdout.contains("fresh_for"));
    news("run sweep.toml --out whole").succeeds();
    assert_eq!(sandbox.rows("whole/figures/freshness.csv").len(), 22);
    news("run sweep.toml --out a --shard 0/2").succeeds();
    news("run sweep.toml --out b --shard 1/2 --engine reference").succeeds();
    news("merge a b --out merged").succeeds();
    sandbox.assert_same("merged", "whole");
    news("verify whole --engine reference --sample all").succeeds();

    let row = sandbox.rows("whole/trials.csv").pop().unwrap();
    assert_eq!(row["fresh_for"], "1024");
    let replay = format!("replay whole --seed {}", row["seed"]);
    let stored = sandbox.read("whole/trials.csv");
    assert_eq!(news(&replay).succeeds().stdout.lines().last(), stored.lines().last());
    news(&format!("{replay} --trace rounds.csv")).succeeds();
    assert_eq!(sandbox.rows("rounds.csv").len() as f64, number(&row, "rounds"));
}

#[test]
fn a_program_refuses_a_value_outside_its_parameters_range() {
    let sandbox = Sandbox::new();
    let news = program("news", &sandbox);
    for value in ["1000001", "-1", "2.5"] {
        let sweep = format!("[grid]\nalgorithm = 'news'\nn = 16\nfresh_for = {value}");
        sandbox.write("sweep.toml", sweep);
        news("run sweep.toml --out out").exits(2).says("fresh_for").says("whole number");
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_false_declaration_that_is_too_rare_for_a_run_to_notice_fails_verify() {
    let sandbox = Sandbox::new();
    let liar = program("liar", &sandbox);
    for (name, share) in [("never", 0.0), ("seldom", 0.2), ("always", 1.0)] {
        let grid = format!("algorithm = 'liar', topology = 'ring', n = 24, lies = {share}");
        sandbox.write(name, format!("trials = 40\ngrid = {{ {grid} }}"));
    }
    liar("run always --out a").exits(1).says("`propose`").says("is_memoryless");
    liar("run seldom --out s").succeeds();
    liar("verify s").succeeds();
    liar("verify s --engine reference").exits(1).says("`propose`").says("is_memoryless");
    liar("run never --out n").succeeds();
    liar("verify n --engine reference").succeeds();
}
