//! The fast engine gives the reference engine's record, at every vector level and on every pass.

use super::{Kernel, Layout, Level};
use crate::algorithms::{self, hopeless::Obstacles};
use crate::model::{
    Algorithm, Dynamics, Goal, Outcome, Placement, Record, Referee, Rules, Transfer, Trial,
};
use crate::network::families::Family;
use crate::network::trace::Trace;
use crate::network::{Graph, Network};
use crate::random::Stream;
use crate::testing::rules;
use std::sync::atomic::AtomicBool;

fn one_of<T: Clone>(stream: &mut Stream, choices: &[T]) -> T {
    choices[stream.below(choices.len())].clone()
}

/// A connected graph: a tree that is a path, bushy or has hubs, with few or many further edges.
fn random_graph(stream: &mut Stream, n: usize) -> Graph {
    if stream.below(8) == 0 {
        return Graph::complete(n);
    }
    let shape = stream.below(3);
    let parent = |stream: &mut Stream, v: usize| {
        [v - 1, stream.below(v), stream.below(v.min(3))][shape] as u32
    };
    let mut edges: Vec<_> = (1..n).map(|v| (parent(stream, v), v as u32)).collect();
    let extra = one_of(stream, &[0, 0, n / 4, 2 * n, 8 * n, 24 * n]);
    edges.extend((0..extra).map(|_| (stream.below(n) as u32, stream.below(n) as u32)));
    Graph::from_edges(n, edges)
}

fn random_trace(stream: &mut Stream, n: usize) -> Trace {
    let windows = one_of(stream, &[1, 2, 7, 24, 48, 301]);
    let contact = |edge| {
        let first = stream.below(windows) as u64;
        (first, (first + one_of(stream, &[0, 0, 1, 9])).min(windows as u64 - 1), edge)
    };
    let graph = random_graph(&mut Stream::new(windows as u64 + n as u64), n);
    Trace::from_windows(n, windows as u64, graph.edges().map(contact).collect())
}

fn random_network(stream: &mut Stream, n: usize, may_move: bool) -> Network {
    match stream.below(8) {
        0 | 1 if may_move => Network::Trace(random_trace(stream, n)),
        2 if may_move && n > 8 => {
            Family::Waypoint { n, mean_degree: 3.0, speed: 0.5 }.build(stream.word()).unwrap()
        }
        _ => Network::Fixed(random_graph(stream, n)),
    }
}

fn random_rules(stream: &mut Stream, algorithm: Algorithm, network: &Network) -> Rules {
    let n = network.nodes();
    let mut rules = rules(
        algorithm,
        n,
        one_of(stream, &[1, 2, 5, 32, 33, 63, 64, 65, 127, 128, 129, 200, n]).min(n),
    );
    rules.log_bound += one_of(stream, &[0, 0, 0, 1]);
    rules.beta = one_of(stream, &[2, 2, 3]);
    rules.gamma = one_of(stream, &[1, 1, 2, 3]);
    rules.heartbeat = stream.below(3) > 0;
    rules.repeat = stream.below(4) > 0;
    rules.dynamics = one_of(stream, &[Dynamics::Shuffle, Dynamics::ShuffleHalves]);
    rules.tau = match network {
        _ if matches!(rules.algorithm, Algorithm::CrowdedBin) => None,
        Network::Fixed(_) => one_of(stream, &[None, None, None, Some(1), Some(3), Some(70)]),
        _ => one_of(stream, &[Some(1), Some(1), Some(2), Some(5)]),
    };
    match (&rules.algorithm, stream.below(8)) {
        (Algorithm::BitConvergence, _) => rules.k = 0,
        (Algorithm::Ppush, _) => rules.k = 1,
        (_, 0) => (rules.k, rules.goal) = (n, Goal::Each(1 + stream.below(n))),
        (_, 1) => (rules.k, rules.goal) = (n, Goal::Mutual(1 + stream.below(n))),
        (_, 2) => rules.placement = Placement::Single,
        _ => {}
    }
    let transfers = matches!(
        rules.algorithm,
        Algorithm::BlindMatch | Algorithm::SharedBit | Algorithm::SimSharedBit
    );
    if transfers && n < 80 && stream.below(4) == 0 {
        rules.transfer = Transfer::Fingerprint { error: 0.9 };
    }
    rules
}

/// Checks two trials in a row on each kernel, since buffers are reused, and returns the records.
fn check(rules: &Rules, network: &Network, seed: u64, max_rounds: u64) -> [Record; 2] {
    let (stop, obstacles) = (AtomicBool::new(false), Obstacles::find(rules, network));
    let trials = [seed, !seed].map(|seed| Trial { rules, network, seed, max_rounds, stop: &stop });
    let mut referee = Referee::default();
    let expected = trials.map(|trial| {
        algorithms::run(&trial, &obstacles, &mut referee, None).into_result().unwrap()
    });
    for level in Level::available() {
        let mut layout = Layout::new(rules, network, level);
        // The true cost; never sparse; changing often; sparse whenever it is allowed.
        for dense_cost in [layout.dense_cost, 0, 1500, 1 << 40] {
            layout.dense_cost = dense_cost;
            let mut kernel = Kernel::new(rules, network, &layout);
            let found = trials
                .map(|trial| kernel.run(&trial, &obstacles, &mut referee).into_result().unwrap());
            assert_eq!(
                found,
                expected,
                "seed {seed}, {level:?}, cost {dense_cost}, n {}, {rules:?}",
                network.nodes()
            );
        }
    }
    expected
}

/// Checks `cases` random cells, and counts the trials that were solved, stalled and cut off.
fn check_random(algorithm: &Algorithm, cases: u64, sizes: &[usize], limit: u64) -> [usize; 3] {
    let cases =
        cases * std::env::var("GOSSIP_SWEEP_EFFORT").map_or(1, |factor| factor.parse().unwrap());
    let mut outcomes = [0; 3];
    for case in 0..cases {
        let mut stream = Stream::new(case);
        let n = one_of(&mut stream, sizes);
        let network = random_network(&mut stream, n, !matches!(algorithm, Algorithm::CrowdedBin));
        let rules = random_rules(&mut stream, algorithm.clone(), &network);
        let max_rounds =
            if stream.below(6) == 0 { 1 + stream.below(limit as usize / 20) as u64 } else { limit };
        for record in check(&rules, &network, case, max_rounds) {
            outcomes[match record.outcome {
                Outcome::Solved => 0,
                Outcome::Stalled => 1,
                Outcome::Timeout | Outcome::TraceEnded => 2,
            }] += 1;
        }
    }
    outcomes
}

const SIZES: [usize; 12] = [2, 3, 4, 7, 16, 17, 33, 64, 65, 70, 130, 140];

#[test]
fn blind_match_matches_the_reference() {
    let [solved, _, cut_off] = check_random(&Algorithm::BlindMatch, 150, &SIZES, 2000);
    assert!(solved > 150 && cut_off > 10, "{solved} {cut_off}");
}

#[test]
fn shared_bit_matches_the_reference() {
    let [solved, _, cut_off] = check_random(&Algorithm::SharedBit, 150, &SIZES, 1500);
    assert!(solved > 150 && cut_off > 10, "{solved} {cut_off}");
}

#[test]
fn ppush_matches_the_reference() {
    let [solved, _, cut_off] = check_random(&Algorithm::Ppush, 200, &SIZES, 400);
    assert!(solved > 200 && cut_off > 10, "{solved} {cut_off}");
}

#[test]
fn bit_convergence_matches_the_reference() {
    let [solved, stalled, cut_off] =
        check_random(&Algorithm::BitConvergence, 250, &SIZES[..10], 3000);
    assert!(solved > 200 && stalled > 10 && cut_off > 10, "{solved} {stalled} {cut_off}");
}

#[test]
fn sim_shared_bit_matches_the_reference() {
    let [solved, stalled, cut_off] =
        check_random(&Algorithm::SimSharedBit, 150, &SIZES[..11], 2500);
    assert!(solved > 100 && stalled > 0 && cut_off > 10, "{solved} {stalled} {cut_off}");
}

#[test]
fn crowded_bin_matches_the_reference() {
    let [solved, stalled, cut_off] =
        check_random(&Algorithm::CrowdedBin, 400, &[2, 3, 4, 4, 4, 5, 7, 8, 8, 12, 16], 30_000);
    assert!(solved > 300 && stalled > 20 && cut_off > 10, "{solved} {stalled} {cut_off}");
}

#[test]
fn crowded_bins_wider_than_a_word_match_the_reference() {
    let network = Family::RandomRegular { n: 150, delta: 12 }.build(1).unwrap();
    let rules =
        Rules { beta: 2, gamma: 1, goal: Goal::Each(12), ..rules(Algorithm::CrowdedBin, 150, 150) };
    assert_eq!(check(&rules, &network, 1, 50_000)[0].outcome, Outcome::Solved);
}

#[test]
fn every_size_of_tag_table_matches_the_reference() {
    let mut stream = Stream::new(0);
    for n in [1024, 1025, 2100, 4200, 8300, 16_500, 33_000] {
        let mut edges: Vec<_> =
            (1..n as u32).map(|v| (stream.below(v as usize) as u32, v)).collect();
        // Vertices 0 and 1 become hubs, one on each side of the longest list.
        edges.extend((0..3 * n).map(|_| (stream.below(n) as u32, stream.below(n) as u32)));
        edges.extend((0..900).map(|edge| (u32::from(edge < 100), stream.below(n) as u32)));
        let network = Network::Fixed(Graph::from_edges(n, edges));
        for (algorithm, k, tau) in [(Algorithm::SharedBit, 2, Some(9)), (Algorithm::Ppush, 1, None)]
        {
            let rules = Rules { tau, ..rules(algorithm, n, k) };
            assert_eq!(check(&rules, &network, n as u64, 1000)[0].outcome, Outcome::Solved);
        }
    }
}

#[test]
fn networks_of_several_tiles_match_the_reference() {
    for network in [
        Network::Fixed(Graph::complete(1100)),
        Family::RandomRegular { n: 2200, delta: 6 }.build(2).unwrap(),
    ] {
        for algorithm in [Algorithm::SharedBit, Algorithm::BlindMatch] {
            let rules = Rules { tau: Some(7), ..rules(algorithm, network.nodes(), 2) };
            assert_eq!(check(&rules, &network, 3, 1000)[0].outcome, Outcome::Solved);
        }
    }
}

#[test]
fn vertices_on_both_sides_of_16_bits_match_the_reference() {
    for (n, delta) in [(65_536, 4), (65_538, 4), (65_538, 6), (65_538, 9)] {
        let network = Family::RandomRegular { n, delta }.build(0).unwrap();
        let algorithm = if delta == 6 { Algorithm::BlindMatch } else { Algorithm::Ppush };
        assert_eq!(check(&rules(algorithm, n, 1), &network, 5, 1000)[0].outcome, Outcome::Solved);
    }
}

#[test]
fn sets_of_many_words_match_the_reference() {
    let families = [Family::Path { n: 300 }, Family::RandomRegular { n: 700, delta: 4 }];
    for (network, k) in families.map(|family| family.build(0).unwrap()).iter().zip([300, 330]) {
        for algorithm in [Algorithm::SharedBit, Algorithm::BlindMatch] {
            let rules = rules(algorithm, network.nodes(), k);
            assert_eq!(check(&rules, network, 4, 100_000)[0].outcome, Outcome::Solved);
        }
    }
}
