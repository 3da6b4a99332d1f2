//! Errors for aggregate calls in places where they could not align.
//!
//! Only a call's type says whether it is aggregate, so these errors are bounds that plain results
//! meet and aggregate calls do not. The compiler reports built-ins in the same places by itself.

use super::dispatch::Outcome;
use super::lanes::Local;
use crate::language::builtins::Sensor;
use crate::round::Here;
use crate::{Call, DeviceId, NValue};

macro_rules! refusals {
    ($($bound:ident: $message:literal, $label:literal, $($fix:literal),+;)*) => {$(
        #[doc = $message]
        #[diagnostic::on_unimplemented(message = $message, label = $label, $(note = $fix),+)]
        pub trait $bound: Outcome + Sized {
            /// The value of a plain call.
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn value(self, here: Here) -> Self::Value {
                self.unaligned(here)
            }

            /// The value of a plain method, which is never a sensor.
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn value_of_method(self) -> Self::Value {
                self.unaligned(Here { id: DeviceId(0), now: 0.0, delta_time: 0.0 })
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T> $bound for Local<T> {}
        #[diagnostic::do_not_recommend]
        impl<T> $bound for NValue<T> {}
        #[diagnostic::do_not_recommend]
        impl<T> $bound for Sensor<T> {}
    )*};
}

// One for each place that the compiler refuses, in the words that it has for built-ins.
xc_macros::with_refusals!(refusals);

refusals! {
    AllowedUnderSensorName:
        "this aggregate function has the name of a built-in sensor",
        "it would get no slot, so it could not align",
        "rename it, or import it under another name";
    AllowedWithEntries:
        "an aggregate function is called for each entry of a neighbouring value",
        "a method or an associated function lifts over its neighbouring arguments",
        "pass each of them whole, as in `strategy.step(NValue::whole(n))`";
}

/// A function of up to four parameters.
pub trait Function<Parameters> {
    /// What it returns.
    type Result;
}

macro_rules! functions {
    ($(($($parameter:ident),*))*) => {$(
        impl<F: FnOnce($($parameter),*) -> R, R, $($parameter),*> Function<($($parameter,)*)> for F {
            type Result = R;
        }
    )*};
}

functions!(()(A)(A, B)(A, B, C)(A, B, C, D));

/// Anything but an aggregate function.
///
/// Rust has no negative bounds, so this lets it infer the type of an integer literal. Where only the
/// impl for `u8` applies, that is taken. Where another does too, the literal falls back to `i32`, which
/// holds for a plain function and not for an aggregate one.
#[diagnostic::on_unimplemented(
    message = "an aggregate function is given to a plain method, which cannot run it",
    label = "its calls would send nothing",
    note = "call it from a closure, with a key for each run, as in `|x| align_on(key, || f(x))`"
)]
pub trait AllowedInMethodCall<Literal, Parameters> {}

#[diagnostic::do_not_recommend]
impl<T> AllowedInMethodCall<u8, ()> for T {}
#[diagnostic::do_not_recommend]
impl<F, P, A, Returns, Mark> AllowedInMethodCall<u16, P> for F where
    F: Function<P, Result = Call<A, Returns, Mark>>
{
}
// For a result whose type is itself waiting for a literal to fall back. No `Call` is `Unpin`.
#[diagnostic::do_not_recommend]
impl<F: Function<P, Result: Unpin>, P> AllowedInMethodCall<i32, P> for F {}

/// The argument of a method, with a literal that has no suffix.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn plain_argument<T: AllowedInMethodCall<Literal, P>, Literal, P>(
    argument: T,
    _: Literal,
) -> T {
    argument
}

/// Anything but a call of an aggregate function, by the same means as [`AllowedInMethodCall`].
#[diagnostic::on_unimplemented(
    message = "this gives a call of an aggregate function, which is dropped and would never run",
    label = "taken for a plain call, by how it is written",
    note = "it is spelled like a function of the standard library: rename it, or call it as `YourType::name(..)`"
)]
pub trait AllowedToDiscard<Literal> {}

#[diagnostic::do_not_recommend]
impl<T> AllowedToDiscard<u8> for T {}
#[diagnostic::do_not_recommend]
impl<A, Returns, Mark> AllowedToDiscard<u16> for Call<A, Returns, Mark> {}
#[diagnostic::do_not_recommend]
impl<T: Unpin> AllowedToDiscard<i32> for T {}

/// A result that is thrown away, with a literal that has no suffix.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn discarded<T: AllowedToDiscard<Literal>, Literal>(result: T, _: Literal) -> T {
    result
}

/// Stands for a site that was refused, so that the code around it still type-checks.
pub fn refused<T>() -> T {
    unreachable!("refused at compile time")
}
