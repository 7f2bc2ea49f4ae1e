//! A parsed formula, and what it comes to. `None` stands for "depends on a missing axis".

use super::Scope;
use crate::sweep::Axis;
use crate::sweep::number::{clean, nearest_whole};
use std::cmp::Ordering;

#[derive(Clone, Debug)]
pub enum Quantity {
    Constant(f64),
    Axis(Axis),
    /// Any name, in a formula that is only shown.
    Symbol(String),
    /// `-`, or one of the functions that take one value.
    Unary(&'static str, Box<Quantity>),
    /// An arithmetic sign, `min` or `max`.
    Binary(&'static str, Box<[Quantity; 2]>),
}

#[derive(Clone, Debug)]
pub enum Test {
    /// Holds if the first quantity stands to the second in one of these ways.
    Compare(&'static [Ordering], [Quantity; 2]),
    Is(Axis, String),
    Has(Axis),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
}

pub fn unary(function: &str) -> Option<fn(f64) -> f64> {
    Some(match function {
        "-" => |x| -x,
        "sqrt" => libm::sqrt,
        "log" | "log2" => libm::log2,
        "log10" => libm::log10,
        "ln" => libm::log,
        "floor" => |x| clean(x).floor(),
        "ceil" => |x| clean(x).ceil(),
        "round" => nearest_whole,
        "abs" => f64::abs,
        _ => return None,
    })
}

fn binary(operator: &str) -> fn(f64, f64) -> f64 {
    match operator {
        "+" => |a, b| a + b,
        "-" => |a, b| a - b,
        "*" => |a, b| a * b,
        "/" => |a, b| a / b,
        "%" => |a, b| a - clean(b * clean(a / b).floor()),
        "^" => libm::pow,
        // Unlike the standard ones, these do not hide an undefined argument.
        "min" => |a, b| if a < b || a.is_nan() { a } else { b },
        "max" => |a, b| if a > b || a.is_nan() { a } else { b },
        _ => unreachable!("the parser passes only its own operators"),
    }
}

impl Quantity {
    pub fn value(&self, scope: Scope) -> Option<f64> {
        Some(match self {
            Self::Constant(number) => *number,
            Self::Axis(axis) => scope(*axis)?.number(),
            Self::Symbol(_) => return None,
            Self::Unary(function, inner) => unary(function)?(inner.value(scope)?),
            Self::Binary(sign, pair) => binary(sign)(pair[0].value(scope)?, pair[1].value(scope)?),
        })
    }
}

impl Test {
    pub fn holds(&self, scope: Scope) -> Option<bool> {
        match self {
            Self::Compare(orders, [left, right]) => {
                let order = clean(left.value(scope)?).partial_cmp(&clean(right.value(scope)?));
                Some(order.is_some_and(|order| orders.contains(&order)))
            }
            Self::Is(axis, name) => Some(scope(*axis)?.name() == name),
            Self::Has(axis) => Some(scope(*axis).is_some()),
            Self::Not(inner) => inner.holds(scope).map(|holds| !holds),
            Self::All(tests) => settled_by(false, tests, scope),
            Self::Any(tests) => settled_by(true, tests, scope),
        }
    }
}

fn settled_by(decisive: bool, tests: &[Test], scope: Scope) -> Option<bool> {
    let mut result = Some(!decisive);
    for test in tests {
        match test.holds(scope) {
            Some(holds) if holds == decisive => return Some(decisive),
            Some(_) => {}
            None => result = None,
        }
    }
    result
}
