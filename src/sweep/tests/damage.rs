//! Damaged sweep files get a plan or a message, and never a panic.

use super::*;
use crate::random::Stream;

const WHOLE: &str = r#"title = "Δ, α and τ"
seed = 3
trials = { min = 5, max = 50, precision = 0.1 }
[[grid]]
algorithm = ["blind-match", "crowded-bin"]
topology = ["bridged", "star-line", "waypoint"]
n = { from = 16, to = 32, times = 2 }
k = [1, "min(sqrt(n), 3) ^ 2 % 5"]
α = [0.25, "4/n"]
n_bound = "2*n"
zip = ["n", "alpha"]
where = "not (k * delta > n or algorithm == 'ppush')"
[[grid]]
algorithm = “my-gossip”
topology = "trace"
file = "contacts.txt"
window = { from = 10, to = "30 * tau", step = 10 }
epsilon = 0.5
transfer = "fingerprint"
[[figure]]
x = "n"
series = ["algorithm"]
where = "has(k) and tau < inf"
"#;

const PIECES: [&str; 26] = [
    "\"", "'", "“", "’", "\"\"\"", "\\", "[", "]", "{", "}", "(", ")", ",", "=", "\n", "#", "-",
    "0", "/0", "inf", "∞", "e300", "n", "\u{1b}", "\u{301}", "\t",
];

#[test]
fn no_damage_makes_the_planner_panic() {
    assert!(plan(WHOLE).warnings.is_empty());
    let mut planned = 0;
    for seed in 0..4000 {
        let mut stream = Stream::new(seed);
        let mut bytes = WHOLE.as_bytes().to_vec();
        for _ in 0..=stream.below(2) {
            let at = stream.below(bytes.len() + 1);
            let end = bytes.len().min(at + stream.below(4));
            match stream.below(8) {
                0 => bytes.truncate(at),
                1 => bytes.insert(at, stream.word() as u8),
                2 => drop(bytes.drain(at..end)),
                _ => drop(bytes.splice(at..end, PIECES[stream.below(PIECES.len())].bytes())),
            }
        }
        match Plan::parse(&bytes, Some("s.toml"), &mut Shelf::default(), &own_catalogue()) {
            Ok(plan) => planned += usize::from(!plan.cells.is_empty()),
            Err(error) => {
                let message = error.to_string();
                assert!(message.contains("s.toml"), "seed {seed}: {message}");
                assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "seed {seed}");
            }
        }
    }
    assert!((100..2000).contains(&planned), "{planned} of the damaged files planned");
}

#[test]
fn deep_nesting_is_refused() {
    for opening in ["[", "{a=", "a."] {
        let key = if opening == "a." { "" } else { "n = " };
        assert_refused(&format!("[grid]; {key}{}b = 1", opening.repeat(100_000)), 2, &[]);
    }
}
