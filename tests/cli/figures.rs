//! Fits and figures from real trials, and how `plot` finds a Python.

use crate::support::{Ended, Sandbox, number};

const RINGS: &str =
    "trials = 20\n[grid]\nalgorithm = 'ppush'\ntopology = 'ring'\nn = [64, 128, 256]\n";

#[test]
fn known_slopes_are_recovered() {
    // A token crosses a ring a hop a round. Every leaf of a star takes each token from the centre,
    // which serves one leaf a round.
    let sweep = "trials = 20\n\
        [[grid]]\nalgorithm = 'ppush'\ntopology = 'ring'\nn = [64, 128, 256]\n\
        [[grid]]\nalgorithm = 'shared-bit'\ntopology = 'star'\nn = [32, 64, 128]\nk = 'n/4'\n";
    let sandbox = Sandbox::new();
    sandbox.run(sweep, "out", &[]).succeeds();
    let fits = sandbox.rows("out/fits.csv");
    assert_eq!(fits.len(), 2);
    for (algorithm, k, slope) in [("ppush", "1", 1.0), ("shared-bit", "n/4", 2.0)] {
        let fit = fits.iter().find(|fit| fit["algorithm"] == algorithm).unwrap();
        assert_eq!([&fit["axis"], &fit["k"], &fit["points"]], ["n", k, "3"]);
        assert!((number(fit, "slope") / slope - 1.0).abs() < 0.03, "{fit:?}");
        assert!(number(fit, "slope_high") - number(fit, "slope_low") < 0.3, "{fit:?}");
    }
}

#[test]
fn plot_says_in_one_line_what_to_install() {
    let sandbox = Sandbox::new();
    sandbox.run(RINGS, "out", &[]).succeeds();
    let mut plot = sandbox.command(&["plot", "out"]);
    plot.env("PATH", sandbox.path("empty")).env_remove("GOSSIP_SWEEP_PYTHON");
    let ended = Ended::of(&mut plot).exits(1).says("pip install matplotlib");
    assert_eq!(ended.stderr.lines().count(), 1);
    plot.env("GOSSIP_SWEEP_PYTHON", sandbox.path("missing"));
    Ended::of(&mut plot).exits(2).says("GOSSIP_SWEEP_PYTHON");
}

#[test]
fn plot_refuses_a_folder_without_figure_data() {
    let sandbox = Sandbox::new();
    sandbox.write("out/figures/mine.csv", "x,y\n1,2\n");
    for folder in ["out", "missing"] {
        sandbox.call(&["plot", folder]).exits(2).says("holds no figure data");
    }
}
