//! What a series holds fixed, packed small enough to compare and sort by the million.

use crate::report::lists::distinct;
use crate::sweep::{Axis, MOST_AXES};
use std::ops::{BitAnd, BitOr, Index, IndexMut, Sub};

/// A set of axes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Axes(u64);

const _: () = assert!(MOST_AXES <= 64);

impl Axes {
    pub const ALL: Self = Self(u64::MAX >> (64 - MOST_AXES));

    pub const fn of(axes: &[Axis]) -> Self {
        match axes {
            [] => Self(0),
            [first, rest @ ..] => Self(1 << first.index() | Self::of(rest).0),
        }
    }

    pub fn has(self, axis: Axis) -> bool {
        self.0 >> axis.index() & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Those of a plan's `axes` that are in the set.
    pub fn among(self, axes: &[Axis]) -> impl Iterator<Item = Axis> {
        axes.iter().copied().filter(move |&axis| self.has(axis))
    }
}

impl FromIterator<Axis> for Axes {
    fn from_iter<T: IntoIterator<Item = Axis>>(axes: T) -> Self {
        axes.into_iter().fold(Self::default(), |set, axis| set | axis)
    }
}

impl From<Axis> for Axes {
    fn from(axis: Axis) -> Self {
        Self(1 << axis.index())
    }
}

impl<T: Into<Axes>> BitOr<T> for Axes {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl<T: Into<Axes>> Sub<T> for Axes {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        Self(self.0 & !other.into().0)
    }
}

impl BitAnd for Axes {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// For each axis, a number from `HeldValues`, or 0 where the axis does not apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SeriesKey([u32; MOST_AXES]);

impl Default for SeriesKey {
    fn default() -> Self {
        Self([0; MOST_AXES])
    }
}

impl SeriesKey {
    pub fn axes(&self) -> Axes {
        Axes(self.0.iter().rfold(0, |set, &value| set << 1 | u64::from(value != 0)))
    }

    pub fn only(&self, axes: Axes) -> Self {
        Self(std::array::from_fn(|i| self.0[i] * (axes.0 >> i & 1) as u32))
    }

    /// Whether `other` has the same value for every axis that applies here.
    pub fn is_within(&self, other: &Self) -> bool {
        (self.0.iter().zip(&other.0)).all(|(ours, theirs)| *ours == 0 || ours == theirs)
    }
}

impl Index<Axis> for SeriesKey {
    type Output = u32;

    fn index(&self, axis: Axis) -> &u32 {
        &self.0[axis.index()]
    }
}

impl IndexMut<Axis> for SeriesKey {
    fn index_mut(&mut self, axis: Axis) -> &mut u32 {
        &mut self.0[axis.index()]
    }
}

/// The axes that have two values or more among these keys.
pub fn varying(keys: impl IntoIterator<Item = SeriesKey>) -> Axes {
    let (mut seen, mut varying) = (SeriesKey::default(), 0);
    for key in keys {
        for (index, (seen, &value)) in
            seen.0.iter_mut().zip(&key.0).enumerate().filter(|(_, pair)| *pair.1 != 0)
        {
            varying |= u64::from(![0, value].contains(&std::mem::replace(seen, value))) << index;
        }
    }
    Axes(varying)
}

/// The distinct keys in order, less each that lies within another.
pub fn widest(keys: impl IntoIterator<Item = SeriesKey>) -> Vec<SeriesKey> {
    let mut keys = distinct(keys);
    let shapes = distinct(keys.iter().map(SeriesKey::axes));
    let covered = distinct(keys.iter().flat_map(|key| narrower(*key, &shapes)));
    keys.retain(|key| covered.binary_search(key).is_err());
    keys
}

/// The key cut down to each of the shapes that has fewer of its axes, and no others.
pub fn narrower(key: SeriesKey, shapes: &[Axes]) -> impl Iterator<Item = SeriesKey> {
    let axes = key.axes();
    (shapes.iter())
        .filter(move |&&shape| shape != axes && (shape - axes).is_empty())
        .map(move |&shape| key.only(shape))
}
