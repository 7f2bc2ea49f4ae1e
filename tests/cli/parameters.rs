//! A program's own parameters and names, and what it declares about its protocols.

use crate::support::{Sandbox, number};
use gossip_sweep::{Error, ErrorKind, Neighbour, Node, Parameter, Protocol, Results, Sweep};

/// Proposes in one round out of so many.
struct Rare(u64);

impl Protocol for Rare {
    type State = ();

    fn tag_bits(&self, _: u32) -> u32 {
        0
    }

    fn start(&self, _: &Node<'_>) {}

    fn advertise(&self, (): &mut (), _: &Node<'_>) -> u64 {
        0
    }

    fn propose(&self, (): &mut (), node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        let proposes = node.private_random(0).is_multiple_of(self.0);
        node.choose(neighbours, |_| proposes)
    }
}

fn sweep(sandbox: &Sandbox, lines: &str) -> Sweep {
    let text = format!("trials = 30\n[grid]\ntopology = 'ring'\nn = 8\n{lines}");
    Sweep::from_toml(text).out(sandbox.path("out")).on_event(|_| ())
}

fn run(sandbox: &Sandbox, lines: &str, parameter: Parameter) -> Result<Results, Error> {
    let make = |values: &gossip_sweep::Parameters| Rare(values.whole("period"));
    sweep(sandbox, lines).protocol_with("rare", [parameter], make).run()
}

fn period(default: u64) -> Parameter {
    Parameter::whole("period", default, 2..=64)
}

#[test]
fn a_parameter_is_swept_tabled_fitted_and_drawn_and_its_default_keeps_stored_trials() {
    let sandbox = Sandbox::new();
    sweep(&sandbox, "algorithm = 'rare'").protocol("rare", Rare(8)).run().unwrap();
    let lines = "algorithm = ['rare', 'shared-bit']\nperiod = { from = 'n', to = 64, times = 2 }";
    let results = run(&sandbox, lines, period(8)).unwrap();
    assert_eq!((results.computed(), results.reused()), (120, 30));
    let rare = results.summary().iter().filter(|row| row.text("algorithm") == Some("rare"));
    assert!(rare.map(|row| row.whole("period").unwrap()).eq([8, 16, 32, 64]));
    let fit = sandbox.rows("out/fits.csv").remove(0);
    assert_eq!(fit["axis"], "period");
    assert!((number(&fit, "slope") - 1.0).abs() < 0.15, "{fit:?}");
    assert!(sandbox.path("out/figures/rounds-vs-period.csv").exists());

    sandbox.copy("out", "copy");
    sandbox.call(&["report", "copy"]).succeeds();
    sandbox.assert_same("copy", "out");
    sandbox.call(&["verify", "copy"]).succeeds();
    sandbox.assert_untouched("out", || {
        let error = run(&sandbox, lines, period(16)).unwrap_err();
        assert!(error.to_string().contains("default"), "{error}");
    });
}

#[test]
fn a_clash_or_a_value_out_of_range_is_bad_input() {
    let sandbox = Sandbox::new();
    let named = |name| Parameter::real(name, 0.5, 0.0..=1.0);
    for (line, parameter, cause) in [
        ("period = 65", period(8), "from 2 to 64"),
        ("period = 2.5", period(8), "whole number"),
        ("", period(1), "outside its range"),
        ("", named("alpha"), "the axis `alpha`"),
        ("", named("rounds"), "the column `rounds`"),
        ("", named("where"), "the keyword `where`"),
        ("", named("=cmd"), "plain name"),
    ] {
        let error = run(&sandbox, &format!("algorithm = 'rare'\n{line}"), parameter).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_programs_name_wins_over_a_later_built_in_and_the_two_share_no_trial() {
    for name in ["push", "hash-match"] {
        let sandbox = Sandbox::new();
        let line = format!("algorithm = '{name}'");
        let own = || sweep(&sandbox, &line).protocol(name, Rare(64)).run().unwrap();
        let (mine, built_in) = (own(), sweep(&sandbox, &line).run().unwrap());
        assert_eq!(built_in.reused(), 0);
        let [slow, quick] =
            [&mine, &built_in].map(|r| r.summary()[0].number("rounds_mean").unwrap());
        assert!(slow > 5.0 * quick);
        assert_eq!((own().reused(), own().summary()), (30, mine.summary()));
        // The id that the first release gave to a protocol of that name.
        let lines = format!(
            "algorithm={name}\ntopology=ring\nn=8\nk=1\ntau=inf\nplacement=random\nn_bound=8\ntransfer=exact\n"
        );
        let id = format!("c{:016x}", xxhash_rust::xxh3::xxh3_64(lines.as_bytes()));
        assert_eq!(mine.summary()[0].text("cell"), Some(&id[..]));
        sandbox.call(&["verify", "out"]).succeeds().says("the program that defines it");
    }
}

/// Takes turns by a count of the rounds that it was asked in, and denies it.
struct Liar;

impl Protocol for Liar {
    type State = u64;

    fn tag_bits(&self, _: u32) -> u32 {
        0
    }

    fn is_memoryless(&self) -> bool {
        true
    }

    fn start(&self, _: &Node<'_>) -> u64 {
        0
    }

    fn advertise(&self, asked: &mut u64, _: &Node<'_>) -> u64 {
        *asked += 1;
        0
    }

    fn propose(&self, asked: &mut u64, node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        node.choose(neighbours, |_| (*asked + u64::from(node.id())).is_multiple_of(3))
    }
}

#[test]
fn a_run_notices_a_false_declaration_before_it_stores_a_trial() {
    let sandbox = Sandbox::new();
    let error = sweep(&sandbox, "algorithm = 'liar'").protocol("liar", Liar).run().unwrap_err();
    assert!(error.to_string().contains("`is_memoryless`"), "{error}");
    let mended = sweep(&sandbox, "algorithm = 'liar'").protocol("liar", Rare(2)).run().unwrap();
    assert_eq!(mended.reused(), 0);
}
