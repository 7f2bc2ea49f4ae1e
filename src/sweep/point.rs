//! One combination of a block's values. An axis is worked out when it is first asked for, which
//! puts formulas and defaults in their order of dependency.

use super::domain::Value;
use super::fault::{Checked, Fault, Span, quoted};
use super::file::{Block, Item, Series};
use super::imports::{Import, Imports};
use super::walk::Odometer;
use super::{Axis, Values};
use crate::network::MAX_NODES;
use std::rc::Rc;

/// A value for some of the axes.
#[derive(Clone, Copy, Default)]
pub struct Slots<'a>([Option<Value<'a>>; Axis::ALL.len()]);

impl<'a> Slots<'a> {
    pub fn get(&self, axis: Axis) -> Option<Value<'a>> {
        self.0[axis as usize]
    }

    pub fn set(&mut self, axis: Axis, value: Value<'a>) {
        self.0[axis as usize] = Some(value);
    }

    pub fn number(&self, axis: Axis) -> Option<f64> {
        self.get(axis).map(Value::number)
    }

    /// Zero where the axis is absent.
    pub fn count(&self, axis: Axis) -> usize {
        self.number(axis).unwrap_or(0.0) as usize
    }

    /// Empty where the axis is absent.
    pub fn name(&self, axis: Axis) -> &'a str {
        self.get(axis).map_or("", Value::name)
    }

    pub fn values(&self) -> Values {
        let shown = |axis| Some((axis, self.get(axis)?.to_string()));
        Axis::ALL.into_iter().filter_map(shown).collect()
    }
}

/// What working out a point has found, beside the values of its own axes.
#[derive(Default)]
pub struct Findings<'a> {
    /// Every axis that was asked for, whether it applies or only feeds a formula.
    pub known: Slots<'a>,
    pub formulas: Vec<(Axis, &'a str)>,
    pub import: Option<Rc<Import>>,
    /// `n_bound` before it was rounded up.
    pub asked_bound: Option<f64>,
    /// Why the point cannot be a cell.
    pub flaw: Option<String>,
    /// A limit that it passes, which is an error unless `where` drops the point.
    pub excess: Option<Fault>,
}

pub struct Point<'a, 'w, 'i> {
    pub block: &'a Block,
    odometer: &'w mut Odometer,
    imports: &'w mut Imports<'i>,
    /// The axes being worked out, each waiting for the next.
    waiting: Vec<Axis>,
    file_span: &'a Span,
    pub found: Findings<'a>,
}

impl<'a, 'w, 'i> Point<'a, 'w, 'i> {
    pub fn new(block: &'a Block, odometer: &'w mut Odometer, imports: &'w mut Imports<'i>) -> Self {
        Self {
            block,
            odometer,
            imports,
            waiting: Vec::new(),
            file_span: &block.span,
            found: Findings::default(),
        }
    }

    /// The value of every axis that applies.
    pub fn resolve(&mut self) -> Checked<Slots<'a>> {
        let mut own = Slots::default();
        for axis in Axis::ALL {
            if self.applies(axis)? {
                own.set(axis, self.value(axis)?);
            }
        }
        Ok(own)
    }

    pub fn name(&mut self, axis: Axis) -> Checked<&'a str> {
        self.value(axis).map(Value::name)
    }

    pub fn number(&mut self, axis: Axis) -> Checked<f64> {
        self.value(axis).map(Value::number)
    }

    pub fn value(&mut self, axis: Axis) -> Checked<Value<'a>> {
        if let Some(value) = self.found.known.get(axis) {
            return Ok(value);
        }
        if let Some(start) = self.waiting.iter().position(|&other| other == axis) {
            return Err(self.cycle(start));
        }
        self.waiting.push(axis);
        let mut value = match self.block.axes.get(&axis) {
            _ if axis == Axis::N && self.applies(Axis::File)? => self.nodes_of_file()?,
            Some(written) => self.choose(axis, &written.series)?,
            None => self.default(axis)?,
        };
        if axis == Axis::NBound && axis.admits(value.number()) {
            self.found.asked_bound = Some(value.number());
            value = Value::Number((value.number() as u64).next_power_of_two() as f64);
        }
        self.waiting.pop();
        self.found.known.set(axis, value);
        Ok(value)
    }

    fn choose(&mut self, axis: Axis, series: &'a Series) -> Checked<Value<'a>> {
        let (number, source, span) = match series {
            Series::Listed(list) => {
                match list.at(self.odometer.index(self.block.leader(axis), list.len)) {
                    (Item::Value(value), span) => {
                        if axis == Axis::File {
                            self.file_span = span;
                        }
                        return Ok(value);
                    }
                    (Item::Formula(formula), span) => {
                        self.prepare(axis, formula.axes.iter().copied())?;
                        self.found.formulas.push((axis, &formula.text));
                        (
                            formula.value(&|axis| self.found.known.get(axis)),
                            Some(&formula.text),
                            span,
                        )
                    }
                }
            }
            Series::Following(range) => {
                self.prepare(axis, range.axes())?;
                let values = match range.progression(&|axis| self.found.known.get(axis)) {
                    Err(_) if self.found.flaw.is_some() => return Ok(Value::Number(f64::NAN)),
                    values => values?,
                };
                if values.len == 0 {
                    self.flag(format!("the range of `{}` is empty here", axis.name()));
                }
                (values.at(self.odometer.index(axis, values.len.max(1))), None, &range.span)
            }
        };
        let value = Value::Number(axis.rounded(number));
        if !axis.admits(value.number()) {
            let source = source.map_or("its range".to_owned(), |text| quoted(text));
            let shown = if number.is_nan() { "no number".to_owned() } else { value.to_string() };
            let cause = format!("{source} gives {shown} for `{}`", axis.name());
            if axis == Axis::N && value.number() > MAX_NODES as f64 {
                self.found.excess = Some(Fault::new(span, &cause, axis.expectation()));
            }
            self.flag(format!("{cause}, but {}", axis.expectation()));
        }
        Ok(value)
    }

    /// Works out the axes that the formula for `axis` mentions.
    fn prepare(&mut self, axis: Axis, mentioned: impl Iterator<Item = Axis>) -> Checked<()> {
        for other in mentioned {
            if self.block.sets(other) || other == Axis::NBound || self.applies(other)? {
                self.value(other)?;
            } else {
                let (name, missing) = (axis.name(), other.name());
                self.flag(format!(
                    "`{name}` follows `{missing}`, which this cell lacks and its block does not set"
                ));
            }
        }
        Ok(())
    }

    fn flag(&mut self, flaw: String) {
        self.found.flaw.get_or_insert(flaw);
    }

    fn nodes_of_file(&mut self) -> Checked<Value<'a>> {
        let file = self.name(Axis::File)?;
        let largest = self.name(Axis::Component)? == "largest";
        let window =
            if self.applies(Axis::Window)? { Some(self.number(Axis::Window)?) } else { None };
        if self.found.flaw.is_some() {
            return Ok(Value::Number(f64::NAN));
        }
        let import = self.imports.get(self.block, file, largest, window, self.file_span)?;
        let nodes = import.network.nodes();
        self.found.import = Some(import);
        Ok(Value::Number(nodes as f64))
    }

    fn cycle(&self, start: usize) -> Fault {
        let circle = &self.waiting[start..];
        let names: Vec<_> = circle.iter().chain(&circle[..1]).map(|axis| axis.name()).collect();
        let written = circle.iter().find(|&&axis| self.block.sets(axis));
        Fault::new(
            self.block.span_of(*written.unwrap_or(&circle[0])),
            format!("these axes follow each other in a cycle: {}", names.join(" → ")),
            "give one of them plain numbers",
        )
    }
}
