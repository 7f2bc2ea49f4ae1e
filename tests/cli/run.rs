//! `run` and `plan` on a new folder.

use crate::support::{Sandbox, number, project_file};

#[test]
fn the_quick_sweep_solves_every_trial() {
    let sandbox = Sandbox::new();
    let sweep = std::fs::read_to_string(project_file("sweeps/quick.toml")).unwrap();
    sandbox.run(&sweep, "out", &[]).succeeds().says("reused 0");
    for row in sandbox.rows("out/summary.csv") {
        assert_eq!(number(&row, "solved"), number(&row, "trials"));
    }
}
