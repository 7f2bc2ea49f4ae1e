//! The released formats of an output folder.

/// A folder keeps the columns, and the reading of its input files, of the version that wrote it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Version {
    V1 = 1,
    /// What this release writes.
    #[default]
    V2 = 2,
}

impl Version {
    pub const ALL: [Self; 2] = [Self::V1, Self::V2];
    pub const CURRENT: Self = Self::V2;
}
