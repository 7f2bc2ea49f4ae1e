//! `summary.csv`, computed again from `trials.csv` and from the formulas.

use crate::support::{Row, Sandbox, number};

#[track_caller]
fn assert_close(row: &Row, column: &str, expected: f64) {
    let found = number(row, column);
    let error = (found - expected).abs();
    assert!(error <= 1e-9 * expected.abs(), "{column}: {found} for {expected}");
}

#[track_caller]
fn assert_empty(row: &Row, columns: &str) {
    for column in columns.split(' ') {
        assert_eq!(row[column], "", "{column}");
    }
}

/// The summary's rows, each with the round counts of its solved trials in trial order.
fn cells(sandbox: &Sandbox) -> Vec<(Row, Vec<f64>)> {
    let trials = sandbox.rows("out/trials.csv");
    let with_rounds = |row: Row| {
        let solved = |trial: &&Row| trial["cell"] == row["cell"] && trial["outcome"] == "solved";
        let rounds = trials.iter().filter(solved).map(|t| number(t, "rounds"));
        let rounds = rounds.collect();
        (row, rounds)
    };
    let summary = sandbox.rows("out/summary.csv");
    summary.into_iter().map(with_rounds).collect()
}

fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (mean, (squares / (values.len() - 1) as f64).sqrt())
}

fn half_width(values: &[f64]) -> f64 {
    use statrs::distribution::{ContinuousCDF, StudentsT};
    let t = StudentsT::new(0.0, 1.0, (values.len() - 1) as f64).unwrap();
    t.inverse_cdf(0.975) * mean_and_deviation(values).1 / (values.len() as f64).sqrt()
}

#[test]
fn statistics_follow_from_the_rows() {
    let sandbox = Sandbox::new();
    let sweep =
        "trials = 45\n[grid]\nalgorithm = 'blind-match'\ntopology = 'star'\nn = [15, 16]\nk = 9";
    sandbox.counts(sweep, "out", &[]);
    for (row, mut rounds) in cells(&sandbox) {
        let (mean, deviation) = mean_and_deviation(&rounds);
        assert_close(&row, "rounds_mean", mean);
        assert_close(&row, "rounds_sd", deviation);
        assert_close(&row, "rounds_ci_low", mean - half_width(&rounds));
        assert_close(&row, "rounds_ci_high", mean + half_width(&rounds));
        rounds.sort_by(f64::total_cmp);
        for (name, rank) in [("min", 1), ("median", 23), ("p95", 43), ("max", 45)] {
            assert_close(&row, &format!("rounds_{name}"), rounds[rank - 1]);
        }
        match &*row["n"] {
            "15" => assert_close(&row, "rounds_whp", rounds[41]),
            _ => assert_empty(&row, "rounds_whp"),
        }
        assert_empty(&row, "unsettled rounds_lower_mean bound_epsilon ratio_epsilon");
    }
}

#[test]
fn bounds_are_the_papers_at_the_measured_degree_and_expansion() {
    let sandbox = Sandbox::new();
    let on_a_star = "[[grid]]\ntopology = 'star'\nn = 6";
    let sweep = format!(
        "trials = 2
        {on_a_star}\nalgorithm = ['blind-match', 'shared-bit', 'crowded-bin']\nk = 2
        {on_a_star}\nalgorithm = 'sim-shared-bit'\nk = 2\ntau = 2\nn_bound = 16
        {on_a_star}\nalgorithm = ['shared-bit', 'sim-shared-bit']\nepsilon = 0.75
        {on_a_star}\nalgorithm = ['ppush', 'bit-convergence']\ntau = [inf, 1]"
    );
    sandbox.counts(&sweep, "out", &[]);
    let rows = sandbox.rows("out/summary.csv");
    // Δ = 5, 1/α = 3, and L = 3 unless N is 16.
    let (stable, epsilon) = (729.0 * 3.0, 6.0 * (5.0 * 5f64.log2()).sqrt() * 4.0 * 3.0);
    let bounds = [
        Some(2.0 * 25.0 * 9.0 * 3.0),
        Some(12.0),
        Some(2.0 * stable),
        Some(12.0 + 5f64.sqrt() * 4096.0 * 3.0),
        Some(epsilon),
        Some(epsilon + stable),
        Some(81.0 * 3.0),
        None,
        Some(stable),
        Some(5.0 * stable),
    ];
    assert_eq!(rows.len(), bounds.len());
    for (row, bound) in rows.iter().zip(bounds) {
        let Some(bound) = bound else {
            assert_empty(row, "bound bound_formula ratio");
            continue;
        };
        assert_close(row, "bound", bound);
        assert_close(row, "ratio", number(row, "rounds_mean") / bound);
    }
    for (row, name, bound) in
        [(0, "kn", 12.0), (0, "stable", 2.0 * stable), (5, "epsilon", epsilon)]
    {
        let row = &rows[row];
        assert_close(row, &format!("bound_{name}"), bound);
        assert_close(row, &format!("ratio_{name}"), number(row, "rounds_mean") / bound);
    }
    let floors: Vec<_> = rows.iter().map(|row| &row["floor"]).collect();
    assert_eq!(floors, ["4", "4", "4", "4", "", "", "3", "3", "", ""]);
    assert_eq!(rows[4]["unsettled"], "0");
    assert_eq!(rows[4]["rounds_lower_mean"], rows[4]["rounds_mean"]);
    assert_empty(&rows[8], "bound_kn bound_stable");
}

#[test]
fn both_tables_give_the_measured_and_the_asked_and_a_gap_draws_one_warning() {
    let sandbox = Sandbox::new();
    // 0.3 × 8 rounds to a bridge of two edges, and 2/8 is far from 0.3.
    let sweep =
        "trials = 2\n[grid]\nalgorithm = 'shared-bit'\nn = 16\nalpha = 0.3\nk = [1, 2, 3, 4, 5]";
    let ended = sandbox.run(sweep, "out", &[]).succeeds();
    let ended = ended.says("in 5 cells, the measured alpha").says("2 more");
    assert_eq!(ended.stderr.matches("warning").count(), 1);
    for table in ["out/trials.csv", "out/summary.csv"] {
        let row = &sandbox.rows(table)[0];
        let columns = ["alpha", "alpha_target", "delta", "delta_target"];
        assert_eq!(columns.map(|name| &row[name]), ["0.25", "0.3", "8", "8"]);
    }
    let near = sandbox.run(&sweep.replace("0.3", "0.26"), "near", &[]);
    assert!(!near.succeeds().stderr.contains("warning"));
}

#[test]
fn a_timeout_empties_the_mean_and_ranks_above_every_solved_trial() {
    let sandbox = Sandbox::new();
    let sweep = "trials = 41\n[grid]\nalgorithm = 'blind-match'\ntopology = 'star'\nn = 9\nk = 3";
    sandbox.counts(sweep, "out", &[]);
    let (whole, rounds) = cells(&sandbox).remove(0);
    let limit = number(&whole, "rounds_median");
    let ended = sandbox.run(&format!("max_rounds = {limit}\n{sweep}"), "out", &[]);
    ended.succeeds().says("timeout").says("Raise `max_rounds`");
    let (row, _) = cells(&sandbox).remove(0);
    let late = rounds.iter().filter(|&&rounds| rounds > limit).count();
    assert_close(&row, "timeouts", late as f64);
    assert_close(&row, "rounds_median", limit);
    assert_empty(&row, "rounds_mean rounds_sd rounds_ci_low rounds_ci_high");
    assert_empty(&row, "ratio ratio_kn ratio_stable rounds_p95 rounds_max");
    let table = sandbox.read("out/trials.csv");
    assert_eq!(table.matches(",timeout,,,,,\n").count(), late);
}

#[test]
fn stalls_leave_the_mean_over_the_others_and_many_draw_a_warning() {
    let sandbox = Sandbox::new();
    // Among four 4-bit tags, ties are common.
    let sweep = "trials = 300\n[grid]\nalgorithm = 'crowded-bin'\ntopology = 'path'\nn = 4\nk = 4\nbeta = 2\ngamma = 1\nheartbeat = false";
    sandbox.run(sweep, "out", &[]).succeeds().says("stalled");
    let (row, rounds) = cells(&sandbox).remove(0);
    assert_close(&row, "stalled", (300 - rounds.len()) as f64);
    assert_close(&row, "rounds_mean", mean_and_deviation(&rounds).0);
    assert_empty(&row, "rounds_max");
}

#[test]
fn stalls_on_a_trace_get_a_remedy_that_works() {
    let sandbox = Sandbox::new();
    sandbox.write("t.txt", "t u v\n0 0 1\n1 1 2\n");
    let sweep = "[grid]\nalgorithm = 'sim-shared-bit'\ntopology = 'trace'\nfile = 't.txt'\nwindow = 1\ntau = [1, 2]";
    sandbox.run(sweep, "out", &[]).succeeds().says("in 1 cell").says("change `tau`");
    let rows = sandbox.rows("out/summary.csv");
    assert_eq!([&rows[0]["stalled"], &rows[1]["stalled"]], ["100", "0"]);
}

#[test]
fn a_trace_has_no_bounds_and_running_out_counts_like_a_timeout() {
    let sandbox = Sandbox::new();
    sandbox.write("=t.txt", "0 a b\n100 b c\n200 a b\n300 b c\n400 a b\n500 b c\n");
    let sweep = "trials = 200\n[grid]\nalgorithm = 'blind-match'\ntopology = 'trace'\nfile = '=t.txt'\nwindow = 100\nrepeat = [true, false]";
    sandbox.run(sweep, "out", &[]).succeeds().says("ran out");
    let rows = sandbox.rows("out/summary.csv");
    let columns = ["file", "alpha", "delta", "edges", "connected_share"];
    assert_eq!(columns.map(|name| &rows[0][name]), ["'=t.txt", "0", "1", "2", "0"]);
    assert_empty(&rows[0], "bound ratio bound_kn bound_stable alpha_method");
    assert!(number(&rows[0], "rounds_mean") > 1.0);
    assert!(number(&rows[1], "solved") > 0.0 && number(&rows[1], "stalled") > 0.0);
    assert_empty(&rows[1], "rounds_mean");
}

#[test]
fn an_adaptive_cell_stops_at_the_first_fixed_count_that_is_precise_enough() {
    let sandbox = Sandbox::new();
    let sweep = crate::folders::sweep("trials = { min = 10, max = 5000, precision = 0.05 }");
    sandbox.counts(&sweep, "out", &[]);
    for (_, rounds) in cells(&sandbox) {
        let mut counts = std::iter::successors(Some(10), |count| Some(count + (count / 4).max(10)));
        let precise = |&count: &usize| {
            half_width(&rounds[..count]) <= 0.05 * mean_and_deviation(&rounds[..count]).0
        };
        assert_eq!(counts.find(precise), Some(rounds.len()));
    }
}

#[test]
fn ties_timeouts_and_the_maximum_each_stop_an_adaptive_cell_in_their_own_way() {
    for (settings, n, trials, warning) in [
        // PPUSH on two nodes always takes one round; 62 is the first fixed count from 3/0.05 on.
        ("trials = { min = 10, precision = 0.05 }", 2, "62", None),
        ("trials = { min = 10, precision = 0.05 }\nmax_rounds = 2", 9, "10", Some("timeout")),
        ("trials = { min = 10, max = 25, precision = 0.001 }", 9, "25", Some("Raise `max`")),
    ] {
        let sandbox = Sandbox::new();
        let sweep = format!("{settings}\n[grid]\nalgorithm = 'ppush'\ntopology = 'path'\nn = {n}");
        let said = sandbox.run(&sweep, "out", &["--quiet"]).succeeds().stderr;
        assert_eq!(sandbox.rows("out/summary.csv")[0]["trials"], trials);
        assert!(warning.map_or(said.is_empty(), |text| said.contains(text)));
    }
}
