//! Notices what a block sets in vain.

use super::domain::Value;
use super::fault::{Span, quoted};
use super::file::Block;
use super::point::Slots;
use super::{Axis, meaning};
use std::collections::BTreeSet;

/// What one block's points have made use of.
#[derive(Default)]
pub struct Usage<'a> {
    used: [bool; Axis::ALL.len()],
    /// Each file with its number of nodes.
    sizes: BTreeSet<(&'a str, usize)>,
    kept_any: bool,
}

impl<'a> Usage<'a> {
    pub fn record(&mut self, known: &Slots<'a>, kept: bool) {
        for axis in Axis::ALL {
            self.used[axis as usize] |= known.get(axis).is_some();
        }
        if kept && known.get(Axis::File).is_some() && known.count(Axis::N) > 0 {
            self.sizes.insert((known.name(Axis::File), known.count(Axis::N)));
        }
        self.kept_any |= kept;
    }

    pub fn warnings(&self, block: &Block) -> Vec<(Span, String)> {
        let mut warnings = Vec::new();
        let mut warn = |span: &Span, message| warnings.push((span.clone(), message));
        let idle = |axis: &&Axis| !self.used[**axis as usize];
        let unused = |axis: Axis| {
            let (name, reach) = (axis.name(), meaning::reach(axis));
            format!("`{name}` means nothing to any cell of this block: it applies to {reach}")
        };
        for &axis in block.axes.keys().filter(idle) {
            warn(block.span_of(axis), unused(axis));
        }
        if let Some(filter) = &block.filter {
            for &axis in filter.axes.iter().filter(idle).filter(|&&axis| !block.sets(axis)) {
                warn(&filter.span, format!("in `where`, {}", unused(axis)));
            }
            if !self.kept_any {
                warn(&filter.span, "`where` drops every cell of this block".into());
            }
        }
        if let Some(span) = block.import_span.as_ref().filter(|_| idle(&&Axis::File)) {
            warn(span, "`format` and `columns` mean nothing to a block that reads no file".into());
        }
        if let Some(n) = block.axes.get(&Axis::N) {
            for &(file, nodes) in &self.sizes {
                if !n.series.list().is_some_and(|list| list.is_only(Value::Number(nodes as f64))) {
                    let file = quoted(file);
                    warn(
                        &n.span,
                        format!(
                            "`n` does not apply to {file}, whose cells have its own {nodes} nodes"
                        ),
                    );
                }
            }
        }
        warnings.sort_by_key(|(span, _)| span.start);
        warnings
    }
}
