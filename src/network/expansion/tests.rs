use super::*;
use crate::network::families::tests::{every_family, graph_of};
use crate::random::Stream;

static GO: AtomicBool = AtomicBool::new(false);

/// Measures, and checks what every result promises.
fn measured(graph: &Graph, family: Option<&Family>) -> Expansion {
    let found = measure(graph, family, &GO).unwrap();
    assert!((1..=graph.nodes() / 2).contains(&found.set.len()));
    assert!(found.set.is_sorted_by(|a, b| a < b));
    assert_eq!(found.boundary, boundary_size(graph, &found.set));
    assert!(0.0 < found.lower && found.lower <= found.alpha());
    assert_eq!(found.lower < found.alpha(), found.method == Method::Search);
    found
}

fn relabelled(graph: &Graph, seed: u64) -> Graph {
    let mut names: Vec<u32> = (0..graph.nodes() as u32).collect();
    Stream::new(seed).shuffle(&mut names);
    let edges = graph.edges().map(|(u, v)| (names[u as usize], names[v as usize]));
    Graph::from_edges(graph.nodes(), edges.collect())
}

/// A random tree with anything from no further edges to nearly all.
fn random_graph(nodes: usize, stream: &mut Stream) -> Graph {
    let mut edges: Vec<_> = (1..nodes).map(|v| (stream.below(v) as u32, v as u32)).collect();
    let further = stream.unit().powi(4) * (2 * nodes * nodes) as f64;
    let mut vertex = || stream.below(nodes) as u32;
    edges.extend((0..further as usize).map(|_| (vertex(), vertex())));
    relabelled(&Graph::from_edges(nodes, edges), stream.word())
}

fn subsets(nodes: usize) -> impl Iterator<Item = Vec<u32>> {
    (0..1u32 << nodes).map(move |bits| (0..nodes as u32).filter(|v| bits >> v & 1 == 1).collect())
}

#[test]
fn exhaustive_search_and_cut_vertices_agree_with_the_definition() {
    let stream = &mut Stream::new(1);
    for round in 0..300 {
        let nodes = 2 + round % 11;
        let graph = random_graph(nodes, stream);
        let (mut least, mut behind_one) = (f64::INFINITY, None);
        for set in subsets(nodes).filter(|set| (1..=nodes / 2).contains(&set.len())) {
            let touches = |v: &u32| graph.neighbours(*v as usize).iter().any(|u| set.contains(u));
            let boundary = (0..nodes as u32).filter(|v| !set.contains(v) && touches(v)).count();
            assert_eq!(boundary_size(&graph, &set), boundary);
            least = least.min(boundary as f64 / set.len() as f64);
            behind_one = behind_one.max((boundary == 1).then_some(set.len()));
        }
        assert_eq!(measured(&graph, None).alpha(), least, "{graph:?}");
        let found = pieces::behind_one_vertex(&graph).map(|cut| cut.set.len());
        assert_eq!(found, behind_one, "{graph:?}");
    }
}

#[test]
fn every_formula_equals_exhaustive_search() {
    let mut proven = std::collections::HashSet::new();
    for family in (2..=25).flat_map(every_family) {
        let graph = graph_of(family, 3);
        if let Some(cut) = formula::best_cut(&graph, Some(&family)) {
            assert_eq!(cut.ratio(), exhaustive::best_cut(&graph).ratio(), "{family:?}");
            if !graph.is_complete() {
                proven.insert(std::mem::discriminant(&family));
            }
        }
    }
    assert_eq!(proven.len(), 13);
}

#[test]
fn the_hypercube_of_128_nodes_has_35_over_64() {
    let family = Family::Hypercube { n: 128 };
    let found = measured(&graph_of(family, 0), Some(&family));
    assert_eq!((found.boundary, found.set.len()), (35, 64));
}

#[test]
fn a_huge_odd_clique_expands_by_more_than_one() {
    let found = measured(&Graph::complete(1_000_001), None);
    assert_eq!((found.boundary, found.set.len()), (500_001, 500_000));
    assert_eq!(found.method, Method::Formula);
}

#[test]
fn each_bound_is_below_the_truth_and_the_search_nearly_always_reaches_it() {
    let stream = &mut Stream::new(2);
    let (mut tightest, mut misses) = ([0.0; 3], 0);
    for round in 0..300 {
        let graph = random_graph(4 + round % 17, stream);
        let truth = exhaustive::best_cut(&graph).ratio();
        let effort = Effort::new(&graph, false, &GO);
        let bounds = [
            lower::by_degree(&graph),
            lower::by_routing(&effort).unwrap(),
            lower::by_spectrum(&effort).unwrap(),
        ];
        for (bound, tightest) in bounds.into_iter().zip(&mut tightest) {
            assert!(bound <= truth, "{bounds:?} against {truth} on {graph:?}");
            *tightest = (bound / truth).max(*tightest);
        }
        let found = search::best_cut(&effort, Cut::first_half(&graph)).unwrap();
        misses += usize::from(found.ratio() != truth);
    }
    assert!(misses <= 3, "{misses}");
    assert!(tightest.iter().all(|&share| share > 0.9), "{tightest:?}");
}

#[test]
fn the_truth_lies_between_the_reported_bounds_past_the_exhaustive_limit() {
    let stream = &mut Stream::new(3);
    let mut searched = 0;
    for round in 0..60 {
        let graph = random_graph(25 + round % 4, stream);
        let (found, truth) = (measured(&graph, None), exhaustive::best_cut(&graph).ratio());
        assert!(found.lower <= truth && truth <= found.alpha(), "{graph:?}");
        searched += usize::from(found.method == Method::Search);
    }
    assert!((10..=50).contains(&searched), "{searched}");
}

#[test]
fn an_eigenvalue_is_certified_only_from_below() {
    let ring = 2.0 - 2.0 * libm::cos(std::f64::consts::TAU / 100.0);
    for (family, second) in [(Family::Ring { n: 100 }, ring), (Family::Hypercube { n: 64 }, 2.0)] {
        let graph = graph_of(family, 0);
        assert!(lower::certify(&graph, second * 0.999).is_some());
        assert_eq!(lower::certify(&graph, second * (1.0 + 1e-9)), None);
    }
}

#[test]
fn a_flow_finds_the_narrowest_place_between_two_ends() {
    // A strip four wide, pinched to one vertex in a column that is off the centre.
    let pinched = |v: u32| {
        if v / 4 == 12 { 48 } else { v - 3 * u32::from(v > 48) }
    };
    let along = (0..116).map(|v| (v, v + 4));
    let edges = along.chain((0..120).filter(|v| v % 4 < 3).map(|v| (v, v + 1)));
    let graph = Graph::from_edges(117, edges.map(|(u, v)| (pinched(u), pinched(v))).collect());
    let order: Vec<u32> = (0..117).collect();
    let cuts = flow::cuts_across(&Effort::new(&graph, false, &GO), &order).unwrap();
    assert_eq!((cuts[0].boundary, cuts[0].set.len()), (1, 48));
}

#[test]
fn relabelled_grids_trees_and_hypercubes_are_measured_exactly() {
    let grids = [36, 121, 256, 484].map(|n| Family::Grid { n });
    let trees = [31, 100, 383, 512].map(|n| Family::Tree { n });
    let cubes = [32, 64, 128, 256, 512].map(|n| Family::Hypercube { n });
    for family in grids.into_iter().chain(trees).chain(cubes) {
        let graph = graph_of(family, 0);
        let truth = measured(&graph, Some(&family)).alpha();
        assert_eq!(measured(&relabelled(&graph, 4), None).alpha(), truth, "{family:?}");
    }
}

#[test]
fn hidden_bridges_are_found_in_a_large_graph() {
    let (n, delta, alpha) = (10_000, 6, 0.05);
    let family = Family::Bridged { n, delta, alpha };
    let graph = relabelled(&graph_of(family, 5), 6);
    let effort = Effort::new(&graph, false, &GO);
    assert_eq!(search::best_cut(&effort, Cut::first_half(&graph)).unwrap().ratio(), alpha);
}

#[test]
fn a_raised_flag_stops_the_search() {
    let graph = graph_of(Family::Torus { n: 100 }, 0);
    assert_eq!(measure(&graph, None, &AtomicBool::new(true)), None);
}

/// If this changes, `SEARCH_VERSION` must rise.
#[test]
fn the_search_is_pinned() {
    let mean_degree = 10.0;
    let families =
        [Family::RandomRegular { n: 200, delta: 4 }, Family::Geometric { n: 600, mean_degree }];
    let found = families.map(|family| {
        let found = measured(&graph_of(family, 7), Some(&family));
        (found.boundary, found.set.len(), found.set.iter().sum::<u32>(), found.lower)
    });
    assert_eq!(
        (SEARCH_VERSION, found),
        (1, [(39, 100, 9505, 0.16943521594684383), (14, 264, 78037, 0.016883886255924168)])
    );
}
