//! Trials of a faulty protocol, which only a program that holds it can replay.

use super::{Options, execute};
use crate::model::Custom;
use crate::{Error, ErrorKind, Neighbour, Node, Protocol, Sweep};
use clap::{Args, Command, FromArgMatches};
use serde_json::Value;
use std::fs;
use tempfile::TempDir;

const GRID: &str = "[grid]\nalgorithm = 'mine'\ntopology = 'ring'\nn = [24, 32]\nk = 3";

#[derive(Clone, Copy)]
enum Bug {
    None,
    Stranger,
    Panic,
    PanicAtStart,
    Memory,
}

/// BlindMatch, until node 2 meets its bug in round 7.
impl Protocol for Bug {
    type State = u64;

    fn tag_bits(&self, _: u32) -> u32 {
        1
    }

    fn is_memoryless(&self) -> bool {
        matches!(self, Self::Memory)
    }

    fn start(&self, _: &Node<'_>) -> u64 {
        assert!(!matches!(self, Self::PanicAtStart), "no start");
        0
    }

    fn advertise(&self, rounds_seen: &mut u64, node: &Node<'_>) -> u64 {
        *rounds_seen += 1;
        u64::from(node.id() == 2 && *rounds_seen == 7)
    }

    fn propose(&self, _: &mut u64, node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        match (self, node.id(), node.round()) {
            (Self::Stranger, 2, 7) => Some(9),
            (Self::Panic, 2, 7) => panic!("a bug </script>"),
            _ => node.choose(neighbours, |_| node.private_random(0) & 1 == 1),
        }
    }
}

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn run(&self, settings: &str, bug: Bug) -> Result<(), Error> {
        let sweep = Sweep::from_toml(format!("{settings}\n{GRID}")).protocol("mine", bug);
        sweep.out(self.0.path().join("out")).threads(1).quiet(true).run().map(drop)
    }

    /// The seed that a failing run says to replay.
    fn failing_seed(&self, settings: &str, bug: Bug) -> String {
        let message = self.run(settings, bug).unwrap_err().to_string();
        message.split_once("--seed ").expect(&message).1[..17].to_owned()
    }

    fn replay(&self, seed: &str, files: &[&str], bug: Bug) -> Result<(), Error> {
        let path = |name| self.0.path().join(name).display().to_string();
        let mut words = vec!["replay".to_owned(), path("out"), format!("--seed={seed}")];
        words.extend(files.iter().map(|&file| format!("--{file}={}", path(file))));
        let matches = Options::augment_args(Command::new("replay")).get_matches_from(words);
        execute(&Options::from_arg_matches(&matches).unwrap(), &[Custom::new("mine", bug)])
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.path().join(file)).unwrap()
    }

    /// The page's last round and its error.
    fn page_ending(&self) -> (u64, Option<String>) {
        let page = self.read("page");
        let json = page.split_once(r#"id="data">"#).unwrap().1.split_once("</script>").unwrap().0;
        let data: Value = serde_json::from_str(json).unwrap();
        let last = data["frames"].as_array().unwrap().last().unwrap();
        (last[0].as_u64().unwrap(), data["error"].as_str().map(str::to_owned))
    }
}

#[test]
fn a_failed_trial_replays_up_to_its_error() {
    for (bug, rounds, cause) in [
        (Bug::Stranger, 6, "node 2 proposed to node 9"),
        (Bug::Panic, 6, "a bug </script>"),
        (Bug::PanicAtStart, 0, "no start"),
        (Bug::Memory, 7, "node 2 used in `advertise` what it kept"),
    ] {
        let folder = Folder::new();
        let seed = folder.failing_seed("trials = 2", bug);
        for files in [&[][..], &["page", "trace"]] {
            let error = folder.replay(&seed, files, bug).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Failed);
            assert!(error.to_string().contains(cause), "{error}");
        }
        let (last, error) = folder.page_ending();
        assert!(error.unwrap().contains(cause));
        assert_eq!((last, folder.read("trace").lines().count() as u64 - 1), (rounds, rounds));
    }
}

#[test]
fn once_the_protocol_is_mended_the_same_seed_plays_to_the_end() {
    let folder = Folder::new();
    let seed = folder.failing_seed("trials = 2", Bug::Stranger);
    folder.replay(&seed, &["page"], Bug::None).unwrap();
    folder.run("trials = 2", Bug::None).unwrap();
    let (rounds, error) = folder.page_ending();
    let row = format!("{seed},solved,{rounds},");
    assert!(error.is_none() && folder.read("out/trials.csv").contains(&row));
    let unknown = folder.replay("s0123456789abcdef", &[], Bug::None).unwrap_err();
    assert_eq!(unknown.kind(), ErrorKind::Input);
}

#[test]
fn a_stored_timeout_that_fails_under_a_higher_limit_replays_to_the_failure() {
    let folder = Folder::new();
    folder.run("trials = 2\nmax_rounds = 4", Bug::Stranger).unwrap();
    let seed = folder.failing_seed("trials = 2\nmax_rounds = 40", Bug::Stranger);
    folder.replay(&seed, &["page"], Bug::Stranger).unwrap_err();
    assert_eq!(folder.page_ending().0, 6);
}
