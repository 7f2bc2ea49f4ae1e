//! Round counts against two independent sources: the Markov chain solved in fractions, and a
//! separate literal simulator.

use crate::support::{Row, Sandbox, number, parse_csv};

/// A true mean lies this many standard errors away once in 16,000 tries, and the seeds are fixed.
const ERRORS: f64 = 4.0;

/// Runs the cell that a row of expectations describes, and returns its summary.
fn measure(expected: &Row, trials: u64, engine: &str) -> Row {
    let results = ["trials", "solved", "rounds_mean", "rounds_sd"];
    let axes = expected
        .iter()
        .filter(|(key, value)| !value.is_empty() && !results.contains(&key.as_str()));
    let grid: String = axes.map(|(key, value)| format!("{key} = \"{value}\"\n")).collect();
    let sandbox = Sandbox::new();
    let sweep = format!("trials = {trials}\n[grid]\n{grid}");
    sandbox.run(&sweep, "out", &["--engine", engine, "--threads", "1"]).succeeds();
    sandbox.rows("out/summary.csv").remove(0)
}

/// `known_from` is how many trials the expectation rests on.
fn assert_agrees(expected: &Row, found: &Row, known_from: f64) {
    let deviation = number(expected, "rounds_sd");
    let error = (1.0 / number(found, "solved") + 1.0 / known_from).sqrt();
    let gap = (number(found, "rounds_mean") - number(expected, "rounds_mean")).abs();
    assert!(gap <= ERRORS * deviation * error + 1e-6, "mean: {expected:?} against {found:?}");
    // A deviation's relative error is √((kurtosis − 1)/4) times that; this allows a kurtosis of 17.
    let gap = (number(found, "rounds_sd") - deviation).abs();
    assert!(
        gap <= 2.0 * ERRORS * deviation * error + 1e-6,
        "deviation: {expected:?} against {found:?}"
    );
}

fn check_exact(engine: &str, trials: u64) {
    let rows = parse_csv(include_str!("../expected/exact-rounds.csv"));
    assert_eq!(rows.len(), 27);
    for expected in rows {
        let found = measure(&expected, trials, engine);
        assert_eq!(found["solved"], trials.to_string());
        assert_agrees(&expected, &found, f64::INFINITY);
    }
}

#[test]
fn the_reference_engine_agrees_with_the_markov_chain() {
    check_exact("reference", 30_000);
}

#[test]
fn the_fast_engine_agrees_with_the_markov_chain() {
    check_exact("fast", 10_000);
}

#[test]
fn every_algorithm_agrees_with_a_separate_simulator() {
    let rows = parse_csv(include_str!("../expected/sampled-rounds.csv"));
    assert_eq!(rows.len(), 19);
    for expected in rows {
        let trials = number(&expected, "trials").min(5000.0);
        let found = measure(&expected, trials as u64, "fast");
        assert_agrees(&expected, &found, number(&expected, "solved"));
        assert_eq!(found["timeouts"], "0");

        let theirs = number(&expected, "trials");
        let stalls = [number(&found, "stalled"), theirs - number(&expected, "solved")];
        let pooled = (stalls[0] + stalls[1]) / (trials + theirs);
        let error = (pooled * (1.0 / trials + 1.0 / theirs)).sqrt();
        let gap = (stalls[0] / trials - stalls[1] / theirs).abs();
        assert!(gap <= ERRORS * error, "stalls: {expected:?} against {found:?}");
    }
}
