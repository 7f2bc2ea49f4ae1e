//! Arrays that start on a cache line, so that no vector load or store straddles two.

use std::ops::{Deref, DerefMut};

const LINE: usize = 64;

/// A fixed number of values. Invariant: `start + len` is within `padded`.
#[derive(Default)]
pub struct Aligned<T> {
    padded: Vec<T>,
    start: usize,
    len: usize,
}

impl<T: Copy + Default> Aligned<T> {
    pub fn zeroed(len: usize) -> Self {
        let spare = LINE / size_of::<T>();
        let padded = vec![T::default(); len + spare];
        // Alignment only helps speed, so an offset that cannot be had is no error.
        let start = padded.as_ptr().align_offset(LINE).min(spare);
        Self { padded, start, len }
    }

    pub fn from_fn(len: usize, value: impl Fn(usize) -> T) -> Self {
        let mut array = Self::zeroed(len);
        array.iter_mut().enumerate().for_each(|(index, entry)| *entry = value(index));
        array
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the invariant.
        unsafe { self.padded.get_unchecked(self.start..self.start + self.len) }
    }
}

impl<T> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the invariant.
        unsafe { self.padded.get_unchecked_mut(self.start..self.start + self.len) }
    }
}
