//! Reads a place at its turn in a lifted expression.
//!
//! As in `dispatch`, an inherent method takes the types that meet its bound, and a trait the rest.

use core::ops::Deref;

use super::exits::Primitive;

/// A place that a later operand may change before the entries read it.
pub struct Snapshot<'p, T: ?Sized>(pub &'p T);

impl<T: Primitive + Copy> Snapshot<'_, T> {
    /// Its value now, as Rust would read it.
    #[inline(always)]
    pub fn snapshot(self) -> Taken<T> {
        Taken(*self.0)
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
pub trait NoSnapshot<'p, T: ?Sized> {
    /// A borrow, so that rustc refuses the change.
    fn snapshot(self) -> &'p T;
}

impl<'p, T: ?Sized> NoSnapshot<'p, T> for Snapshot<'p, T> {
    #[inline(always)]
    fn snapshot(self) -> &'p T {
        self.0
    }
}
