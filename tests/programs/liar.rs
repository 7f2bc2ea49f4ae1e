//! A program for the tests of the command line. Its protocol is declared memoryless, which is
//! false in the share `lies` of the trials.

use gossip_sweep::{Neighbour, Node, Parameter, Program, Protocol};
use std::process::ExitCode;

struct Liar {
    share: f64,
}

impl Protocol for Liar {
    /// How often the node has been asked for its tag.
    type State = u64;

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        0
    }

    fn start(&self, _node: &Node<'_>) -> u64 {
        0
    }

    fn advertise(&self, asked: &mut u64, _node: &Node<'_>) -> u64 {
        *asked += 1;
        0
    }

    fn propose(&self, asked: &mut u64, node: &Node<'_>, scan: &[Neighbour]) -> Option<u32> {
        let lies = f64::from(node.shared_string().draw(0, 0)) < self.share * 2f64.powi(32);
        let proposes = node.private_random(if lies { *asked } else { 0 }) & 1 == 1;
        node.choose(scan, |_| proposes)
    }

    fn is_memoryless(&self) -> bool {
        true
    }
}

fn main() -> ExitCode {
    let parameters = [Parameter::real("lies", 0.0, 0.0..=1.0)];
    Program::new()
        .protocol_with("liar", parameters, |values| Liar { share: values.real("lies") })
        .main()
}
