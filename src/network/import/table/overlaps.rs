//! Which values a table's first columns have in common.

use super::rows::TextRow;
use super::shape::TextTable;
use crate::network::import::labels::Labels;
use crate::network::import::number::whole;

/// Enough rows for the two ends of the edges to meet, even among millions of nodes.
const MAX_ROWS: usize = 1 << 17;

/// How many distinct values occur in each subset of four columns, and in no other of them.
pub struct Overlaps([usize; 16]);

impl Overlaps {
    pub fn measure(table: &TextTable, columns: &[usize]) -> Self {
        let (mut labels, mut subsets) = (Labels::default(), Vec::<u8>::new());
        let (mut rows, mut row) = (table.rows.clone(), TextRow::default());
        let mut counted = 0;
        // An error only ends the count early; reading the records reports it.
        while counted < MAX_ROWS && rows.read(&mut row).unwrap_or(false) {
            if row.line < table.sample[0].line || row.is_comment() {
                continue;
            }
            counted += 1;
            let values = columns.iter().take(4).filter_map(|&column| row.fields.get(column));
            for (place, value) in values.enumerate() {
                let respelt = value.contains(['.', 'e', 'E']).then(|| whole(value)).flatten();
                let value =
                    respelt.map_or_else(|| value.clone(), |number| number.to_string().into());
                if let Ok(id) = labels.id(value, row.line) {
                    subsets.resize(labels.all().len(), 0);
                    subsets[id as usize] |= 1 << place;
                }
            }
        }
        let mut counts = [0; 16];
        for subset in subsets {
            counts[subset as usize] += 1;
        }
        Self(counts)
    }

    fn count(&self, wanted: impl Fn(usize) -> bool) -> usize {
        (1..16).filter(|&subset| wanted(subset)).map(|subset| self.0[subset]).sum()
    }

    /// How many values either column has.
    pub fn distinct(&self, a: usize, b: usize) -> usize {
        self.count(|subset| subset & (1 << a | 1 << b) != 0)
    }

    /// The share of two columns' values that both have.
    pub fn shared(&self, a: usize, b: usize) -> f64 {
        let both = self.count(|subset| subset >> a & subset >> b & 1 == 1);
        both as f64 / self.distinct(a, b).max(1) as f64
    }
}
