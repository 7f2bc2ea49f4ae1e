//! Generated networks, from the sweep file to the tables.

use crate::support::{Sandbox, number};
use std::collections::BTreeSet;

#[test]
fn the_alpha_of_every_family_is_the_ratio_of_its_exported_set() {
    let sandbox = Sandbox::new();
    let sweep = r#"
        trials = 1
        [grid]
        algorithm = "ppush"
        n = 64
        alpha = 0.25
        topology = ["complete", "path", "ring", "star", "grid", "torus", "hypercube", "tree",
            "circulant", "barbell", "double-star", "star-line", "random-regular", "erdos-renyi",
            "geometric", "bridged"]
    "#;
    sandbox.run(sweep, "out", &[]).succeeds();
    let rows = sandbox.rows("out/summary.csv");
    assert_eq!(rows.len(), 16);
    for row in rows {
        let export = |more: &[&str]| -> Vec<u32> {
            let arguments = [&["network", "out", "--cell", &row["cell"]], more].concat();
            let text = sandbox.call(&arguments).succeeds().stdout;
            text.split_whitespace().map(|v| v.parse().unwrap()).collect()
        };
        let (ends, set) = (export(&[]), export(&["--cut"]));
        let arcs = ends.chunks(2).flat_map(|e| [(e[0], e[1]), (e[1], e[0])]);
        let leaving = arcs.filter(|(u, v)| set.contains(u) && !set.contains(v));
        let boundary: BTreeSet<u32> = leaving.map(|(_, v)| v).collect();
        let (alpha, lower) = (number(&row, "alpha"), number(&row, "alpha_lower"));
        assert!(set.len() <= 32, "{row:?}");
        assert_eq!(alpha, boundary.len() as f64 / set.len() as f64, "{row:?}");
        assert!(0.0 < lower && lower <= alpha, "{row:?}");
        assert_eq!(lower < alpha, row["alpha_method"] == "search", "{row:?}");
    }
}
