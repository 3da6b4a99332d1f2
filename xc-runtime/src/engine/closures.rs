//! The calls that closures return. A plain function could hand one back as its own result, so their
//! type says where they come from.

use core::marker::PhantomData;

use super::lanes::Local;
use crate::round::pending::Pending;
use crate::round::site::Site;
use crate::{Aggregate, Call, NValue, NeighbourSensor, Sensor};

/// The body of a call that a closure returned.
pub struct FromClosure<A>(pub(super) A);

#[diagnostic::do_not_recommend]
impl<A: Aggregate> Aggregate for FromClosure<A> {
    type Output = A::Output;
    type Export = A::Export;

    #[inline(always)]
    fn run(self, site: Site<'_, A::Export>) -> (A::Output, A::Export) {
        self.0.run(site)
    }
}

/// The sorted result of the call that ends a closure.
pub trait EndsClosure {
    /// What the closure returns.
    type Returned;

    /// The same result, unrun.
    fn hand_on(self) -> Self::Returned;
}

macro_rules! ends_closure {
    ($([$($parameter:tt)*] $outcome:ty => $returned:ty, |$this:ident| $value:expr;)*) => {$(
        impl<$($parameter)*> EndsClosure for $outcome {
            type Returned = $returned;

            #[inline(always)]
            fn hand_on(self) -> $returned {
                let $this = self;
                $value
            }
        }
    )*};
}

ends_closure! {
    [A: Aggregate, R, M] Call<A, R, M> => Call<FromClosure<A>, R, M>, |call| call.map(FromClosure);
    [T] Local<T> => T, |result| result.0;
    [T] NValue<T> => Self, |result| result;
    [T] Sensor<T> => Self, |sensor| sensor;
    [T] NeighbourSensor<T> => Self, |sensor| sensor;
}

/// Takes the result of a closure that an aggregate function calls itself, and fills that call's slot.
#[inline(always)]
pub fn helped<R, E>((result, export): (R, E), slot: &mut Pending<E>) -> R {
    slot.set(export);
    result
}

/// The type of the export at a site.
#[inline(always)]
pub fn export_of<E>(_: &Site<'_, E>) -> PhantomData<E> {
    PhantomData
}

/// Gives such a closure's export the type of its site, also if nothing calls it.
#[inline(always)]
pub fn exporting<R, E>(_: PhantomData<E>, returned: (R, E)) -> (R, E) {
    returned
}
