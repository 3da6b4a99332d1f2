//! Values that generated code holds on to, unless they are `Copy`, or only if they are.
//!
//! As in `dispatch`, an inherent method takes the types that meet its bound, and a trait the rest.

/// A place that a later operand may change before the entries read it.
pub struct Snapshot<'p, T: ?Sized>(pub &'p T);

impl<T: Copy> Snapshot<'_, T> {
    /// Its value now, as Rust would read it.
    #[inline(always)]
    pub fn snapshot(self) -> Taken<T> {
        Taken(*self.0)
    }
}

/// The value that a place had.
pub struct Taken<T>(T);

impl<T> Taken<T> {
    /// That value.
    #[inline(always)]
    pub fn or_place(&self, _: &T) -> &T {
        &self.0
    }
}

/// Rust would borrow or move any other value, so no later operand can change it.
pub trait NoSnapshot: Sized {
    /// Nothing.
    #[inline(always)]
    fn snapshot(self) -> NotTaken {
        NotTaken
    }
}

impl<T: ?Sized> NoSnapshot for Snapshot<'_, T> {}

/// Stands for a snapshot that is not needed.
pub struct NotTaken;

impl NotTaken {
    /// The place itself.
    #[inline(always)]
    pub fn or_place<'p, T: ?Sized>(&self, place: &'p T) -> &'p T {
        place
    }
}

/// An argument that an aggregate closure never names. It must live until the body has run, but a
/// reference cannot, and needs no dropping.
pub struct Unused<T>(pub T);

impl<T: Copy> Unused<T> {
    /// Nothing.
    #[inline(always)]
    pub fn unless_copy(self) -> Unused<()> {
        Unused(())
    }
}

impl<T: ?Sized> Unused<&mut T> {
    /// Nothing.
    #[inline(always)]
    pub fn unless_borrowed(self) -> Unused<()> {
        Unused(())
    }
}

/// Any other argument.
pub trait Owned: Sized {
    /// The argument.
    #[inline(always)]
    fn unless_copy(self) -> Self {
        self
    }

    /// The argument.
    #[inline(always)]
    fn unless_borrowed(self) -> Self {
        self
    }
}

impl<T> Owned for Unused<T> {}
