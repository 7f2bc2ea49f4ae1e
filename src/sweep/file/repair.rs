//! Parses TOML, after mending what people and word processors do to it.

use crate::sweep::mistake::{Checked, Mistake};
use std::borrow::Cow;
use toml::Spanned;
use toml::de::DeTable;

const CURLY_DOUBLE: [char; 5] = ['“', '”', '„', '«', '»'];
const CURLY_SINGLE: [char; 3] = ['‘', '’', '‚'];

/// Valid TOML is left alone. Otherwise, outside strings and comments: curly quotes become straight,
/// odd spaces plain, `Δ` and `∞` quoted, `True` or `Inf` lower case, and Markdown's fences go.
/// Lines keep their numbers.
pub fn repaired(text: &str) -> Cow<'_, str> {
    if DeTable::parse(text).is_ok() {
        return Cow::Borrowed(text);
    }
    let mut mended = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let (length, replacement) = next_piece(rest, first);
        mended.push_str(replacement.as_deref().unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    Cow::Owned(mended)
}

/// The length of the piece that `text` starts with, and what to put in its place.
fn next_piece(text: &str, first: char) -> (usize, Option<String>) {
    let until = |ends: &dyn Fn(char) -> bool| text.find(ends).unwrap_or(text.len());
    let one = |replacement: &str| (first.len_utf8(), Some(replacement.to_owned()));
    match first {
        '#' => (until(&|c| c == '\n'), None),
        '"' | '\'' => (string_length(text, first), None),
        _ if CURLY_DOUBLE.contains(&first) => straightened(text, &CURLY_DOUBLE, '"'),
        _ if CURLY_SINGLE.contains(&first) => straightened(text, &CURLY_SINGLE, '\''),
        '\u{200b}' | '\u{feff}' => one(""),
        '`' if text.starts_with("```") => (until(&|c| c == '\n'), Some(String::new())),
        '−' => one("-"),
        _ if first.is_whitespace() && !first.is_ascii() => one(" "),
        _ if in_word(first) => {
            let word = &text[..until(&|c| !in_word(c))];
            let replacement = match word.to_ascii_lowercase().as_str() {
                "infinity" => Some("inf".to_owned()),
                lower @ ("true" | "false" | "inf") => Some(lower.to_owned()),
                _ => (!word.is_ascii()).then(|| format!("\"{word}\"")),
            };
            (word.len(), replacement)
        }
        _ => (first.len_utf8(), None),
    }
}

fn in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '∆' | '∞')
}

/// Up to the closing quotes, or to the place where TOML will miss them.
fn string_length(text: &str, quote: char) -> usize {
    let triple = quote.to_string().repeat(3);
    let mark = if text.starts_with(&triple) { &triple[..] } else { &triple[..1] };
    let mut chars = text.char_indices().skip(mark.len());
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' if quote == '"' => drop(chars.next()),
            '\n' if mark.len() == 1 => return at,
            _ if text[at..].starts_with(mark) => return at + mark.len(),
            _ => {}
        }
    }
    text.len()
}

fn straightened(text: &str, curly: &[char], straight: char) -> (usize, Option<String>) {
    let inside = text.strip_prefix(curly).unwrap_or(text);
    let end = inside.find(|c| c == '\n' || c == straight || curly.contains(&c));
    let (inner, rest) = inside.split_at(end.unwrap_or(inside.len()));
    match rest.strip_prefix(|c| c != '\n') {
        Some(after) => (text.len() - after.len(), Some(format!("{straight}{inner}{straight}"))),
        None => (text.len() - rest.len(), None),
    }
}

pub fn parse(text: &str) -> Checked<Spanned<DeTable<'_>>> {
    DeTable::parse(text).map_err(|error| {
        let span = error.span().unwrap_or(0..0);
        let before = text.get(..span.start).unwrap_or("");
        let from_line_start = &text[before.rfind('\n').map_or(0, |end| end + 1)..];
        let remedy = remedy(error.message(), from_line_start.lines().next().unwrap_or(""));
        Mistake::new(&span, format!("not valid TOML: {}", error.message()), remedy)
    })
}

fn remedy(message: &str, line: &str) -> &'static str {
    let code = line.split('#').next().unwrap_or(line).trim();
    if message.contains("duplicate") && code.starts_with('[') {
        "to have several blocks, start each with double brackets: [[grid]] or [[figure]]"
    } else if message.contains("duplicate") {
        "set each key once; to sweep it, list its values: n = [16, 32]"
    } else if code.contains(CURLY_DOUBLE) || code.contains(CURLY_SINGLE) {
        "this line has curly quotes: type straight ones, \" or '"
    } else if code.contains('\\') {
        "a backslash starts an escape: write paths with `/`"
    } else if message.contains("leading zero")
        || message.contains("mantissa")
        || (code.contains(',') && !code.contains(['[', '{']))
    {
        "write numbers as 0.5 and 1000, and several values as a list: [16, 32]"
    } else {
        "a line looks like n = 64, n = [16, 32] or k = \"n/4\", with names and formulas in quotes"
    }
}
