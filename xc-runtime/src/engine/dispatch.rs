//! Tells aggregate calls from plain ones, by the type of the result.
//!
//! The compiler cannot see what a name refers to, so it wraps every call that may be aggregate as
//! `called(f(x), witness()).sort()`, and Rust's method lookup picks among three `sort`s, in this order:
//!
//! 1. the inherent one, for a result whose type is [not known yet](super::sight), as in `let x: f64 = zero();`;
//! 2. [`SortSpecial`], for this crate's calls, sensors and neighbouring values;
//! 3. [`SortOther`], by reference, for the remaining plain results.
//!
//! A debug build inlines none of this, since each step would leave a copy of the result in the caller's frame.

use core::marker::PhantomData;
use core::mem::ManuallyDrop;

use super::lanes::{Local, Neighbouring};
use super::sight::{Known, Sighted, Unknown};
use crate::NValue;
use crate::export::ReadsNeighbours;
use crate::language::builtins::{IsNeighbourSensor, NeighbourSensor, Sensor};
use crate::language::call::{Aggregate, Call, LocalResult, NeighbouringResult};
use crate::round::Here;
use crate::round::pending::Pending;
use crate::round::site::Site;

/// The result of a call. It is always taken out again, so it needs no destructor, and a temporary
/// of this type extends no borrow.
pub struct Called<R, Sight>(ManuallyDrop<Option<R>>, PhantomData<Sight>);

/// Wraps a result.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn called<R: Sighted<Sight, Witness>, Sight, Witness>(
    result: R,
    _: Witness,
) -> Called<R, Sight> {
    Called(ManuallyDrop::new(Some(result)), PhantomData)
}

impl<R, Sight> Called<R, Sight> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take(&mut self) -> R {
        self.0.take().expect("a result is sorted once")
    }
}

impl<R> Called<R, Unknown> {
    /// A plain result.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sort(mut self) -> Local<R> {
        Local(self.take())
    }

    /// The same, from a method.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sort_method(self) -> Local<R> {
        self.sort()
    }
}

/// Sorts the results that are this crate's own.
pub trait SortSpecial<R> {
    /// The result itself.
    fn sort(self) -> R;
}

/// This crate's own results.
pub trait Special {}

/// Nothing has it.
pub trait Never {}

// An impl that never applies opts out of `Unpin`, which `refusal` relies on. A `PhantomPinned` field would too, but
// rust-analyzer does not see through it.
macro_rules! special {
    ($($name:ident<$($parameter:ident),*>),*) => {$(
        impl<$($parameter),*> Special for $name<$($parameter),*> {}
        #[doc(hidden)]
        impl<$($parameter),*> Unpin for $name<$($parameter),*> where Self: Never {}
    )*};
}

special!(Call<A, Returns, Mark>, NValue<T>, Sensor<T>, NeighbourSensor<T>);

impl<R: Special> SortSpecial<R> for Called<R, Known> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sort(mut self) -> R {
        self.take()
    }
}

/// Sorts the results that are left.
pub trait SortOther<R> {
    /// A plain result.
    fn sort(&mut self) -> Local<R>;

    /// The same, from a method.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sort_method(&mut self) -> Local<R> {
        self.sort()
    }
}

impl<R> SortOther<R> for Called<R, Known> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sort(&mut self) -> Local<R> {
        Local(self.take())
    }
}

/// A sorted result, and how to get its value.
pub trait Outcome {
    /// [`Local`] or [`NValue`].
    type Value;
    /// What the call adds to its caller's export.
    type Export;

    /// The value, and the export.
    fn enter(self, site: Site<'_, Self::Export>) -> (Self::Value, Self::Export);

    /// The value of an outcome that needs no site. The bounds in `refusal` admit only those.
    fn unaligned(self, _: Here) -> Self::Value
    where
        Self: Sized,
    {
        unreachable!("refused at compile time")
    }
}

/// Runs a call at its site.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn call<O: Outcome>(
    outcome: O,
    site: Site<'_, O::Export>,
    slot: &mut Pending<O::Export>,
) -> O::Value {
    let (value, export) = outcome.enter(site);
    slot.set(export);
    value
}

/// The largest export whose function is copied to every call. Where flash is scarce, none is.
#[cfg(all(feature = "std", not(debug_assertions)))]
const ALWAYS_COPIED: usize = 256;

/// Runs a call. In its caller, a fold knows its view and has no bounds checks, and the export is not
/// copied. Of a larger function, the optimiser decides whether that is worth the code.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run<A: Aggregate>(call: A, site: Site<'_, A::Export>) -> (A::Output, A::Export) {
    #[inline]
    fn maybe_apart<A: Aggregate>(call: A, site: Site<'_, A::Export>) -> (A::Output, A::Export) {
        call.run(site)
    }

    #[cfg(all(feature = "std", not(debug_assertions)))]
    if const { size_of::<A::Export>() <= ALWAYS_COPIED } {
        return call.run(site);
    }
    maybe_apart(call, site)
}

impl<A: Aggregate, Mark> Outcome for Call<A, LocalResult, Mark> {
    type Value = Local<A::Output>;
    type Export = A::Export;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(self, site: Site<'_, A::Export>) -> (Self::Value, A::Export) {
        let (output, export) = run(self, site);
        (Local(output), export)
    }
}

impl<A: Aggregate, Mark> Outcome for Call<A, NeighbouringResult, Mark> {
    type Value = A::Output;
    type Export = A::Export;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(self, site: Site<'_, A::Export>) -> (A::Output, A::Export) {
        run(self, site)
    }
}

macro_rules! outcome_without_slot {
    ($outcome:ty => $value:ty, |$this:ident, $here:pat_param| $body:expr) => {
        impl<T> Outcome for $outcome {
            type Value = $value;
            type Export = ();

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn enter(self, site: Site<'_, ()>) -> ($value, ()) {
                (self.unaligned(site.round.here), ())
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn unaligned(self, $here: Here) -> $value {
                let $this = self;
                $body
            }
        }
    };
}

outcome_without_slot!(Local<T> => Local<T>, |result, _| result);
outcome_without_slot!(NValue<T> => NValue<T>, |result, _| result);
outcome_without_slot!(Sensor<T> => Local<T>, |sensor, here| Local(sensor.read(here)));

impl<T: Clone> Outcome for NeighbourSensor<T> {
    type Value = NValue<T>;
    type Export = ReadsNeighbours;

    fn enter(self, site: Site<'_, ReadsNeighbours>) -> (NValue<T>, ReadsNeighbours) {
        (
            self.read(site.round).into_nvalue(site.round),
            ReadsNeighbours,
        )
    }
}

/// A call's value, where a local one is needed.
#[diagnostic::on_unimplemented(
    message = "this call gives a neighbouring value, and it is used as a local one",
    label = "gives one value for each neighbour",
    note = "bind it with its type first, as in `let w: NValue<_> = weights(d);`, and use that name",
    note = "to get a local value from it, use `nfold` or `self_value`"
)]
pub trait UsedAsLocal {
    /// The type that the function declares.
    type Local;

    /// The value.
    fn local(self) -> Self::Local;
}

#[diagnostic::do_not_recommend]
impl<T> UsedAsLocal for Local<T> {
    type Local = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn local(self) -> T {
        self.0
    }
}

/// A call's value, where either kind will do.
pub trait UsedWhole: Sized {
    /// The type that the function declares.
    type Value;

    /// The value.
    fn whole(self) -> Self::Value;
}

impl<T> UsedWhole for Local<T> {
    type Value = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn whole(self) -> T {
        self.0
    }
}

impl<T> UsedWhole for NValue<T> {
    type Value = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn whole(self) -> Self {
        self
    }
}
