//! Mistakes in a sweep file.

use std::ops::Range;

/// A stretch of the sweep's text, in bytes.
pub type Span = Range<usize>;

pub type Checked<T> = Result<T, Mistake>;

#[derive(Clone, Debug)]
pub struct Mistake {
    pub span: Span,
    pub cause: String,
    /// Empty if the cause already says what would be right.
    pub remedy: String,
}

impl Mistake {
    pub fn new(span: &Span, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { span: span.clone(), cause: cause.into(), remedy: remedy.into() }
    }
}

/// Users' text in backticks, on one line, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 120;
    let shown: String = text.chars().take(LONGEST).collect();
    let rest = if shown.len() < text.len() { "…" } else { "" };
    format!("`{}{rest}`", shown.replace('\n', "\\n"))
}

pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() && c != '\n' {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}
