//! Users' text stays text.

use super::report;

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
