//! Reads a place at its turn in a lifted expression.
//!
//! As in `dispatch`, an inherent method takes the types that meet its bound, and a trait the rest.

use core::ops::Deref;

use super::exits::Primitive;

/// A place, which a later operand may change before the entries read it.
pub struct Snapshot<'p, T: ?Sized>(pub &'p T);

impl<T: Primitive + Copy> Snapshot<'_, T> {
    /// Its value now, as Rust would read it.
    #[inline(always)]
    pub fn snapshot(self) -> Taken<T> {
        Taken(*self.0)
    }
}

impl<T: Copy> Snapshot<'_, T> {
    /// A copy for all the entries, which leaves the place free to change.
    #[inline(always)]
    pub fn held(self) -> Taken<T> {
        Taken(*self.0)
    }

    /// A copy for one entry.
    #[inline(always)]
    pub fn copied_or_lent(self) -> T {
        *self.0
    }
}

impl<T: Clone> Snapshot<'_, T> {
    /// A clone for one entry.
    #[inline(always)]
    pub fn cloned_or_lent(self) -> T {
        self.0.clone()
    }
}

/// The value that a place had.
pub struct Taken<T>(T);

impl<T> Deref for Taken<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

/// A place of any other type.
pub trait NoSnapshot<'p, T: ?Sized + 'p>: Sized {
    /// A borrow, so that rustc refuses the change.
    fn snapshot(self) -> &'p T;

    /// A borrow, since it cannot be copied.
    #[inline(always)]
    fn held(self) -> &'p T {
        self.snapshot()
    }

    /// A borrow, since it cannot be copied.
    #[inline(always)]
    fn copied_or_lent(self) -> &'p T {
        self.snapshot()
    }

    /// A borrow, since it cannot be cloned.
    #[inline(always)]
    fn cloned_or_lent(self) -> &'p T {
        self.snapshot()
    }
}

impl<'p, T: ?Sized> NoSnapshot<'p, T> for Snapshot<'p, T> {
    #[inline(always)]
    fn snapshot(self) -> &'p T {
        self.0
    }
}
