//! `--shard` and `merge`.

use crate::folders::{ADAPTIVE, FIXED, JOURNAL, sweep};
use crate::support::{Ended, Sandbox};

/// Runs the shards into `s0`, `s1` and `s2`, and gives how many trials each computed.
fn three_shards(sandbox: &Sandbox, sweep: &str) -> [usize; 3] {
    [0, 1, 2].map(|i| (sandbox.counts(sweep, &format!("s{i}"), &["--shard", &format!("{i}/3")])).0)
}

fn merge(sandbox: &Sandbox, sources: &str, out: &str) -> Ended {
    let arguments = ["merge", "--out", out].into_iter().chain(sources.split(' '));
    sandbox.call(&arguments.collect::<Vec<_>>())
}

#[test]
fn shards_merged_in_any_order_equal_one_clean_run() {
    for settings in [FIXED, "trials = 1", "trials = 5", ADAPTIVE] {
        let sandbox = Sandbox::new();
        let (all, _) = sandbox.counts(&sweep(settings), "clean", &[]);
        let shares = three_shards(&sandbox, &sweep(settings));
        assert_eq!(shares.iter().sum::<usize>(), all);
        assert!(shares.iter().all(|&share| share > 0));
        assert!(!sandbox.path("s0/trials.csv").exists());
        for order in ["s0 s1 s2", "s0 s2 s1", "s1 s0 s2", "s1 s2 s0", "s2 s0 s1", "s2 s1 s0 s1"] {
            merge(&sandbox, order, order).succeeds();
            sandbox.assert_same(order, "clean");
        }
        assert_eq!(sandbox.counts(&sweep(settings), "s0 s1 s2", &[]), (0, all));
        let rest = sandbox.counts(&sweep(settings), "s1", &[]);
        assert_eq!(rest, (all - shares[1], shares[1]));
        sandbox.assert_same("s1", "clean");
    }
}

#[test]
fn shards_get_equal_shares_and_keep_them_when_the_sweep_grows() {
    let sandbox = Sandbox::new();
    assert_eq!(three_shards(&sandbox, &sweep(FIXED)), [80; 3]);
    let wider = sweep("trials = 60").replace("[1, 4,", "[2, 1, 4,");
    assert_eq!(three_shards(&sandbox, &wider), [160; 3]);
}

#[test]
fn a_missing_shard_is_reported_and_no_table_looks_complete() {
    let sandbox = Sandbox::new();
    sandbox.counts(&sweep(ADAPTIVE), "clean", &[]);
    three_shards(&sandbox, &sweep(ADAPTIVE));
    (merge(&sandbox, "s0 s1", "out").exits(1)).says("shard 2/3 is missing");
    for name in ["trials.csv", "summary.csv", "fits.csv", "report.html"] {
        assert!(!sandbox.path("out").join(name).exists());
    }
    let whole = sandbox.rows("clean/trials.csv");
    let partial = sandbox.rows("out/trials.partial.csv");
    assert!(!partial.is_empty() && partial.iter().all(|row| whole.contains(row)));
    sandbox.call(&["report", "out"]).exits(1).says("incomplete");
    sandbox.call(&["verify", "out"]).exits(1).says("incomplete");

    sandbox.copy("out", "finished-here");
    sandbox.call(&["run", "finished-here"]).succeeds();
    sandbox.assert_same("finished-here", "clean");
    merge(&sandbox, "s2 out", "out").succeeds();
    sandbox.assert_same("out", "clean");
    sandbox.assert_untouched("out", || merge(&sandbox, "s1 s2", "out").succeeds());
}

#[test]
fn shards_of_different_sweeps_are_refused_and_change_nothing() {
    let sandbox = Sandbox::new();
    three_shards(&sandbox, &sweep(FIXED));
    merge(&sandbox, "s0 s1", "out").exits(1);
    for (other, cause) in [
        (sweep(&format!("{FIXED}\nseed = 1")), "sweep seeds"),
        (sweep("trials = 31"), "`trials`"),
        (sweep(&format!("{FIXED}\nmax_rounds = 9")), "`max_rounds`"),
        (sweep(FIXED).replace("16]", "18]"), "cells"),
    ] {
        _ = std::fs::remove_dir_all(sandbox.path("other"));
        sandbox.counts(&other, "other", &["--shard", "2/3"]);
        sandbox.assert_untouched("", || {
            merge(&sandbox, "s0 other", "out").exits(2).says(cause);
            merge(&sandbox, "s0 other", "new").exits(2).says(cause);
        });
    }
    let respelt = sweep(&format!("# a comment\n{FIXED}"));
    sandbox.counts(&respelt, "respelt", &["--shard", "2/3"]);
    merge(&sandbox, "s0 s1 respelt", "a").succeeds();
    merge(&sandbox, "respelt s1 s0", "b").succeeds();
    sandbox.assert_same("a", "b");
}

#[test]
fn folders_with_different_results_for_one_trial_are_refused_and_fail_to_verify() {
    let sandbox = Sandbox::new();
    let grid = "[grid]\nalgorithm = 'blind-match'\ntopology = 'ring'\nn = 16";
    sandbox.counts(grid, "right", &[]);
    sandbox.counts(&format!("seed = 1\n{grid}"), "wrong", &[]);
    // Sound records of the same cell, but of other seeds, stand in for a faulty program's.
    sandbox.copy("right", "faulty");
    let journal = |folder: &str| sandbox.path(folder).join(JOURNAL);
    std::fs::copy(journal("wrong"), journal("faulty")).unwrap();
    sandbox.assert_untouched("", || {
        (merge(&sandbox, "right faulty", "out").exits(2)).says("disagrees");
        merge(&sandbox, "faulty", "right").exits(2).says("disagrees");
    });
    sandbox.call(&["report", "faulty"]).succeeds();
    sandbox.call(&["verify", "faulty", "--sample", "0"]).succeeds();
    sandbox.call(&["verify", "faulty"]).exits(1).says("runs again");
    let [right, faulty] = ["right", "faulty"].map(|f| sandbox.rows(&format!("{f}/trials.csv")));
    let (row, _) = (right.iter().zip(faulty).find(|(a, b)| *a != b)).unwrap();
    let replayed = sandbox.call(&["replay", "faulty", "--seed", &row["seed"]]);
    replayed.exits(1).says("differs");
}
