//! From a combination's values to the rules of its trials, or the reason why there can be none.

use super::Axis;
use super::catalogue::Catalogue;
use super::networks::is_sequence;
use super::number::{clean, log_bound};
use super::slots::Slots;
use crate::algorithms::{Declaration, Task};
use crate::model::{Dynamics, Faults, Goal, Measures, Parameters, Placement, Rules, Transfer};

const LONGEST_TAG: u32 = 128;

/// `asked_bound` is `n_bound` before it was rounded up.
pub fn rules(
    own: &Slots,
    asked_bound: Option<f64>,
    measures: Measures,
    catalogue: &Catalogue,
) -> Result<Rules, String> {
    let algorithm = own.name(Axis::Algorithm);
    let declared = catalogue.declaration(algorithm);
    let n = own.count(Axis::N);
    let bound = own.number(Axis::NBound).and(asked_bound).map_or(n as u64, |bound| bound as u64);
    if bound < n as u64 {
        return Err(format!("n_bound = {bound} is below n = {n}, so it is no bound on the size"));
    }
    let taken = catalogue
        .axes
        .iter()
        .filter(|&&axis| axis.is_numeric() && catalogue.algorithm_takes(algorithm, axis));
    let parameters = taken.filter_map(|&axis| Some((axis.name().to_owned(), own.number(axis)?)));
    let rules = Rules {
        algorithm: catalogue.algorithm(algorithm),
        k: own.count(Axis::K),
        tau: own.number(Axis::Tau).filter(|tau| tau.is_finite()).map(|tau| tau as u64),
        dynamics: match own.name(Axis::Dynamics) {
            "shuffle-halves" => Dynamics::ShuffleHalves,
            _ => Dynamics::Shuffle,
        },
        placement: match own.name(Axis::Placement) {
            "single" => Placement::Single,
            _ => Placement::Random,
        },
        goal: goal(own)?,
        log_bound: log_bound(bound),
        // Where these two mean nothing, the least valid values stand in.
        beta: own.count(Axis::Beta).max(2) as u32,
        gamma: own.count(Axis::Gamma).max(1) as u32,
        heartbeat: own.name(Axis::Heartbeat) != "false",
        transfer: own
            .number(Axis::TransferError)
            .map_or(Transfer::Exact, |error| Transfer::Fingerprint { error }),
        repeat: own.name(Axis::Repeat) != "false",
        faults: Faults {
            loss: own.number(Axis::Loss).unwrap_or(0.0),
            uptime: own.number(Axis::Uptime).unwrap_or(1.0),
            period: own.count(Axis::UptimePeriod).max(1) as u64,
        },
        measures: if declared.task == Task::Election {
            measures.without_tokens()
        } else {
            measures
        },
        parameters: Parameters(parameters.collect()),
    };
    conflict(&rules, declared, n, own.name(Axis::Topology)).map_or(Ok(rules), Err)
}

fn goal(own: &Slots) -> Result<Goal, String> {
    let Some(epsilon) = own.number(Axis::Epsilon) else {
        return Ok(Goal::All);
    };
    let (n, k) = (own.count(Axis::N), own.count(Axis::K));
    let m = clean(epsilon * n as f64).ceil() as usize;
    if k != n {
        Err(format!(
            "epsilon puts a token on every node, so k must be n = {n}, not {k}; leave `k` out"
        ))
    } else if own.name(Axis::Placement) == "single" {
        Err("epsilon puts a token on every node, so placement cannot be single".into())
    } else if m < 2 {
        Err(format!("epsilon is at most 1/n = 1/{n}, so the goal holds before the first round"))
    } else if own.name(Axis::Goal) == "each" {
        Ok(Goal::Each(m))
    } else {
        Ok(Goal::Mutual(m))
    }
}

/// `skipped.csv` holds these reasons, so those that a release could give never change.
fn conflict(rules: &Rules, declared: &Declaration, n: usize, topology: &str) -> Option<String> {
    let Rules { k, beta, log_bound, .. } = *rules;
    let name = declared.name;
    let unstable = |rest: &str| format!("{name} needs a graph that never changes{rest}");
    Some(match (declared.task, declared.needs_stable_graph) {
        (Task::Rumour, _) if k != 1 => format!("{name} spreads a single token, so it needs k = 1"),
        _ if k > n => {
            format!("k = {k} is above n = {n}, and there are at most as many tokens as nodes")
        }
        (_, true) if is_sequence(topology) => unstable(&format!(", which {topology} is not")),
        (_, true) if rules.tau.is_some() => unstable(": tau = inf"),
        (_, true) if rules.faults.has_sleep() => unstable(", and sleep changes it: uptime = 1"),
        _ if is_sequence(topology) && rules.tau.is_none() => {
            format!("{topology} is a sequence of graphs, so it needs a finite tau")
        }
        _ if beta * log_bound > LONGEST_TAG => format!(
            "beta = {beta} makes tags of {} bits, and the limit is {LONGEST_TAG}; here beta can be at most {}",
            beta * log_bound,
            LONGEST_TAG / log_bound
        ),
        _ => return None,
    })
}
