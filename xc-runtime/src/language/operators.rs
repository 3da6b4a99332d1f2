//! Operators on a call or a sensor. None compiles: they are here to say that `#[aggregate]` is missing.

use core::cmp::Ordering;
use core::ops;

use super::builtins::{NeighbourSensor, Sensor};
use super::call::{Aggregate, Call};

#[diagnostic::on_unimplemented(
    message = "an aggregate function or a sensor is used for its value in a function without `#[aggregate]`",
    label = "in plain code, the left side is a call that has not run",
    note = "put `#[aggregate]` on this function, or give the call to a device or a simulator"
)]
pub trait InPlainCode {}

macro_rules! operators {
    (all $parameters:tt $unrun:ty => $value:ty) => {
        operators!(@ $parameters $unrun, PartialEq { fn eq(&self, _: &Right) -> bool });
        operators!(@ $parameters $unrun, PartialOrd { fn partial_cmp(&self, _: &Right) -> Option<Ordering> });
        operators!(each $parameters $unrun => $value: Add add Sub sub Mul mul Div div Rem rem BitAnd bitand BitOr bitor);
    };
    (each $parameters:tt $unrun:ty => $value:ty: $($operator:ident $method:ident)*) => {$(
        operators!(@ $parameters $unrun, ops::$operator { type Output = $value; fn $method(self, _: Right) -> $value });
    )*};
    (@ [$($parameter:tt)*] $unrun:ty, $($operator:ident)::+ { $($items:tt)* }) => {
        #[doc(hidden)]
        impl<Right: InPlainCode, $($parameter)*> $($operator)::+<Right> for $unrun {
            $($items)* {
                unreachable!("refused at compile time")
            }
        }
    };
}

operators!(all [A: Aggregate, Returns, Mark] Call<A, Returns, Mark> => A::Output);
operators!(all [T] Sensor<T> => T);
operators!(all [T] NeighbourSensor<T> => T);
