//! The page leads with the answer, and users' text stays text.

use super::report;
use crate::sweep::Axis::*;

const GRID: &str = "[grid]\nalgorithm = 'shared-bit'\n";

const HOSTILE: &str = r#"
title = '=1+1 <script>alert("$x_1$")</script>'
[grid]
algorithm = 'shared-bit'
file = ['=cmd.txt', 'data/<img src=x> $a_b$.txt']
k = [1, 99]
"#;

#[test]
fn markup_in_names_is_escaped() {
    let folder = report(HOSTILE, |_| 5.0);
    for markup in ["<script", "<img", "<mind"] {
        assert!(!folder.page().contains(markup), "{markup}");
        assert!(folder.page().contains(&markup.replace('<', "&lt;")), "{markup}");
    }
    assert!(!folder.page().contains("&apos;=cmd.txt<"));
}

#[test]
fn names_are_neither_spreadsheet_formulas_nor_mathematics() {
    let folder = report(&HOSTILE.replace("99", "2"), |_| 5.0);
    assert!(folder.figure("rounds-vs-k", "title")[0].starts_with("'=1+1"));
    assert!(folder.fits("file").contains(&"'=cmd.txt".to_owned()));
    let mut series = folder.figure("rounds-vs-k", "series_tex");
    series.sort();
    assert_eq!(series, ["'=cmd.txt, $n=8$", r"<img src=x> \$a_b\$.txt, $n=26$"]);
}

#[test]
fn the_answer_sets_each_exponent_beside_the_bounds() {
    let folder = report(&format!("{GRID}n = [16, 64, 256]\nk = [1, 2, 4]"), |at| at(N) * at(K));
    let answer = folder.answer();
    assert!(answer.starts_with("Warning: &lt;mind the gap&gt;|SharedBit|"), "{answer}");
    for part in [
        "mean rounds|16 to 1024|times the floor|1 to 4|",
        "|n|1.00|2.00|flatter|k|1.00|1.00|as the bound|",
    ] {
        assert!(answer.contains(part), "{part} is not in {answer}");
    }
    for (power, reading) in [(3, "3.00|2.00|steeper"), (-1, "−1.00|2.00|opposite")] {
        let folder = report(&format!("{GRID}n = [16, 64]"), |at| libm::pow(at(N), power.into()));
        assert!(folder.answer().contains(&format!("|n|two points|{reading}|")), "{power}");
    }
}

#[test]
fn a_row_is_divided_by_what_changes_its_exponent_and_by_nothing_else() {
    let sweep = format!("{GRID}n = [16, 64, 256]\ninstance = [1, 2]\ntau = [1, inf]");
    let answer =
        report(&sweep, |at| if at(Tau) == 1.0 { at(Instance) } else { at(N) * at(N) }).answer();
    assert!(
        answer.contains("|n|τ = 1|0.00|2.00|flatter|n|τ = ∞|2.00|2.00|as the bound|An exp"),
        "{answer}"
    );
}

#[test]
fn a_fault_is_summed_up_by_a_factor_that_counts_its_zero() {
    let folder =
        report(&format!("{GRID}n = 16\nloss = [0, 0.5, 0.75]"), |at| 8.0 / (1.0 - at(Loss)));
    assert!(folder.answer().contains("|0 → 0.75: rounds ×4|"), "{}", folder.answer());
}

#[test]
fn at_most_two_panels_stand_before_the_folds_and_no_fold_is_open() {
    let panels = |axes| {
        let folder = report(&format!("{GRID}{axes}"), |at| at(N));
        assert!(!folder.page().contains(" open"));
        folder
            .page()
            .split(r#"<details id="figures">"#)
            .next()
            .unwrap()
            .matches(r#"class="panel""#)
            .count()
    };
    assert_eq!(panels("n = [16, 32, 64]\nk = [1, 2, 4]\ndelta = [4, 6, 8]"), 2);
    assert_eq!(panels("n = [16, 32]"), 0);
}
