//! How import and the search for α grow with the edges: `cargo bench --bench networks`.
//!
//! `plan` only reads the graph. `run` with one round of one trial adds the search, and little else.

use rand::Rng;
use rand_pcg::Pcg64Mcg;
use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Edges = Vec<(usize, usize)>;

const SWEEP: &str = "trials = 1\nmax_rounds = 1\n[grid]\nalgorithm = 'ppush'\nfile = 'graph.txt'\n";
const REPEATS: usize = 3;

fn main() -> Result<()> {
    println!("| Graph | Edges | Import (s) | Search (s) | α |\n| --- | --- | --- | --- | --- |");
    for (name, make) in [("expander", expander as fn(usize) -> Edges), ("mesh", mesh)] {
        for size in [10_000, 100_000, 1_000_000] {
            let folder = tempfile::tempdir()?;
            let dir = folder.path();
            let mut text = String::new();
            for (u, v) in make(size) {
                writeln!(text, "{u} {v}")?;
            }
            fs::write(dir.join("graph.txt"), text)?;
            fs::write(dir.join("sweep.toml"), SWEEP)?;
            let import = least_seconds(dir, &["plan", "sweep.toml"])?;
            let search = least_seconds(dir, &["run", "sweep.toml", "--out", "out"])? - import;
            let (edges, alpha) = (summary(dir, "edges")?, summary(dir, "alpha")?);
            println!("| {name} | {edges} | {import:.3} | {search:.3} | {alpha:.4} |");
        }
    }
    Ok(())
}

/// Each run starts without an output folder, whose stored α it would reuse.
fn least_seconds(dir: &Path, arguments: &[&str]) -> Result<f64> {
    let mut least = f64::INFINITY;
    for _ in 0..REPEATS {
        if dir.join("out").exists() {
            fs::remove_dir_all(dir.join("out"))?;
        }
        let mut command = Command::new(env!("CARGO_BIN_EXE_gossip-sweep"));
        let start = Instant::now();
        let output = command.args(arguments).current_dir(dir).output()?;
        least = least.min(start.elapsed().as_secs_f64());
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
    }
    Ok(least)
}

fn summary(dir: &Path, column: &str) -> Result<f64> {
    let mut table = csv::Reader::from_path(dir.join("out/summary.csv"))?;
    let index = table.headers()?.iter().position(|name| name == column);
    let row = table.records().next().ok_or("no cell")??;
    Ok(row[index.ok_or("no such column")?].parse()?)
}

fn shuffled(nodes: usize, seed: u128) -> Vec<usize> {
    let mut random = Pcg64Mcg::new(seed << 2);
    let mut order: Vec<usize> = (0..nodes).collect();
    order.sort_by_cached_key(|_| random.next_u64());
    order
}

/// Four random rings on the same nodes.
fn expander(edges: usize) -> Edges {
    let nodes = edges / 4;
    let rings = (0..4).map(|seed| shuffled(nodes, seed));
    rings.flat_map(|ring| (0..nodes).map(move |i| (ring[i], ring[(i + 1) % nodes]))).collect()
}

/// A square torus with its nodes renamed at random.
fn mesh(edges: usize) -> Edges {
    let side = (edges / 2).isqrt();
    let names = shuffled(side * side, 0);
    let at = |row: usize, column: usize| names[row % side * side + column % side];
    (0..side * side)
        .map(|v| (v / side, v % side))
        .flat_map(|(y, x)| [(at(y, x), at(y + 1, x)), (at(y, x), at(y, x + 1))])
        .collect()
}
