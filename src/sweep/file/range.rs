//! `{ from, to, step }` and `{ from, to, times }`, whose values are computed one at a time.

use super::table::Field;
use crate::sweep::domain::Setting;
use crate::sweep::formula::{Formula, Scope};
use crate::sweep::mistake::{Checked, Mistake, Span};
use crate::sweep::number::clean;
use crate::sweep::{Axis, limits};

const EXAMPLE: &str =
    "write { from = 64, to = 1024, times = 2 } or { from = 0.1, to = 0.5, step = 0.1 }";

/// A range as written. Its three numbers may follow other axes.
pub struct Range {
    pub span: Span,
    /// `from`, `to`, and `step` or `times`.
    numbers: [Formula; 3],
    multiplies: bool,
}

/// A range with its numbers known.
#[derive(Clone, Copy)]
pub struct Progression {
    from: f64,
    stride: f64,
    multiplies: bool,
    pub len: u64,
}

impl Range {
    pub fn parse(axis: Axis, field: &Field) -> Checked<Self> {
        let span = field.span();
        let table = field.table(&["from", "to", "step", "times"], EXAMPLE)?;
        let end = |key| table.require(key, EXAMPLE)?.formula(EXAMPLE);
        let (from, to) = (end("from")?, end("to")?);
        let stride = match (table.get("step"), table.get("times")) {
            (Some(stride), None) | (None, Some(stride)) => stride.formula(EXAMPLE)?,
            (None, None) if axis.domain().is_whole() => Formula::constant(1.0, &span),
            _ => {
                return Err(Mistake::new(&span, "a range needs either `step` or `times`", EXAMPLE));
            }
        };
        Ok(Self { span, numbers: [from, to, stride], multiplies: table.get("times").is_some() })
    }

    /// The axes that it follows.
    pub fn axes(&self) -> impl Iterator<Item = Axis> {
        self.numbers.iter().flat_map(|formula| formula.axes.iter().copied())
    }

    /// The progression is empty if `to` lies behind `from`.
    pub fn progression(&self, scope: Scope) -> Checked<Progression> {
        let [from, to, stride] = self.numbers.each_ref().map(|formula| clean(formula.value(scope)));
        let mistake = |cause| Err(Mistake::new(&self.span, cause, EXAMPLE));
        let strides = if ![from, to, stride].iter().all(|number| number.is_finite()) {
            return mistake("a range needs finite numbers; to add inf, list it after the range");
        } else if !self.multiplies {
            if stride == 0.0 {
                return mistake("`step` is zero, so the range never ends");
            }
            (to - from) / stride
        } else if stride <= 0.0 || stride == 1.0 {
            return mistake("`times` must be above 0 and not 1, or the range never ends");
        } else if from <= 0.0 || to < 0.0 {
            return mistake("a range with `times` must stay above 0");
        } else {
            libm::log2(to / from) / libm::log2(stride)
        };
        // The slack keeps an end that rounding alone would lose.
        let len = ((strides + 1e-9).floor() + 1.0).max(0.0);
        if len > limits::CELLS as f64 {
            let subject = format!("this range has {} values", Setting::Number(len));
            return Err(limits::too_many_cells(&self.span, &subject));
        }
        Ok(Progression { from, stride, multiplies: self.multiplies, len: len as u64 })
    }
}

impl Progression {
    pub fn at(&self, index: u64) -> f64 {
        if self.multiplies {
            return self.from * libm::pow(self.stride, index as f64);
        }
        // Counting in units of the last decimal place is exact, even on the way down towards zero.
        let mut scale = 1.0;
        for _ in 0..=12 {
            let [from, stride] = [self.from, self.stride].map(|number| (number * scale).round());
            if from / scale == self.from && stride / scale == self.stride {
                return (from + index as f64 * stride) / scale;
            }
            scale *= 10.0;
        }
        self.from + index as f64 * self.stride
    }
}
