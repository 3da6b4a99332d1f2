//! A number for each neighbour.

use core::ops::{Deref, DerefMut};

/// Without an allocator it has all its room at all times, so it keeps no length, and indexing it
/// checks a constant. Its owner knows how many rows count.
pub(super) struct Column<T>(
    #[cfg(feature = "alloc")] alloc::vec::Vec<T>,
    #[cfg(not(feature = "alloc"))] [T; crate::MAX_NEIGHBOURS],
);

impl<T: Copy> Column<T> {
    #[cfg_attr(feature = "alloc", expect(unused_variables))]
    pub(super) const fn new(zero: T) -> Self {
        #[cfg(feature = "alloc")]
        return Self(alloc::vec::Vec::new());
        #[cfg(not(feature = "alloc"))]
        Self([zero; crate::MAX_NEIGHBOURS])
    }

    /// Sets the row just after those that count.
    #[inline]
    pub(super) fn append(&mut self, row: usize, number: T) {
        #[cfg(feature = "alloc")]
        self.0.resize(row + 1, number);
        self.0[row] = number;
    }
}

impl<T> Deref for Column<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Column<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
