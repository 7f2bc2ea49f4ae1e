//! Sweep files as people write them, right and wrong.

use crate::support::Sandbox;

const CLEAN: &str = r#"trials = 5
[grid]
algorithm = "shared-bit"
n = [16, 32]
delta = 4
alpha = 0.125
tau = inf
"#;

#[test]
fn a_mistake_exits_2_with_its_place_and_remedy_before_anything_is_written() {
    let sandbox = Sandbox::new();
    for (line, cause, remedy) in [
        ("epsilom = 0.5", "unknown key", "did you mean `epsilon`"),
        ("k = true", "wrong type", "whole number"),
        ("k = []", "empty list", "at least one value"),
        ("k = { from = 1, to = 4, step = 0 }", "`step` is zero", "step = 0.1"),
        ("zip = ['n', 'delta']", "`n` has 2 and `delta` has 1", "same number"),
        ("k = '2n'", "bad formula", "2*n"),
        ("k = { from = 1, to = 1e18 }", "1e18 values", "fewer values"),
        ("epsilon = 1.5", "cannot be 1.5", "below 1"),
        ("where = 'n > 32'", "no cell is left", "loosen"),
        ("file = 'gone.txt'", "no such file", "relative to the sweep file"),
    ] {
        let ended = sandbox.run(&format!("{CLEAN}{line}\n"), "out", &[]).exits(2);
        let ended = ended.says("sweep.toml:8:").says(line).says(cause).says(remedy);
        assert_eq!(ended.stdout, "");
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn a_path_that_is_no_sweep_file_exits_2() {
    let sandbox = Sandbox::new();
    sandbox.call(&["plan", "gone.toml"]).exits(2).says("gone.toml").says("no such file");
    sandbox.write("edges.txt", "1 2\n2 3\n");
    sandbox.call(&["plan", "edges.txt"]).exits(2).says("edges.txt:1:").says("not valid TOML");
    sandbox.write("long.toml", CLEAN.repeat(20_000));
    sandbox.call(&["plan", "long.toml"]).exits(2).says("1 MiB");
}

#[test]
fn a_sweep_from_a_word_processor_gives_the_clean_sweeps_trials() {
    let sandbox = Sandbox::new();
    sandbox.run(CLEAN, "clean", &[]).succeeds();
    let typed = "\u{feff}Trials = “5”\r\n[Grid]\r\nτ = ∞\r\nα = “1/8”\r\nΔ = 4.0\r\n\
        n = [“16”, 3.2e1]\r\nAlgorithm = ‘SharedBit’\r\n";
    let wide: Vec<u8> = typed.encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.write("typed.toml", wide);
    sandbox.call(&["run", "typed.toml", "--out", "typed"]).succeeds();
    assert_eq!(sandbox.read("typed/trials.csv"), sandbox.read("clean/trials.csv"));
}

#[test]
fn a_network_file_is_found_beside_the_sweep_and_an_idle_axis_draws_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("study/edges.txt", "a b\nb c\nc a\n");
    sandbox.write("study/s.toml", format!("{CLEAN}file = 'edges.txt'\n"));
    let ended = sandbox.call(&["run", "study/s.toml", "--out", "out"]).succeeds();
    ended.says("s.toml:4: `n` does not apply").says("s.toml:5: `delta` means nothing");
    let rows = sandbox.rows("out/summary.csv");
    assert_eq!((rows.len(), &rows[0]["n"][..]), (1, "3"));
}

#[test]
fn a_figure_may_draw_every_numeric_measure_of_the_summary() {
    let sandbox = Sandbox::new();
    sandbox.run(CLEAN, "out", &[]).succeeds();
    let (summary, trials) = (sandbox.rows("out/summary.csv"), sandbox.rows("out/trials.csv"));
    let figures: Vec<_> = (summary[0].keys())
        .filter(|column| !trials[0].contains_key(*column))
        .filter(|column| !["alpha_method", "bound_formula"].contains(&&column[..]))
        .map(|column| format!("[[figure]]\nx = 'n'\ny = '{column}'\n"))
        .collect();
    assert!(figures.len() > 25);
    sandbox.write("all.toml", CLEAN.to_owned() + &figures.concat());
    sandbox.call(&["plan", "all.toml"]).succeeds();
}
