//! The `gossip-sweep` command.

fn main() {}
