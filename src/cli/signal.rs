//! Ctrl-C and SIGTERM.

use super::INTERRUPTED;
use crate::runner::Console;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

/// Long enough for every finished trial to be saved.
const GRACE: Duration = Duration::from_secs(1);

/// A flag that a signal raises. Work that cannot watch it, such as building a huge graph, ends with
/// the process and `message` soon after; folders survive that.
pub fn stop_on_signal(message: String) -> Arc<AtomicBool> {
    let stop = Arc::new(AtomicBool::new(false));
    let raised = stop.clone();
    on_signal(move || {
        raised.store(true, Relaxed);
        std::thread::sleep(GRACE);
        leave(&message);
    });
    stop
}

/// For commands that have nothing to save.
pub fn exit_on_signal() {
    on_signal(|| leave("interrupted"));
}

fn leave(message: &str) {
    Console::default().note(message);
    std::process::exit(INTERRUPTED.into());
}

fn on_signal(handler: impl FnMut() + Send + 'static) {
    // Without a handler the signal simply ends the process, which loses at most a second's work.
    _ = ctrlc::set_handler(handler);
}
