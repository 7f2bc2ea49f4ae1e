//! Random waypoint mobility in the unit square.

use super::{SequenceFacts, Snapshots};

#[derive(Clone, Debug)]
pub struct Waypoint {}

impl Waypoint {
    pub fn nodes(&self) -> usize {
        todo!()
    }
    pub fn snapshots(&self) -> Box<dyn Snapshots + Send + '_> {
        todo!()
    }
    pub fn facts(&self) -> SequenceFacts {
        todo!()
    }
}
