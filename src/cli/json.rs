//! Messages as a JSON object a line, for a program that drives the command.

use crate::console::{Console, Event, say};
use serde_json::json;
use std::sync::Arc;

pub fn console(quiet: bool) -> Console {
    let listener = |event: Event| match event {
        Event::Note(text) => message("note", text),
        Event::Warning(text) => message("warning", text),
        Event::Progress { done, total, share } => {
            say(&json!({ "event": "progress", "done": done, "total": total, "share": share })
                .to_string());
        }
    };
    Console { quiet, listener: Some(Arc::new(listener)) }
}

pub fn message(event: &str, text: &str) {
    say(&json!({ "event": event, "message": text }).to_string());
}
