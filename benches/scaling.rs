//! Two threads against one on very unequal cells, and the share of time outside the pool:
//! `cargo bench --bench scaling`. Run it on an idle machine. It fails under 1.8×.

use std::fs;
use std::process::{Command, ExitCode};
use std::time::Instant;

const TARGET: f64 = 1.8;
const REPEATS: usize = 3;
/// From microseconds to many milliseconds a trial, with the longest cells listed last.
const UNEQUAL: &str = r#"
trials = 60
[grid]
algorithm = ["shared-bit", "blind-match"]
n = { from = 16, to = 1024, times = 4 }
k = [1, "sqrt(n)", "n"]
tau = [1, inf]
"#;
const TINY: &str = "trials = 1_000_000\n[grid]\nalgorithm = 'shared-bit'\nn = 16\nk = 4";

/// The seconds of the whole process, and of the pool within it.
fn time(sweep: &str, threads: &str) -> (f64, f64) {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    fs::write(folder.path().join("sweep.toml"), sweep).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_gossip-sweep"));
    command.args(["run", "sweep.toml", "--quiet", "--timings", "--threads", threads]);
    let started = Instant::now();
    let output = command.current_dir(&folder).output().unwrap();
    let whole = started.elapsed().as_secs_f64();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");
    let (_, rest) = said.rsplit_once("pool ").unwrap();
    (whole, rest.split(' ').next().unwrap().parse().unwrap())
}

/// Prints the median runs on one thread and on two, and gives the speed-up.
fn compare(name: &str, sweep: &str) -> f64 {
    let runs = [(); REPEATS].map(|()| [time(sweep, "1"), time(sweep, "2")]);
    let [one, two] = [0, 1].map(|index| {
        let mut times = runs.map(|pair| pair[index]);
        times.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (whole, pool) = times[REPEATS / 2];
        let (threads, outside) = (index + 1, 100.0 * (1.0 - pool / whole));
        println!("{name}, --threads {threads}: {whole:.3} s, {outside:.2}% outside the pool");
        whole
    });
    println!("{name}: two threads give {:.2}×", one / two);
    one / two
}

fn main() -> ExitCode {
    compare("a million tiny trials", TINY);
    if compare("unequal cells", UNEQUAL) >= TARGET {
        return ExitCode::SUCCESS;
    }
    eprintln!("the target on unequal cells is {TARGET}×");
    ExitCode::FAILURE
}
