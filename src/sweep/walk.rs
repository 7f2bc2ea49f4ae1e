//! Visits a block's combinations, turning only the axes that each one asks for.

use super::fault::Checked;
use super::file::Block;
use super::imports::Imports;
use super::number::grouped;
use super::point::Point;
use super::{Axis, limits};

struct Wheel {
    axis: Axis,
    index: u64,
    len: u64,
}

/// A wheel is added when a point first asks for its axis, and the latest turns fastest.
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

    fn position(&self, axis: Axis) -> Option<u64> {
        self.0.iter().find(|wheel| wheel.axis == axis).map(|wheel| wheel.index)
    }

    /// Moves to the next combination, if there is one.
    pub fn advance(&mut self) -> bool {
        while self.0.pop_if(|wheel| wheel.index + 1 == wheel.len).is_some() {}
        self.0.last_mut().map(|wheel| wheel.index += 1).is_some()
    }
}

/// Refuses a sweep with too many combinations, before any cell is made.
pub fn check_size(blocks: &[Block], imports: &mut Imports) -> Checked<()> {
    let mut total = 0u128;
    for block in blocks {
        let lists = || block.axes.iter().map(|(&axis, written)| (axis, written.series.list()));
        let mut odometer = Odometer::default();
        // Only a range that follows other axes has to be walked; the rest is a product.
        loop {
            let mut point = Point::new(block, &mut odometer, imports);
            for (axis, _) in lists().filter(|(_, list)| list.is_none()) {
                point.value(axis)?;
            }
            let unturned = lists().filter(|&(axis, _)| {
                block.leader(axis) == axis && odometer.position(axis).is_none()
            });
            let lengths = unturned.filter_map(|(_, list)| Some(u128::from(list?.len)));
            total = total.saturating_add(lengths.fold(1, u128::saturating_mul));
            if total > limits::CELLS.into() {
                let subject = format!("the grid has at least {} combinations", grouped(total));
                return Err(limits::too_many_cells(&block.span, &subject));
            }
            if !odometer.advance() {
                break;
            }
        }
    }
    Ok(())
}
