//! Visits a block's combinations, turning only the axes that each one asks for.

use super::Axis;

struct Wheel {
    axis: Axis,
    index: u64,
    len: u64,
}

/// A wheel is added when a combination first asks for its axis, and the latest turns fastest.
/// So an axis that means nothing to a cell never multiplies it.
#[derive(Default)]
pub struct Odometer(Vec<Wheel>);

impl Odometer {
    pub fn index(&mut self, axis: Axis, len: u64) -> u64 {
        self.position(axis).unwrap_or_else(|| {
            self.0.push(Wheel { axis, index: 0, len });
            0
        })
    }

    pub fn position(&self, axis: Axis) -> Option<u64> {
        self.0.iter().find(|wheel| wheel.axis == axis).map(|wheel| wheel.index)
    }

    /// Moves to the next combination, if there is one.
    pub fn advance(&mut self) -> bool {
        while self.0.pop_if(|wheel| wheel.index + 1 == wheel.len).is_some() {}
        self.0.last_mut().map(|wheel| wheel.index += 1).is_some()
    }
}
