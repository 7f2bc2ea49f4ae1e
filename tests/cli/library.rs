//! Folders that a program with its own protocol writes, and what the binary can do with them.

use crate::folders::{JOURNAL, wait_until};
use crate::support::Sandbox;
use gossip_sweep::{Error, ErrorKind, Neighbour, Node, Protocol, Results, Sweep};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

const SWEEP: &str = "trials = 40\n[grid]\nalgorithm = 'mine'\ntopology = 'ring'\nn = 8\nk = 3";

/// Proposes in one round out of `period`, and calls `at_trial` with a count of the trials begun.
struct Lazy<F> {
    period: u64,
    begun: AtomicU32,
    at_trial: F,
}

impl<F: Fn(u32) + Send + Sync + 'static> Protocol for Lazy<F> {
    type State = ();

    fn tag_bits(&self, _: u32) -> u32 {
        0
    }

    fn start(&self, node: &Node<'_>) {
        if node.id() == 0 {
            (self.at_trial)(self.begun.fetch_add(1, Relaxed));
        }
    }

    fn advertise(&self, (): &mut (), _: &Node<'_>) -> u64 {
        0
    }

    fn propose(&self, (): &mut (), node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        let proposes = node.private_random(0).is_multiple_of(self.period);
        node.choose(neighbours, |_| proposes)
    }
}

fn lazy<F>(period: u64, at_trial: F) -> Lazy<F> {
    let begun = AtomicU32::new(0);
    Lazy { period, begun, at_trial }
}

fn sweep(sandbox: &Sandbox, out: &str, protocol: impl Protocol) -> Sweep {
    let sweep = Sweep::from_toml(SWEEP).protocol("mine", protocol);
    sweep.out(sandbox.path(out)).threads(1).quiet(true)
}

fn run(sandbox: &Sandbox, out: &str, period: u64) -> Result<Results, Error> {
    sweep(sandbox, out, lazy(period, |_| ())).run()
}

#[test]
fn the_binary_handles_a_folder_of_a_custom_protocol_but_cannot_run_its_trials() {
    let sandbox = Sandbox::new();
    let results = run(&sandbox, "out", 2).unwrap();
    assert!(results.is_complete() && results.warnings().is_empty());
    assert!(results.to_string().contains("40/40"));
    assert_eq!(results.folder(), sandbox.path("out"));
    for (index, out) in [(0, "s0"), (1, "s1")] {
        let shard = sweep(&sandbox, out, lazy(2, |_| ())).shard(index, 2);
        assert!(!shard.run().unwrap().is_complete());
    }
    sandbox.call(&["merge", "s0", "s1", "-o", "both"]).succeeds();
    sandbox.call(&["report", "out"]).succeeds();
    sandbox.assert_same("both", "out");
    let row = sandbox.rows("out/trials.csv").remove(0);
    sandbox.call(&["network", "out", "--cell", &row["cell"]]).succeeds();
    for (arguments, code) in [
        (&["verify", "out"][..], 0),
        (&["replay", "out", "--seed", &row["seed"]], 2),
        (&["run", "s0"], 2),
    ] {
        (sandbox.call(arguments).exits(code)).says("the program that defines it");
    }
}

#[test]
fn a_panic_in_a_protocol_is_an_error_and_the_trials_before_it_are_kept() {
    let sandbox = Sandbox::new();
    let faulty = lazy(2, |begun| assert!(begun < 25, "a bug"));
    let error = sweep(&sandbox, "out", faulty).run().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Failed);
    assert!(error.to_string().contains("trial 25") && error.to_string().contains("a bug"));
    let results = run(&sandbox, "out", 2).unwrap();
    assert_eq!((results.computed(), results.reused()), (15, 25));
    run(&sandbox, "clean", 2).unwrap();
    sandbox.assert_same("out", "clean");
}

#[test]
fn finished_trials_reach_the_disk_while_a_slow_one_holds_up_their_batch() {
    let sandbox = Sandbox::new();
    let stop = Arc::new(AtomicBool::new(false));
    let released = stop.clone();
    let slow = lazy(2, move |begun| wait_until(|| begun != 3 || released.load(Relaxed)));
    let slow = sweep(&sandbox, "out", slow).stop_flag(stop.clone());
    std::thread::scope(|scope| {
        scope.spawn(|| slow.run());
        // Copies of the folder show what a kill would leave.
        let mut copies = 0;
        wait_until(|| {
            copies += 1;
            let copy = format!("copy{copies}");
            sandbox.path("out").join(JOURNAL).exists() && {
                sandbox.copy("out", &copy);
                run(&sandbox, &copy, 2).unwrap().reused() == 3
            }
        });
        stop.store(true, Relaxed);
    });
}

#[test]
fn stored_trials_of_a_protocol_whose_code_has_changed_are_not_reused() {
    let sandbox = Sandbox::new();
    run(&sandbox, "out", 2).unwrap();
    sandbox.assert_untouched("out", || {
        let error = run(&sandbox, "out", 5).unwrap_err();
        assert!(error.to_string().contains("new name"), "{error}");
    });
}

#[test]
fn names_that_clash_or_are_not_plain_are_refused() {
    let sandbox = Sandbox::new();
    for name in ["SharedBit", "Mine", "=cmd", "a,b", ""] {
        let sweep = sweep(&sandbox, "out", lazy(2, |_| ())).protocol(name, lazy(2, |_| ()));
        let error = sweep.run().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert!(error.to_string().contains("protocol name"), "{error}");
    }
    assert!(!sandbox.path("out").exists());
}
