//! Text and numbers as the page writes them.

use crate::report::label::{Label, shortened};

const MOST_ITEMS: usize = 100;

/// Safe between tags and in quoted attributes.
pub fn escape(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() && !c.is_ascii_whitespace(), "\u{fffd}");
    quick_xml::escape::escape(text).into_owned()
}

/// Escaped, with each "k = 8" kept on one line.
pub fn settings(label: &Label) -> String {
    escape(&label.text).replace(" = ", "\u{a0}=\u{a0}")
}

/// Nothing if there are no items.
pub fn list(class: &str, items: &[String]) -> String {
    if items.is_empty() {
        return String::new();
    }
    let shown = items.iter().take(MOST_ITEMS).map(|item| escape(&shortened(item, 2000)));
    let rest =
        (items.len() > MOST_ITEMS).then(|| format!("And {} more.", items.len() - MOST_ITEMS));
    let items: String = shown.chain(rest).map(|item| format!("<li>{item}</li>")).collect();
    format!(r#"<ul class="{class}">{items}</ul>"#)
}

/// What a click on the heading opens. Both are markup.
pub fn fold(id: &str, heading: &str, content: &str) -> String {
    format!("<details id=\"{id}\"><summary>{heading}</summary>\n{content}</details>\n")
}

/// The whole part in full, and about four digits.
pub fn rounded(value: f64) -> String {
    to_digits(value, 4)
}

/// The whole part in full, and more only as far as `digits` reach.
pub fn to_digits(value: f64, digits: usize) -> String {
    match value.abs() {
        f64::INFINITY => "∞".to_owned(),
        size if size >= 1e7 || (size < 1e-4 && size > 0.0) => {
            format!("{value:.*e}", digits.min(3) - 1)
        }
        0.0 => "0".to_owned(),
        size => {
            let decimals = (digits as f64 - 1.0 - libm::log10(size).floor()) as usize;
            let near: f64 = format!("{value:.decimals$}").parse().unwrap_or(value);
            near.to_string()
        }
    }
}

pub fn exponent(value: f64) -> String {
    format!("{:.2}", (value * 100.0).round() / 100.0 + 0.0).replace('-', "−")
}

/// Only all of it is 100%, and only none of it 0%.
pub fn percent(share: f64) -> String {
    match 100.0 * share {
        percent if percent > 99.9 && percent < 100.0 => "over 99.9%".to_owned(),
        percent if percent < 1.0 => format!("{}%", to_digits(percent, 1)),
        percent => format!("{}%", to_digits(percent, 3)),
    }
}

/// "1 to 2", or "1" if both ends read alike.
pub fn between((low, high): (f64, f64), written: impl Fn(f64) -> String) -> String {
    let (low, high) = (written(low), written(high));
    if low == high { low } else { format!("{low} to {high}") }
}
