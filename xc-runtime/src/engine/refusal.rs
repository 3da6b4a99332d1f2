//! Errors for aggregate calls in places where they could not align.
//!
//! Only a call's type says whether it is aggregate, so these errors are bounds that plain results
//! meet and aggregate calls do not. The compiler reports built-ins in the same places by itself.

use super::dispatch::Outcome;
use super::lanes::Local;
use super::round::Here;
use crate::NValue;
use crate::builtins::Sensor;

macro_rules! refusals {
    ($($bound:ident: $message:literal, $label:literal, $fix:literal;)*) => {$(
        #[doc = $message]
        #[diagnostic::on_unimplemented(message = $message, label = $label, note = $fix)]
        pub trait $bound: Outcome + Sized {
            /// The value of a plain call.
            #[inline(always)]
            fn value(self, here: Here) -> Self::Value {
                self.unaligned(here)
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

refusals! {
    AllowedInLoop:
        "an aggregate function is called in a loop",
        "neighbours could not tell which pass of the loop each message belongs to",
        "give each pass a key, as in `align_on(key, || ..)`, or move the call out of the loop";
    AllowedInClosure:
        "an aggregate function is called in a plain closure",
        "neighbours could not tell which run of the closure each message belongs to",
        "give each run a key, as in `align_on(key, || ..)`; or, if the closure goes to an aggregate function, put `#[aggregate]` before it";
    AllowedAfterLazyOperator:
        "an aggregate function is called on the right of `&&` or `||`",
        "devices that the left side decides would skip this, and drop out of the network here",
        "use `&` or `|` so that every device takes part, or write the `if` to split the network on purpose";
    AllowedInFold:
        "an aggregate function is called in the function of `nfold`",
        "this runs once for each neighbour, so neighbours could not match its messages",
        "call it before the fold, and use its result here";
    AllowedPerNeighbour:
        "an aggregate function is called in code that runs for each neighbour",
        "a device may take a different path for each, so there is nothing to align with",
        "call it before, and use its result here; or branch on a local value";
    AllowedInRepeatedGuard:
        "an aggregate function is called in the guard of a pattern with `|`",
        "this guard may run once for each alternative, so neighbours could not match its messages",
        "call it before the `match`, or give each alternative an arm of its own";
    AllowedInOptionalCode:
        "an aggregate function is called in code that a build or a macro may leave out",
        "devices that skip this would have no message here",
        "call it before, and use its result here; for `#[cfg]`, write `if cfg!(..)`";
    AllowedUnderSensorName:
        "this aggregate function has the name of a built-in sensor",
        "it would get no slot, so it could not align",
        "rename it, or import it under another name";
}

/// Stands for a site that was refused, so that the code around it still type-checks.
pub fn refused<T>() -> T {
    unreachable!("refused at compile time")
}
