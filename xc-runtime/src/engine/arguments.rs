//! Errors for arguments that a function cannot take.

use super::lanes::Local;
use super::questions::Asked;
use crate::{NValue, NeighbourSensor, Sensor};

/// A neighbouring value, for a parameter of type `P`.
#[diagnostic::on_unimplemented(
    message = "this is a neighbouring value, and the function takes a `{P}`",
    label = "has one value for each neighbour",
    note = "to call a plain function for each entry, write `pointwise(f(..))`",
    note = "to pass one value, make it with `nfold` or `self_value`"
)]
pub trait PassedAs<P> {
    /// The same value.
    fn passed(self) -> P;
}

#[diagnostic::do_not_recommend]
impl<T> PassedAs<Self> for NValue<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn passed(self) -> Self {
        self
    }
}

/// Passes `value` on. rustc gives the first argument the parameter's type before it looks at the second.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pass<P>(_: Asked<P>, value: impl PassedAs<P>) -> P {
    value.passed()
}

/// The sorted result of a call that is given a closure which holds a reference.
#[diagnostic::on_unimplemented(
    message = "a closure that goes to an aggregate function cannot hold a borrow",
    label = "is given a closure that borrows, and the device's export outlives the borrow",
    note = "put `move` before the closure, and first copy what is behind a reference, as in `let scale = self.scale;`",
    note = "or have the function take the reference itself, or a plain `&dyn Fn(..)`"
)]
pub trait AllowedToBorrow: Sized {
    /// The same result.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn checked(self) -> Self {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T> AllowedToBorrow for Local<T> {}
#[diagnostic::do_not_recommend]
impl<T> AllowedToBorrow for NValue<T> {}
#[diagnostic::do_not_recommend]
impl<T> AllowedToBorrow for Sensor<T> {}
#[diagnostic::do_not_recommend]
impl<T> AllowedToBorrow for NeighbourSensor<T> {}
