//! A place in the program, with everything that aligns there.

use super::raw::view::View;
use super::readings::Round;
use crate::DeviceId;

/// A place in the program whose part of the export has type `E`.
pub struct Site<'r, E> {
    /// The sensors.
    pub round: &'r Round<'r>,
    /// What the aligned neighbours exported here.
    pub neighbours: View<'r, E>,
    /// What this device exported here last round, if it came this way.
    pub own: Option<&'r E>,
    /// An export about to be dropped. Its buffers can be taken, so that a round need not allocate.
    pub spare: Option<&'r mut E>,
}

impl<'r, E> Site<'r, E> {
    /// The neighbours that a fold here runs over.
    #[inline(always)]
    pub fn aligned(&self) -> Aligned<'r> {
        Aligned {
            round: self.round,
            neighbours: self.neighbours.erase(),
        }
    }
}

/// The neighbours that reached the same place as this device.
#[derive(Clone, Copy)]
pub struct Aligned<'r> {
    pub(crate) round: &'r Round<'r>,
    pub(crate) neighbours: View<'r, ()>,
}

impl<'r> Aligned<'r> {
    /// The round's ids, and the view cut to their number, which moves the bounds checks out of a loop.
    #[inline(always)]
    pub(crate) fn rows(self) -> (&'r [DeviceId], View<'r, ()>) {
        let ids = self.round.ids;
        (ids, self.neighbours.rows(0..ids.len()))
    }
}

/// The sensors of a site.
#[inline(always)]
pub fn round_of<'r, E>(site: &Site<'r, E>) -> &'r Round<'r> {
    site.round
}

/// Runs the user's code, so that `return` and `?` leave it and the export is still put together.
#[inline(always)]
pub fn run<R>(body: impl FnOnce() -> R) -> R {
    body()
}

/// The result of code that must reach its end. A `return` that a macro hides there cannot give
/// one, so it is a type error that shows this name.
pub struct CannotReturnEarlyFromHere<R>(pub R);

/// Runs code that must reach its end.
#[inline(always)]
pub fn run_to_end<R>(code: impl FnOnce() -> CannotReturnEarlyFromHere<R>) -> R {
    code().0
}
