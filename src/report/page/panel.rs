//! One panel as SVG. Text that may be long is left to HTML around it, which wraps.

use super::pen::{self, Spot};
use super::ruler::{Ruler, tick_labels};
use super::{escape, rounded};
use crate::report::figure::{Curve, Figure, Panel, Point, Scale};
use crate::report::label;

const WIDTH: f64 = 340.0;
const RIGHT: f64 = WIDTH - 16.0;
const TOP: f64 = 6.0;
const GRID: &str = "#e8e8e8";

/// A panel being drawn. Its markers' ids start with `id`.
struct Canvas<'a> {
    figure: &'a Figure,
    id: &'a str,
    svg: String,
    left: f64,
    bottom: f64,
}

pub fn svg(figure: &Figure, id: &str, index: usize) -> String {
    let panel = &figure.panels[index];
    let mut canvas = Canvas { figure, id, svg: String::new(), left: 62.0, bottom: 216.0 };
    let (x_title, y_title) = (label::axis_title(figure.x), label::column_title(&figure.y));
    let description =
        escape(&format!("{} against {} {}", y_title.text, x_title.text, panel.label.text));
    let below = if figure.x_scale == Scale::Category {
        canvas.dots(panel);
        y_title
    } else {
        canvas.curves(panel, &format!("{id}-clip-{index}"));
        let upright = format!(r#"transform="rotate(-90 12 {})""#, canvas.bottom / 2.0);
        canvas.text((12.0, canvas.bottom / 2.0), &upright, &escape(&y_title.text));
        x_title
    };
    let height = canvas.bottom + 40.0;
    canvas.text(((canvas.left + RIGHT) / 2.0, height - 5.0), "", &escape(&below.text));
    format!(
        r#"<svg viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{description}">{}</svg>"#,
        canvas.svg
    )
}

impl Canvas<'_> {
    fn text(&mut self, (x, y): Spot, attributes: &str, markup: &str) {
        self.svg += &format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{markup}</text>"#);
    }

    fn line(&mut self, spots: &[Spot], colour: &str, attributes: &str) {
        self.svg += &pen::line(spots, colour, attributes);
    }

    fn across(&self, ruler: &Ruler, value: f64) -> f64 {
        self.left + ruler.share(value) * (RIGHT - self.left)
    }

    fn bottom_ticks(&mut self, ruler: &Ruler, ticks: &[f64]) {
        for (&tick, label) in ticks.iter().zip(tick_labels(ticks)) {
            let x = self.across(ruler, tick);
            self.line(&[(x, TOP), (x, self.bottom + 4.0)], GRID, "");
            self.text((x, self.bottom + 18.0), "", &label);
        }
    }

    fn marker(&mut self, series: usize, spot: Spot, point: &Point) {
        let mut hint = rounded(point.y);
        if let Some((low, high)) = point.interval {
            hint += &format!(" ({} to {})", rounded(low), rounded(high));
        }
        hint += &format!(", cell {}", point.cell);
        self.svg += &pen::marker(&format!("{}-{series}", self.id), spot, &hint);
    }

    fn curves(&mut self, panel: &Panel, clip: &str) {
        let figure = self.figure;
        let (left, bottom) = (self.left, self.bottom);
        let (first, last) = panel.span;
        let endless = panel.points().any(|point| point.x.is_infinite());
        let step = libm::pow(last / first, 0.25).max(2.0);
        let end = if endless { last * step } else { last };
        let (xs, ys) = (Ruler::new(figure.x_scale, (first, end)), Ruler::for_y(figure));
        let place = |x: f64, y: f64| {
            (left + xs.share(x.min(end)) * (RIGHT - left), bottom - ys.share(y) * (bottom - TOP))
        };

        let ticks = ys.ticks(8);
        for (&tick, label) in ticks.iter().zip(tick_labels(&ticks)) {
            let (_, y) = place(first, tick);
            self.line(&[(left - 4.0, y), (RIGHT, y)], GRID, "");
            self.text((left - 6.0, y + 4.0), r#"class="end""#, &label);
        }
        match first < last {
            true => self.bottom_ticks(&xs, &Ruler::new(figure.x_scale, (first, last)).ticks(6)),
            false => self.bottom_ticks(&xs, &[first]),
        }
        self.line(&[(left, TOP), (left, bottom), (RIGHT, bottom)], "#555", "");
        if endless {
            let edge = self.across(&xs, last * step.sqrt());
            self.line(&[(edge, TOP), (edge, bottom)], "#999", r#"stroke-dasharray="1 3""#);
            self.text((edge, bottom + 4.0), "", "//");
            self.text((self.across(&xs, end), bottom + 18.0), r#"font-size="15""#, "∞");
        }
        self.svg += &format!(
            r#"<clipPath id="{clip}"><path d="M{left} {TOP}H{RIGHT}V{bottom}H{left}z"/></clipPath><g clip-path="url(#{clip})">"#
        );
        for curve in &panel.curves {
            self.curve(curve, place);
        }
        self.svg += "</g>";
    }

    fn curve(&mut self, curve: &Curve, place: impl Fn(f64, f64) -> Spot) {
        let style = &self.figure.legend[curve.series].1;
        let colour = &style.colour;
        let joined = curve.points.iter().filter(|point| curve.level || point.x.is_finite()).count();
        let trace = |y: fn(&Point) -> Option<f64>| -> Vec<Spot> {
            let spots = curve.points[..joined].iter().map(|point| Some(place(point.x, y(point)?)));
            spots.flatten().collect()
        };
        let (lower, upper) = (trace(|p| Some(p.interval?.0)), trace(|p| Some(p.interval?.1)));
        if lower.len() > 1 {
            let outline = pen::path(lower.into_iter().chain(upper.into_iter().rev()));
            self.svg += &format!(r#"<path d="{outline}" fill="{colour}" opacity=".18"/>"#);
        }
        let spots = trace(|point| Some(point.y));
        self.line(&trace(|point| point.guide), colour, pen::GUIDE);
        self.line(&spots, colour, pen::stroke(style));
        if curve.level {
            // Away from the ticks, since no value of x was measured.
            for share in [0.13, 0.4, 0.67, 0.94] {
                let x = spots[0].0 + share * (spots[1].0 - spots[0].0);
                self.marker(curve.series, (x, spots[0].1), &curve.points[0]);
            }
            return;
        }
        for (index, point) in curve.points.iter().enumerate() {
            let (spot, alone) = (place(point.x, point.y), index >= joined || joined == 1);
            if let Some((low, high)) = point.interval.filter(|_| alone) {
                self.line(&[place(point.x, low), place(point.x, high)], colour, "");
            }
            if let Some(&previous) = spots.last().filter(|_| index >= joined) {
                self.line(&[previous, spot], colour, r#"stroke-width=".7" opacity=".5""#);
            }
            if alone || index % joined.div_ceil(20) == 0 {
                self.marker(curve.series, spot, point);
            }
        }
    }

    /// A band for each category, with its name above its dots.
    fn dots(&mut self, panel: &Panel) {
        let figure = self.figure;
        let rows: Vec<Vec<_>> = (0..figure.categories.len())
            .map(|category| {
                let dots = panel
                    .curves
                    .iter()
                    .flat_map(|c| c.points.iter().map(|point| (c.series, point)));
                dots.filter(|(_, point)| point.x == category as f64).collect()
            })
            .collect();
        let height = |dots: &Vec<_>| 24.0 + 9.0 * dots.len() as f64;
        let filled = || rows.iter().zip(&figure.categories).filter(|(dots, _)| !dots.is_empty());
        self.left = 16.0;
        self.bottom = TOP + filled().map(|(dots, _)| height(dots)).sum::<f64>();
        let ruler = Ruler::for_y(figure);
        self.bottom_ticks(&ruler, &ruler.ticks(6));
        let mut top = TOP;
        for (dots, name) in filled() {
            let name = escape(&label::shortened(&name.text, 48));
            self.text((self.left, top + 14.0), r#"class="start""#, &name);
            for (index, &(series, point)) in dots.iter().enumerate() {
                let y = top + 24.0 + 9.0 * index as f64;
                let (low, high) = point.interval.unwrap_or((point.y, point.y));
                let [low, middle, high] = [low, point.y, high]
                    .map(|v| (self.across(&ruler, v).clamp(self.left, RIGHT), y));
                self.line(&[low, high], &figure.legend[series].1.colour, "");
                self.marker(series, middle, point);
            }
            top += height(dots);
            self.line(
                &[(self.left, top), (RIGHT, top)],
                if top < self.bottom { "#ccc" } else { "#555" },
                "",
            );
        }
    }
}
