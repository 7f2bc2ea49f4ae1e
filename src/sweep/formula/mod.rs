//! Formulas and conditions over the axes, with the same result on every platform.

mod parse;
#[cfg(test)]
mod tests;
mod token;
mod tree;

pub use tree::Quantity;

use super::domain::Setting;
use super::mistake::{Checked, Span};
use super::{Axis, Catalogue};
use parse::Parser;
use tree::Test;

/// Gives an axis's value, or `None` where the axis means nothing.
pub type Scope<'s, 'a> = &'s dyn Fn(Axis) -> Option<Setting<'a>>;

#[derive(Clone, Debug)]
pub struct Parsed<T> {
    pub text: String,
    pub span: Span,
    /// The axes that it mentions.
    pub axes: Vec<Axis>,
    tree: T,
}

/// Computes a number.
pub type Formula = Parsed<Quantity>;
/// Keeps or drops a cell.
pub type Condition = Parsed<Test>;

/// The tree of a formula that is to be typeset, with every name as a symbol.
pub fn tree_of(text: &str) -> Option<Quantity> {
    let parsed = Parser::new(text, &(0..0), None).ok()?.whole(Parser::quantity);
    parsed.ok().map(|formula| formula.tree)
}

impl Formula {
    pub fn parse(text: &str, span: &Span, catalogue: &Catalogue) -> Checked<Self> {
        Parser::new(text, span, Some(catalogue))?.whole(Parser::quantity)
    }

    pub fn constant(number: f64, span: &Span) -> Self {
        Self {
            text: Setting::Number(number).to_string(),
            span: span.clone(),
            axes: Vec::new(),
            tree: Quantity::Constant(number),
        }
    }

    /// NaN if the result is undefined, or if an axis is missing.
    pub fn value(&self, scope: Scope) -> f64 {
        self.tree.value(scope).unwrap_or(f64::NAN)
    }

    /// The value, if no axis has a part in it.
    pub fn fixed(&self) -> Option<f64> {
        self.axes.is_empty().then(|| self.value(&|_| None))
    }

    /// Whether it is a number with no arithmetic, which no axis would round.
    pub fn is_literal(&self) -> bool {
        matches!(self.tree, Quantity::Constant(_))
    }
}

impl Condition {
    pub fn parse(text: &str, span: &Span, catalogue: &Catalogue) -> Checked<Self> {
        Parser::new(text, span, Some(catalogue))?.whole(Parser::test)
    }

    /// A cell is dropped only if the condition is false whatever its missing axes might be.
    pub fn keeps(&self, scope: Scope) -> bool {
        self.tree.holds(scope) != Some(false)
    }
}
