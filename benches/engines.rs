//! What one trial costs, in pairs that have a target: `cargo bench --bench engines`.
//!
//! A cost is the slope between a short run and a long one on one thread, so planning, α and
//! start-up are left out. Each figure is the median of three.

use gossip_sweep::{Engine, Sweep};
use std::process::ExitCode;
use std::time::Instant;

/// A cell on a random regular graph, and how many trials take about a second.
#[derive(Clone, Copy)]
struct Case(&'static str, Engine, u32);

fn fast(grid: &'static str, trials: u32) -> Case {
    Case(grid, Engine::Fast, trials)
}

fn seconds(Case(grid, engine, _): Case, trials: u32, threads: usize) -> f64 {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let sweep = Sweep::from_toml(format!("trials = {trials}\ngrid = {{ {grid} }}"));
    let sweep = sweep.out(folder.path()).engine(engine).threads(threads).quiet(true);
    let started = Instant::now();
    sweep.run().unwrap();
    started.elapsed().as_secs_f64()
}

fn costs<const N: usize>(cases: [Case; N]) -> [f64; N] {
    let slope =
        |case: Case| (seconds(case, case.2 + 1, 1) - seconds(case, 1, 1)) / f64::from(case.2);
    let runs = [(); 3].map(|()| cases.map(slope));
    std::array::from_fn(|index| {
        let mut costs = runs.map(|run| run[index]);
        costs.sort_by(f64::total_cmp);
        let Case(grid, engine, _) = cases[index];
        println!("{:10.3} ms  {engine:?}: {grid}", 1e3 * costs[1]);
        costs[1]
    })
}

fn judge(name: &str, value: f64, target: std::ops::RangeInclusive<f64>) -> bool {
    let verdict = if target.contains(&value) { "met" } else { "MISSED" };
    println!("{name}: {value:.2} (target {target:?}: {verdict})\n");
    target.contains(&value)
}

/// This process's peak memory in MB, on Linux.
fn peak_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kib: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kib * 1024.0 / 1e6)
}

fn main() -> ExitCode {
    // First, so that the peak is its own.
    let million = fast("algorithm = 'shared-bit', n = 1048576, k = 16", 4);
    println!(
        "{:10.1} s for 4 trials on two threads, with the graph and α: {}",
        seconds(million, 4, 2),
        million.0
    );
    let mut met = peak_mb().is_none_or(|peak| judge("peak MB", peak, 0.0..=1000.0));

    let crowded = "algorithm = 'crowded-bin', n = 128, k = 16, delta = 6";
    let [slow, quick] = costs([Case(crowded, Engine::Reference, 3), fast(crowded, 3000)]);
    met &= judge("CrowdedBin, reference over fast", slow / quick, 100.0..=f64::INFINITY);

    let [shared, large, simulated, mutual, each, _] = costs([
        fast("algorithm = 'shared-bit', n = 1024, k = 1024", 200),
        fast("algorithm = 'shared-bit', n = 16384, k = 16384", 2),
        fast("algorithm = 'sim-shared-bit', n = 1024, k = 1024", 100),
        fast("algorithm = 'shared-bit', n = 1024, epsilon = 0.5", 200),
        fast("algorithm = 'shared-bit', n = 1024, epsilon = 0.5, goal = 'each'", 200),
        fast("algorithm = 'crowded-bin', n = 4096, k = 4096", 1),
    ]);
    let [near, far] =
        [(shared, 1024.0), (large, 16384.0)].map(|(cost, n)| 1e9 * cost / (n * (n - 1.0)));
    println!("one delivery: {near:.2} ns at n = k = 1024, {far:.2} ns at 16384");
    met &= judge("growth of a delivery's cost", far / near, 0.0..=3.0);
    met &= judge("SimSharedBit over SharedBit", simulated / shared, 0.0..=3.0);
    met &= judge("the mutual goal over the each goal", mutual / each, 0.0..=2.0);
    if met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
