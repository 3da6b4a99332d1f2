//! Lets a method's export outlive a borrow in `Self`.
//!
//! In `impl Settings<'a>`, the opaque type of an export has `'a` among its arguments, though it captures
//! none. rustc lets that lifetime differ only where the type is covariant, and a `&mut` is not.

use core::marker::PhantomData;
use core::ptr::NonNull;

use super::view::View;
use crate::export::Export;
use crate::round::Round;
use crate::round::pending::Pending;
use crate::round::site::Site;

/// A site and its slot, covariant in `E`.
pub struct Loose<'r, 's, E> {
    round: &'r Round<'r>,
    neighbours: View<'r, E>,
    own: Option<&'r E>,
    spare: Option<NonNull<E>>,
    slot: NonNull<Pending<E>>,
    slot_borrow: PhantomData<&'s mut ()>,
}

/// Holds both borrows.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn loose<'r, 's, E>(site: Site<'r, E>, slot: &'s mut Pending<E>) -> Loose<'r, 's, E> {
    Loose {
        round: site.round,
        neighbours: site.neighbours,
        own: site.own,
        spare: site.spare.map(NonNull::from),
        slot: NonNull::from(slot),
        slot_borrow: PhantomData,
    }
}

impl<'r, 's, E: Export> Loose<'r, 's, E> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn tighten(mut self) -> (Site<'r, E>, &'s mut Pending<E>) {
        // SAFETY: both came from unique borrows that `self` still holds. An export is `'static`, so what is
        // written through them borrows nothing, whichever lifetimes its type was named with.
        let (spare, slot) = unsafe {
            (
                self.spare.map(|mut spare| spare.as_mut()),
                self.slot.as_mut(),
            )
        };
        let site = Site {
            round: self.round,
            neighbours: self.neighbours,
            own: self.own,
            spare,
        };
        (site, slot)
    }
}
