//! Lines and markers as SVG.

use crate::report::figure::{Fill, Marker, Stroke, Style};

/// A place in a panel, in its own pixels.
pub type Spot = (f64, f64);

pub const GUIDE: &str = r#"stroke-width="1" stroke-dasharray="6 4""#;

pub fn path(spots: impl IntoIterator<Item = Spot>) -> String {
    let pairs: Vec<_> = spots.into_iter().map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
    format!("M{}", pairs.join(" "))
}

/// Nothing for fewer than two spots.
pub fn line(spots: &[Spot], colour: &str, attributes: &str) -> String {
    match spots {
        [] | [_] => String::new(),
        _ => format!(
            r#"<path d="{}" fill="none" stroke="{colour}" {attributes}/>"#,
            path(spots.iter().copied())
        ),
    }
}

pub fn stroke(style: &Style) -> &'static str {
    match style.stroke {
        Stroke::Solid => r#"stroke-width="1.7""#,
        Stroke::Dotted => r#"stroke-width="1.7" stroke-dasharray="1.7 2.3""#,
        Stroke::DashDot => r#"stroke-width="1.7" stroke-dasharray="10 2 2 2""#,
        Stroke::DashDotDot => r#"stroke-width="1.7" stroke-dasharray="10 2 2 2 2 2""#,
    }
}

/// Defines a style's marker under this id, once for the page.
pub fn define_marker(id: &str, style: &Style) -> String {
    let outline = match style.marker {
        Marker::Circle => "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
        Marker::Square => "M-3.1-3.1h6.2v6.2h-6.2",
        Marker::Triangle => "M0-4.2 4 3.2h-8",
        Marker::Diamond => "M0-4.4 4.4 0 0 4.4-4.4 0",
        Marker::Wedge => "M0 4.2 4-3.2h-8",
        Marker::Pentagon => "M0-4 3.8-1.2 2.4 3.3h-4.8L-3.8-1.2",
        Marker::Star => "M0-5 1.2-1.6h3.6L1.9.6 3 4 0 2-3 4-1.9.6-4.8-1.6h3.6",
        Marker::Cross => "M-1.4-4h2.8v2.6H4v2.8H1.4V4h-2.8V1.4H-4v-2.8h2.6",
    };
    let colour = &style.colour;
    let (direction, coloured) = match style.fill {
        Fill::Full => ("", 1.0),
        Fill::None => ("", 0.0),
        Fill::Left => ("", 0.5),
        Fill::Right => (r#"x1="1" x2="0""#, 0.5),
        Fill::Top => (r#"x2="0" y2="1""#, 0.5),
        Fill::Bottom => (r#"x2="0" y1="1""#, 0.5),
    };
    format!(
        r#"<linearGradient id="{id}-fill" {direction}><stop offset="{coloured}" stop-color="{colour}"/><stop offset="{coloured}" stop-color="white"/></linearGradient><path id="{id}" d="{outline}z" fill="url(#{id}-fill)" stroke="{colour}" stroke-width="1.1"/>"#
    )
}

/// `hint` appears under the pointer.
pub fn marker(id: &str, (x, y): Spot, hint: &str) -> String {
    format!(r##"<use href="#{id}" x="{x:.1}" y="{y:.1}"><title>{hint}</title></use>"##)
}
