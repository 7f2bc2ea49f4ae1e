//! The tutorial's algorithm, with the whole command line:
//! `cargo run --release --example news -- run examples/news/sweep.toml`.

use gossip_sweep::{Neighbour, Node, Parameter, Program, Protocol};
use std::process::ExitCode;

/// BlindMatch with one bit: a node shows 1 for `fresh_for` rounds after it learns a token.
struct News {
    fresh_for: u64,
}

struct Memory {
    tokens: usize,
    fresh_until: u64,
}

impl Protocol for News {
    type State = Memory;

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        1
    }

    fn start(&self, _node: &Node<'_>) -> Memory {
        Memory { tokens: 0, fresh_until: 0 }
    }

    fn advertise(&self, memory: &mut Memory, node: &Node<'_>) -> u64 {
        if node.tokens().len() > memory.tokens {
            memory.tokens = node.tokens().len();
            memory.fresh_until = node.round() + self.fresh_for;
        }
        u64::from(node.round() < memory.fresh_until)
    }

    fn may_propose(&self, _memory: &Memory, node: &Node<'_>) -> bool {
        node.coin()
    }

    fn propose(&self, memory: &mut Memory, node: &Node<'_>, scan: &[Neighbour]) -> Option<u32> {
        // Prefer a neighbour whose bit differs from ours, and otherwise take any.
        let own = u64::from(node.round() < memory.fresh_until);
        node.choose(scan, |other| other.tag != own).or_else(|| node.choose(scan, |_| true))
    }
}

fn main() -> ExitCode {
    let parameters = [Parameter::whole("fresh_for", 8, 0..=1_000_000)];
    Program::new()
        .protocol_with("news", parameters, |values| News { fresh_for: values.whole("fresh_for") })
        .main()
}
