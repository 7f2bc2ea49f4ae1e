//! How series look. Colour and marker say the algorithm; fill, stroke and shade say the rest.

use crate::report::label::shortened;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Pentagon,
    Star,
    Cross,
}

/// The part of a marker that is coloured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    Full,
    None,
    Left,
    Bottom,
    Right,
    Top,
}

/// Plain dashes are kept for the bounds' guides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Solid,
    Dotted,
    DashDot,
    DashDotDot,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Style {
    /// `#rrggbb`.
    pub colour: String,
    pub marker: Marker,
    pub fill: Fill,
    pub stroke: Stroke,
}

/// The colours are from Okabe and Ito's palette for the colour-blind.
const ALGORITHMS: [(&str, &str, u32, Marker); 6] = [
    ("shared-bit", "SharedBit", 0x0072b2, Marker::Circle),
    ("blind-match", "BlindMatch", 0xd55e00, Marker::Square),
    ("sim-shared-bit", "SimSharedBit", 0x009e73, Marker::Triangle),
    ("crowded-bin", "CrowdedBin", 0xcc79a7, Marker::Diamond),
    ("ppush", "PPUSH", 0xe69f00, Marker::Wedge),
    ("bit-convergence", "BitConvergence", 0x56b4e9, Marker::Pentagon),
];
const CUSTOM_COLOURS: [u32; 5] = [0x222222, 0x882255, 0x999933, 0x332288, 0x888888];

/// The name that the paper uses.
pub fn algorithm_name(name: &str) -> String {
    let known = ALGORITHMS.iter().find(|known| known.0 == name);
    known.map_or_else(|| shortened(name, 48), |known| known.1.to_owned())
}

impl Style {
    /// The style of the `variant`th of an algorithm's `variants` series in a figure. `roster` lists
    /// the sweep's algorithms, and settles the look of those from outside the crate.
    pub fn new(algorithm: &str, roster: &[String], variant: usize, variants: usize) -> Self {
        let find = |name: &str| ALGORITHMS.iter().find(|known| known.0 == name);
        let (colour, marker) = find(algorithm).map_or_else(
            || {
                let earlier = roster.iter().take_while(|name| *name != algorithm);
                let index = earlier.filter(|name| find(name).is_none()).count();
                let marker = [Marker::Star, Marker::Cross][index % 2];
                (CUSTOM_COLOURS[index % CUSTOM_COLOURS.len()], marker)
            },
            |known| (known.2, known.3),
        );
        // From a lighter shade to a darker one; with only two, the fills are difference enough.
        let darkness = match variants {
            ..=2 => 0.0,
            _ => 0.85 * variant as f64 / (variants - 1) as f64 - 0.25,
        };
        let [_, red, green, blue] = colour.to_be_bytes().map(|channel| {
            let (channel, end) = (f64::from(channel), if darkness < 0.0 { 255.0 } else { 0.0 });
            (channel + (end - channel) * darkness.abs()).round() as u8
        });
        let fills = [Fill::Full, Fill::None, Fill::Left, Fill::Bottom, Fill::Right, Fill::Top];
        let strokes = [Stroke::Solid, Stroke::Dotted, Stroke::DashDot, Stroke::DashDotDot];
        Self {
            colour: format!("#{red:02x}{green:02x}{blue:02x}"),
            marker,
            fill: fills[variant % fills.len()],
            stroke: strokes[variant % strokes.len()],
        }
    }
}
