//! A cell's row of `summary.csv`.

use super::{Finished, cell_fields};
use crate::analysis::{Bounds, Sample};
use crate::model::Goal;
use crate::network::expansion::Method;
use crate::table::number;

/// What follows the columns that name the cell.
pub const COLUMNS: [&str; 29] = [
    "alpha_lower",
    "alpha_method",
    "edges",
    "connected_share",
    "trials",
    "solved",
    "stalled",
    "timeouts",
    "rounds_mean",
    "rounds_sd",
    "rounds_ci_low",
    "rounds_ci_high",
    "rounds_min",
    "rounds_median",
    "rounds_p95",
    "rounds_max",
    "rounds_whp",
    "unsettled",
    "rounds_lower_mean",
    "bound",
    "bound_formula",
    "ratio",
    "floor",
    "bound_kn",
    "bound_stable",
    "bound_epsilon",
    "ratio_kn",
    "ratio_stable",
    "ratio_epsilon",
];

pub fn row(finished: &Finished, nodes: usize, sample: &Sample) -> Vec<String> {
    let (cell, facts, moments) = (finished.cell, finished.facts, &finished.moments);
    let real = |value: Option<f64>| value.map(number).unwrap_or_default();
    let whole = |value: Option<u64>| value.map(|v| v.to_string()).unwrap_or_default();
    let (mean, half_width) = (moments.mean(), moments.half_width());
    let interval = |sign: f64| real(mean.zip(half_width).map(|(m, h)| m + sign * h));
    let ratio = |bound: Option<f64>| real(mean.zip(bound).map(|(mean, bound)| mean / bound));
    let [min, median, p95, max, whp] = quantiles(finished, nodes as u64, sample);
    let mutual = matches!(cell.rules.goal, Goal::Mutual(_));
    let bounds = Bounds::new(cell, nodes, facts);
    let (bound, formula) = bounds.own.unzip();
    let expansion = facts.expansion.as_ref();
    let method = expansion.map_or("", |expansion| match expansion.method {
        Method::Formula => "formula",
        Method::Exhaustive => "exhaustive",
        Method::Search => "search",
    });
    let fields: [String; COLUMNS.len()] = [
        number(expansion.map_or(0.0, |expansion| expansion.lower)),
        method.to_owned(),
        facts.edges.to_string(),
        number(facts.connected_share),
        moments.trials().to_string(),
        moments.solved.to_string(),
        (moments.stalled + moments.traces_ended).to_string(),
        moments.timeouts.to_string(),
        real(mean),
        real(moments.deviation()),
        interval(-1.0),
        interval(1.0),
        min,
        median,
        p95,
        max,
        whp,
        whole(mutual.then_some(sample.unsettled())),
        real(mean.filter(|_| mutual).and(sample.lower_mean())),
        real(bound),
        formula.unwrap_or_default(),
        ratio(bound),
        whole(bounds.floor),
        real(bounds.kn),
        real(bounds.stable),
        real(bounds.epsilon),
        ratio(bounds.kn),
        ratio(bounds.stable),
        ratio(bounds.epsilon),
    ];
    let mut row = cell_fields(cell, facts);
    row.extend(fields);
    row
}

/// The least, the median, the 95% quantile, the greatest and the 1 − 1/n quantile, by nearest rank.
/// One that falls on an unsolved trial is empty.
fn quantiles(finished: &Finished, nodes: u64, sample: &Sample) -> [String; 5] {
    let trials = finished.moments.trials();
    let all_but_one_in = |parts: u64| trials - trials / parts;
    let whp = match trials >= 3 * nodes {
        true => all_but_one_in(nodes),
        false => u64::MAX,
    };
    let ranks = [1, all_but_one_in(2), all_but_one_in(20), trials, whp];
    (sample.at_ranks(ranks)).map(|rounds| rounds.map(|r| r.to_string()).unwrap_or_default())
}
