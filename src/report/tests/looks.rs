//! Colours, guides, floors, and series that lie on each other.

use super::report;
use crate::sweep::Axis::*;

const PAIR: &str = "[grid]\nalgorithm = ['blind-match', 'shared-bit']\n";
const ALONE: &str = "[grid]\nalgorithm = 'shared-bit'\n";
const SIZES: &str = "n = [16, 64, 256]\n";

#[test]
fn every_series_has_its_own_hue_and_an_algorithms_first_has_the_usual_one() {
    let looks =
        |sweep: String| report(&sweep, |at| at(N)).figure("rounds-vs-n", "colour marker fill");
    assert_eq!(looks(format!("{PAIR}{SIZES}")), ["#d55e00|square|full", "#0072b2|circle|full"]);
    assert_eq!(
        looks(format!("{ALONE}{SIZES}k = [1, 2, 4]")),
        ["#0072b2|circle|full", "#d55e00|square|full", "#009e73|triangle|full"]
    );
    assert_eq!(
        looks(format!("{PAIR}{SIZES}k = [1, 2]\n[[figure]]\nx = 'n'\nseries = ['algorithm', 'k']")),
        [
            "#d55e00|square|full",
            "#e69f00|square|none",
            "#0072b2|circle|full",
            "#009e73|circle|none"
        ]
    );
}

#[test]
fn a_series_under_another_is_drawn_broader() {
    let sweep = format!("{ALONE}{SIZES}k = [1, 2, 3, 4]");
    let folder = report(&sweep, |at| at(N) * if at(K) == 2.0 { 3.0 } else { 1.0 + at(K) / 1e3 });
    assert_eq!(
        folder.figure("rounds-vs-n", "series marker_size line_width"),
        ["k = 1|2.2|3.4", "k = 2|1|1", "k = 3|1.6|2.2", "k = 4|1|1"]
    );
}

#[test]
fn the_guide_touches_the_series_from_above() {
    let folder = report(&format!("{PAIR}{SIZES}"), |at| at(N));
    assert_eq!(
        folder.figure("rounds-vs-n", "x y guide"),
        ["16|16|16", "64|64|256", "256|256|4096"]
    );
    assert_eq!(folder.figure("ratio-vs-n", "guide"), [""]);
}

#[test]
fn coinciding_guides_carry_their_markers_apart_and_in_sight() {
    let folder = report(&format!("{PAIR}{SIZES}"), |at| at(N));
    let marks = folder.figure("rounds-vs-n", "guide_mark_x guide_mark_y y_to");
    assert_eq!(marks.len(), 2);
    for mark in marks {
        let numbers: Vec<f64> = mark.split('|').map(|field| field.parse().unwrap()).collect();
        let [x, y, top] = numbers[..] else { panic!() };
        assert!((y / (x * x / 16.0) - 1.0).abs() < 1e-9 && 2.0 * x < y && y < top, "{mark}");
    }
}

#[test]
fn a_block_can_take_its_own_bound_or_the_floor_as_its_guide() {
    let guided = |guide| {
        let sweep = format!(
            "[bounds]\nmine = 'sqrt(n)'\n{ALONE}{SIZES}[[figure]]\nx = 'n'\nguide = '{guide}'"
        );
        report(&sweep, |at| 2.0 * at(N)).figure("rounds-vs-n", "guide guide_tex")
    };
    assert_eq!(guided("mine"), [128, 256, 512].map(|y| format!(r"{y}|$\sqrt{{n}}$, scaled")));
    assert_eq!(guided("floor_network"), [16, 64, 256].map(|y| format!("{y}|the network’s floor")));
}

#[test]
fn the_floor_is_drawn_where_it_is_near_and_shared() {
    let floor = |factor: f64| {
        report(&format!("{PAIR}{SIZES}"), |at| factor * at(N)).figure("rounds-vs-n", "floor")
    };
    assert_eq!(floor(2.0), ["16", "64", "256"]);
    assert_eq!(floor(10.0), [""]);
    let differing = report(&format!("{ALONE}{SIZES}k = [1, 2, 4]"), |at| at(N));
    assert_eq!(differing.figure("rounds-vs-k", "floor"), [""]);
}
