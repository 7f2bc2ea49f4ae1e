//! Ctrl-C and SIGTERM. SIGHUP is left alone, so that `nohup` works.
//!
//! Should a handler fail to install, the signal simply ends the process, which folders survive.

use super::INTERRUPTED;
use crate::runner::Console;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

const POLL: Duration = Duration::from_millis(100);
/// Long enough for every finished trial to be saved.
const GRACE: Duration = Duration::from_millis(800);

/// A flag that a signal raises. Work that cannot watch it, such as building a huge graph, ends with
/// the process and `message` soon after.
pub fn stop_on_signal(message: String) -> Arc<AtomicBool> {
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        _ = flag::register(signal, stop.clone());
    }
    let raised = stop.clone();
    _ = thread::Builder::new().spawn(move || {
        while !raised.load(Relaxed) {
            thread::sleep(POLL);
        }
        thread::sleep(GRACE);
        Console::default().note(&message);
        std::process::exit(INTERRUPTED.into());
    });
    stop
}

/// For commands that have nothing to save.
pub fn exit_on_signal() {
    for signal in [SIGINT, SIGTERM] {
        _ = flag::register_conditional_shutdown(signal, INTERRUPTED.into(), Arc::new(true.into()));
    }
}
