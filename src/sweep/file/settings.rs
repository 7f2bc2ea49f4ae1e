//! The `trials` and `measure` settings.

use super::table::Field;
use crate::model::Measures;
use crate::sweep::mistake::{Checked, Mistake};
use crate::sweep::{limits, names};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trials {
    Fixed(u64),
    Adaptive { min: u64, max: u64, precision: f64 },
}

pub const DEFAULT_TRIALS: Trials = Trials::Fixed(100);
const DEFAULT_MIN: u64 = 30;
const DEFAULT_MAX: u64 = 10_000;

pub fn trials(field: &Field) -> Checked<Trials> {
    if !field.is_table() {
        return field.whole(1, limits::TRIALS_OF_A_CELL).map(Trials::Fixed);
    }
    let example = "write trials = { min = 30, max = 10000, precision = 0.02 }";
    let table = field.table(&["min", "max", "precision"], example)?;
    // A deviation, and so an interval, needs two trials.
    let count = |field: &Field| field.whole(2, limits::TRIALS_OF_A_CELL);
    let (min, max) = (table.read("min", count)?, table.read("max", count)?);
    let min = min.unwrap_or(DEFAULT_MIN.min(max.unwrap_or(DEFAULT_MAX)));
    let max = max.unwrap_or(DEFAULT_MAX.max(min));
    if min > max {
        let cause = format!("`min` = {min} is above `max` = {max}");
        return Err(Mistake::new(&field.span(), cause, example));
    }
    let share = table.require("precision", example)?;
    let precision = share.constant()?;
    if !(0.0 < precision && precision < 1.0) {
        let remedy = "`precision` is a share of the mean, above 0 and below 1: write 2% as 0.02";
        return Err(share.out_of_range(precision, remedy));
    }
    Ok(Trials::Adaptive { min, max, precision })
}

pub fn measures(field: &Field) -> Checked<Measures> {
    const NAMES: &[&str] = Measures::NAMES;
    let remedy = format!("the measures are {}: write measure = {NAMES:?}", names::listed(NAMES));
    let mut asked = Vec::new();
    for item in field.items() {
        let name = names::pick(item.text(&remedy)?, NAMES, "measure", &item.span());
        asked.push(name.map_err(|unknown| Mistake { remedy: remedy.clone(), ..unknown })?);
    }
    Ok(Measures::named(&asked))
}
