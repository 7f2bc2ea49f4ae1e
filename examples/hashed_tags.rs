//! An algorithm of your own, swept beside SharedBit: `cargo run --release --example hashed_tags`.
//!
//! A node's tag is a coin and a 15-bit hash of its token set. A node whose coin is 1 proposes to a
//! neighbour whose coin is 0 and whose hash differs. Do longer tags buy fewer rounds?

use gossip_sweep::{Error, Neighbour, Node, Protocol, Sweep};

struct HashedTags;

impl Protocol for HashedTags {
    /// The tag that the node shows in this round.
    type State = u64;

    fn tag_bits(&self, _log_bound: u32) -> u32 {
        16
    }

    fn start(&self, _node: &Node<'_>) -> u64 {
        0
    }

    fn advertise(&self, tag: &mut u64, node: &Node<'_>) -> u64 {
        // The hash is drawn afresh each round, so a collision never lasts.
        let hash =
            node.tokens().iter().fold(0, |hash, token| hash ^ node.shared_random(token.into()));
        *tag = hash & 0xfffe | node.private_random(0) & 1;
        *tag
    }

    fn propose(&self, tag: &mut u64, node: &Node<'_>, neighbours: &[Neighbour]) -> Option<u32> {
        if *tag & 1 == 0 {
            return None;
        }
        node.choose(neighbours, |other| other.tag & 1 == 0 && other.tag >> 1 != *tag >> 1)
    }

    // By default a connected pair runs Transfer, which is what this algorithm wants.
}

const SWEEP: &str = r#"
title = "Sixteen bits against one"
trials = 50

[grid]
algorithm = ["shared-bit", "hashed-tags"]
n = [32, 64, 128]
k = "n/4"
"#;

fn main() -> Result<(), Error> {
    let sweep = Sweep::from_toml(SWEEP).protocol("hashed-tags", HashedTags);
    println!("{}", sweep.out("results/hashed-tags").run()?);
    Ok(())
}
