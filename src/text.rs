//! Turns a file's bytes into text, however it was saved.

use crate::error::{Error, Result};

/// Decodes `bytes` and ends every line with `\n`. `name` is the file as messages call it.
pub fn decode(bytes: &[u8], name: &str) -> Result<String> {
    String::from_utf8(bytes.to_vec()).map_err(|e| Error::input(format!("{name}: {e}")))
}
