//! What must hold for a sweep of any shape.

use super::{plan, report_on};
use crate::random::Stream;
use crate::sweep::Axis;
use std::collections::BTreeSet;

/// A block takes one line from each group, or none where that is past the group's end.
const CHOICES: [(&[&str], usize); 10] = [
    (
        &[
            "algorithm = 'shared-bit'",
            "algorithm = ['blind-match', 'crowded-bin']",
            "algorithm = ['ppush', 'bit-convergence', 'shared-bit']",
        ],
        3,
    ),
    (&["n = 16", "n = [16, 32]", "n = [16, 36, 64]", "file = ['abcdef', 'abcdefgh']"], 4),
    (&["k = 2", "k = [1, 4]", "k = [4, 'n/4']", "epsilon = [0.25, 0.5]"], 6),
    (&["topology = ['ring', 'circulant']", "topology = 'star-line'", "alpha = [0.25, 0.5]"], 6),
    (&["delta = [4, 6]", "delta = 'n/4'"], 5),
    (&["tau = [1, inf]", "tau = 2"], 5),
    (&["gamma = [2, 4]", "instance = [1, 2]", "transfer = ['exact', 'fingerprint']"], 8),
    (&["dynamics = ['shuffle', 'shuffle-halves']"], 5),
    (&["loss = [0, 0.5]", "uptime = [0.25, 0.5, 1]"], 8),
    (&["goal = ['mutual', 'each']"], 4),
];

fn sweep(stream: &mut Stream) -> String {
    let mut lines = Vec::from_iter((stream.below(4) == 0).then_some("measure = ['spread']"));
    for _ in 0..=stream.below(2) {
        lines.push("[[grid]]");
        lines.extend(CHOICES.iter().filter_map(|(group, odds)| group.get(stream.below(*odds))));
    }
    let figures = ["x = 'n'", "x = 'k'\nseries = []", "x = 'tau'\npanels = 'algorithm'"];
    if let Some(figure) = figures.get(stream.below(8)) {
        lines.extend(["[[figure]]", figure]);
    }
    lines.join("\n")
}

#[test]
fn every_cell_is_drawn_or_its_absence_stated_and_no_line_mixes_cells() {
    let mut stream = Stream::new(3);
    let mut checked = 0;
    for _ in 0..100 {
        let sweep = sweep(&mut stream);
        let Ok(plan) = plan(&sweep) else { continue };
        let folder = report_on(&plan, |at| at(Axis::N) + at(Axis::K));
        let mut drawn = BTreeSet::new();
        let mut stated = folder.page().contains("class=\"omissions\"");
        for name in folder.figure_names() {
            let places = folder.figure(name, "panel series category x role").len();
            assert_eq!(
                places,
                folder.figure(name, "panel series category x role cell").len(),
                "{name} of\n{sweep}"
            );
            assert_eq!(
                folder.figure(name, "series").len(),
                folder.figure(name, "series_index").len(),
                "{name} of\n{sweep}"
            );
            let along_time = name.contains("-vs-time");
            if along_time {
                let curves = folder.figure(name, "panel series").len();
                assert_eq!(curves, folder.figure(name, "panel series cell").len(), "{sweep}");
            }
            assert_eq!(folder.figure(name, "colour").len(), folder.figure(name, "series").len());
            drawn.extend(folder.figure(name, "cell").into_iter().filter(|_| !along_time));
            stated |= folder.figure(name, "note")[0].contains("shown");
        }
        assert!(stated || drawn.len() == plan.cells.len(), "{sweep}");
        checked += usize::from(!stated);
    }
    assert!(checked > 25, "{checked}");
}
