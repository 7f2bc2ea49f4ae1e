//! Numbers that a protocol takes, and that a sweep can vary.

use std::ops::RangeInclusive;

/// A number that a protocol of your own takes. A sweep sets it, tables it, fits it and draws it like
/// any other axis.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub(crate) name: String,
    pub(crate) default: f64,
    pub(crate) least: f64,
    pub(crate) most: f64,
    pub(crate) is_whole: bool,
}

impl Parameter {
    /// A whole number, of at most 10¹⁵. `name` is its key in a sweep file: up to 32 lower-case ASCII
    /// letters, digits and `_`, starting with a letter.
    pub fn whole(name: &str, default: u64, range: RangeInclusive<u64>) -> Self {
        let (least, most) = range.into_inner();
        Self { is_whole: true, ..Self::real(name, default as f64, least as f64..=most as f64) }
    }

    /// Any finite number in `range`. `name` is as for [`whole`](Self::whole).
    pub fn real(name: &str, default: f64, range: RangeInclusive<f64>) -> Self {
        let (least, most) = range.into_inner();
        Self { name: name.to_owned(), default, least, most, is_whole: false }
    }
}

/// The values that a protocol's [`Parameter`]s have in one cell.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parameters(pub(crate) Vec<(String, f64)>);

impl Parameters {
    /// The value of the parameter `name`.
    ///
    /// # Panics
    ///
    /// If the protocol has no such parameter, which ends the sweep with an error.
    pub fn real(&self, name: &str) -> f64 {
        match self.0.iter().find(|(known, _)| known == name) {
            Some(&(_, value)) => value,
            None => {
                panic!("the protocol asks for the parameter `{name}`, which it does not declare")
            }
        }
    }

    /// The value of a parameter that was declared with [`Parameter::whole`].
    ///
    /// # Panics
    ///
    /// As [`real`](Self::real).
    pub fn whole(&self, name: &str) -> u64 {
        self.real(name) as u64
    }
}
