//! Calls of methods and associated functions.
//!
//! Nearly all are plain, and must add nothing to an export. So such a call is no part of the arm that it
//! stands in. Its slot lies in the function's own struct, and is a branch of one arm if some devices may
//! not reach it.

use core::marker::PhantomData;

use super::dispatch::{Called, Outcome, call};
use super::lanes::Local;
use super::sight::Known;
use crate::export::Export;
use crate::export::branches::{Arms1, Nth};
use crate::export::regions::Slots1;
use crate::round::arms::enter;
use crate::round::raw::loose::Loose;
use crate::round::raw::view::Table;
use crate::round::site::Site;
use crate::{Aggregate, Call, NValue};

/// Sorts the result of an aggregate method. Any other is local, be it an `NValue` or a sensor.
pub trait SortMethod<R> {
    /// The result itself.
    fn sort_method(self) -> R;
}

impl<A, Returns, Mark> SortMethod<Call<A, Returns, Mark>>
    for Called<Call<A, Returns, Mark>, Known>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sort_method(mut self) -> Call<A, Returns, Mark> {
        self.take()
    }
}

/// The sorted result of a method that some devices may not reach.
pub trait Reached: Outcome {
    /// What the call adds to its caller's export.
    type Slot: Export;

    /// The value, and the slot.
    fn reach(self, site: Site<'_, Self::Slot>) -> (Self::Value, Self::Slot);
}

impl<T> Reached for Local<T> {
    type Slot = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reach(self, _: Site<'_, ()>) -> (Self, ()) {
        (self, ())
    }
}

impl<A: Aggregate, Returns, Mark> Reached for Call<A, Returns, Mark>
where
    Self: Outcome<Export: Export>,
{
    type Slot = Arms1<(), Slots1<(), <Self as Outcome>::Export>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reach(self, site: Site<'_, Self::Slot>) -> (Self::Value, Self::Slot) {
        let mut table = Table::empty();
        let (_, site) = Slots1::split(enter::<Nth<0>, _>(site, &mut table));
        let (value, export) = self.enter(site);
        (value, Arms1::A(Slots1(export, PhantomData)))
    }
}

/// Runs a method that every device reaches.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn call_method<O: Outcome<Export: Export>>(
    outcome: O,
    place: Loose<'_, '_, O::Export>,
) -> O::Value {
    let (site, slot) = place.tighten();
    call(outcome, site, slot)
}

/// Runs a method with the neighbours that reached it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn reach<O: Reached>(outcome: O, place: Loose<'_, '_, O::Slot>) -> O::Value {
    let (site, slot) = place.tighten();
    let (value, export) = outcome.reach(site);
    slot.set(export);
    value
}

/// A method's value, where an `NValue` is needed.
pub trait UsedAsNValue<T> {
    /// The value, promoted if it is local.
    fn nvalue(self) -> NValue<T>;
}

impl<T> UsedAsNValue<T> for Local<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn nvalue(self) -> NValue<T> {
        NValue::uniform(self.0)
    }
}

impl<T> UsedAsNValue<T> for NValue<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn nvalue(self) -> Self {
        self
    }
}
