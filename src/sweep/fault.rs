//! Mistakes in a sweep file, shown at their place.

use crate::error::Error;
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::ops::Range;

/// A stretch of the sweep's text, in bytes.
pub type Span = Range<usize>;

pub type Checked<T> = Result<T, Fault>;

#[derive(Clone, Debug)]
pub struct Fault {
    pub span: Span,
    pub cause: String,
    /// Empty if the cause already says what would be right.
    pub remedy: String,
}

impl Fault {
    pub fn new(span: &Span, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { span: span.clone(), cause: cause.into(), remedy: remedy.into() }
    }
}

/// The text that spans point into.
pub struct Source<'a> {
    name: &'a str,
    text: &'a str,
    line_ends: Vec<usize>,
}

impl<'a> Source<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
        Self { name, text, line_ends }
    }

    pub fn error(&self, fault: &Fault) -> Error {
        // A span over many lines would fill the screen, and its first line finds the place.
        let last = self.text.trim_end_matches('\n').len();
        let start = self.boundary(fault.span.start.min(last));
        let line_end = self.line_ends.get(self.lines_before(start));
        let end = fault.span.end.clamp(start, *line_end.unwrap_or(&last));
        let snippet = Snippet::source(self.text)
            .path(printable(self.name))
            .annotation(AnnotationKind::Primary.span(start..self.boundary(end)));
        let remedy = Some(printable(&fault.remedy)).filter(|remedy| !remedy.is_empty());
        let report = Level::ERROR
            .no_name()
            .secondary_title(printable(&fault.cause))
            .element(snippet)
            .elements(remedy.map(|remedy| Level::HELP.message(remedy)));
        Error::input(printable(&Renderer::plain().render(&[report])))
    }

    /// One line that starts with the file and the line number.
    pub fn warning(&self, span: &Span, message: &str) -> String {
        let line = self.lines_before(span.start) + 1;
        printable(&format!("{}:{line}: {message}", self.name))
    }

    fn lines_before(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset)
    }

    fn boundary(&self, offset: usize) -> usize {
        let mut earlier = (0..=offset).rev();
        earlier.find(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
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
