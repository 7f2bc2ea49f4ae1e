//! The `gossip-sweep` command.

fn main() -> std::process::ExitCode {
    gossip_sweep::command_line()
}
