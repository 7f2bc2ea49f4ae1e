//! A contact trace, cut into windows.

use super::{Graph, SequenceFacts, Snapshots};

#[derive(Clone, Debug)]
pub struct Trace {}

impl Trace {
    pub fn nodes(&self) -> usize {
        todo!()
    }
    /// How many graphs one pass has.
    pub fn windows(&self) -> u64 {
        todo!()
    }
    pub fn snapshots(&self) -> Box<dyn Snapshots + Send + '_> {
        todo!()
    }
    pub fn facts(&self) -> SequenceFacts {
        todo!()
    }
    /// Every pair that ever meets.
    pub fn union(&self) -> Graph {
        todo!()
    }
}
