//! Small operations on lists of values.

use std::collections::BTreeSet;

/// In order. Inserting one at a time keeps only the few that differ in memory.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut set = BTreeSet::new();
    set.extend(items);
    set.into_iter().collect()
}

/// At most `limit` ≥ 1 of the items, evenly spaced and with both ends.
pub fn thinned<T>(items: Vec<T>, limit: usize) -> Vec<T> {
    let count = items.len();
    if count <= limit {
        return items;
    }
    let gaps = (limit - 1).max(1);
    let mut wanted = (0..limit).map(|i| (i * (count - 1) + gaps / 2) / gaps).peekable();
    (items.into_iter().enumerate())
        .filter_map(|(index, item)| wanted.next_if_eq(&index).map(|_| item))
        .collect()
}

/// The least and the greatest of the finite values.
pub fn range(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let ends = values.into_iter().filter(|v| v.is_finite()).map(|v| (v, v));
    ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
