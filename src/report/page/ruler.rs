//! Where values fall along an axis of a panel, and which of them get a tick.

use crate::report::figure::{Figure, Scale};
use crate::report::range;
use libm::{exp, log, log2, log10, pow};

#[derive(Clone, Copy, Debug)]
pub struct Ruler {
    scale: Scale,
    low: f64,
    high: f64,
}

impl Ruler {
    /// Spans the values, with a margin.
    pub fn new(scale: Scale, (low, high): (f64, f64)) -> Self {
        let (low, high) = match scale {
            Scale::Category => (low - 0.5, high + 0.5),
            Scale::Linear => {
                let margin =
                    if high > low { 0.06 * (high - low) } else { (low.abs() / 2.0).max(0.5) };
                (low - margin, high + margin)
            }
            Scale::Log2 | Scale::Log10 => {
                let margin = if high > low { pow(high / low, 0.06) } else { exp(0.8) };
                (low / margin, high * margin)
            }
        };
        Self { scale, low, high }
    }

    /// Fits a figure's measurements. Bands and guides widen that a little, then are cut off.
    pub fn for_y(figure: &Figure) -> Self {
        let (low, high) = range(figure.points().map(|point| point.y)).unwrap_or((1.0, 1.0));
        let linear = figure.y_scale == Scale::Linear;
        let reach = if linear { 2.0 } else { pow(high / low, 0.25).max(2.0) };
        let extras = figure.points().flat_map(|point| {
            let (below, above) = point.interval.unzip();
            [below, above, point.guide].into_iter().flatten()
        });
        let extras = extras.map(|value| value.max(low / reach).min(high * reach));
        let (low, high) = range(extras.chain([low, high])).unwrap_or((low, high));
        if linear && high == 0.0 {
            return Self::new(Scale::Linear, (0.0, 1.0));
        }
        let widening = if !linear && high < 1.2 * low { 1.1 } else { 1.0 };
        Self::new(figure.y_scale, (low / widening, high * widening))
    }

    /// From 0 to 1 within the span.
    pub fn share(&self, value: f64) -> f64 {
        match self.scale {
            Scale::Linear | Scale::Category => (value - self.low) / (self.high - self.low),
            _ if value <= 0.0 => -1.0,
            _ => log(value / self.low) / log(self.high / self.low),
        }
    }

    /// At most `room` round values: powers if the span holds enough, else finer.
    pub fn ticks(&self, room: usize) -> Vec<f64> {
        let within = |value: &f64| (self.low..=self.high).contains(value);
        let ladder = |base: f64, steps: &[f64]| {
            let power = |value| (log(value) / log(base)).floor() as i32;
            let powers = (power(self.low)..=power(self.high)).map(|power| pow(base, power.into()));
            let rungs = powers.flat_map(|unit| steps.iter().map(move |step| step * unit));
            rungs.filter(within).collect::<Vec<_>>()
        };
        let ladders = match self.scale {
            Scale::Log2 => vec![ladder(2.0, &[1.0])],
            Scale::Log10 => vec![ladder(10.0, &[1.0]), ladder(10.0, &[1.0, 2.0, 5.0])],
            _ => Vec::new(),
        };
        let enough = if self.scale == Scale::Log2 { 2 } else { 3 };
        if let Some(rungs) = ladders.into_iter().find(|rungs| rungs.len() >= enough) {
            let stride = rungs.len().div_ceil(room);
            return rungs.into_iter().step_by(stride).collect();
        }
        let span = self.high - self.low;
        let whole = self.scale == Scale::Log2 && span > 1.0;
        let least = (span / room as f64).max(if whole { 1.0 } else { 0.0 });
        let unit = pow(10.0, log10(least).floor());
        let step = [1.0, 2.0, 5.0].map(|m| m * unit).into_iter().find(|&step| step >= least);
        let step = step.unwrap_or(10.0 * unit);
        let first = (self.low / step).ceil();
        (0..=room).map(|i| (first + i as f64) * step).filter(within).collect()
    }
}

/// Labels of one form for all of an axis's ticks.
pub fn tick_labels(ticks: &[f64]) -> Vec<String> {
    let sizes = ticks.iter().filter(|&&tick| tick != 0.0).map(|tick| tick.abs());
    let (least, most) = range(sizes).unwrap_or((1.0, 1.0));
    let binary = most > 9999.0 && ticks.iter().all(|&tick| log2(tick).fract() == 0.0);
    let raised = |power: &str| {
        format!(r#"<tspan dy="-5" font-size="9">{}</tspan>"#, power.replace('-', "−"))
    };
    let label = |&tick: &f64| {
        let scientific = format!("{tick:.7e}");
        let (mantissa, power) = scientific.split_once('e').unwrap_or_default();
        match mantissa.trim_end_matches('0').trim_end_matches('.') {
            _ if binary => format!("2{}", raised(&log2(tick).to_string())),
            _ if tick == 0.0 || (least >= 0.000_999 && most < 99_999.0) => {
                (scientific.parse().unwrap_or(tick) + 0.0).to_string()
            }
            "1" => format!("10{}", raised(power)),
            mantissa => format!("{mantissa}×10{}", raised(power)),
        }
    };
    ticks.iter().map(label).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_in_wide_and_narrow_ranges() {
        for (scale, span, expected) in [
            (Scale::Log2, (16.0, 256.0), "16 32 64 128 256"),
            (Scale::Log2, (64.0, 128.0), "64 128"),
            (Scale::Log2, (10.0, 13.0), "10 11 12 13"),
            (Scale::Log10, (0.05, 0.2), "0.05 0.1 0.2"),
            (Scale::Log10, (3.0, 4000.0), "10 100 1000"),
            (Scale::Linear, (0.0, 0.3), "0 0.1 0.2 0.3"),
        ] {
            let ticks = Ruler::new(scale, span).ticks(6);
            assert_eq!(tick_labels(&ticks).join(" "), expected);
        }
    }
}
