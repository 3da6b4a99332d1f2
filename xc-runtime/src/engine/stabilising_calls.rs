//! Carries the mark of `#[aggregate(stabilising)]` from a function to its callers, in its type.

use super::lanes::Local;
use crate::language::builtins::{NeighbourSensor, Sensor};
use crate::{Call, DeviceId, NValue, Stabilising};

/// A mark, or a list of marks, that a stabilising function may rely on.
#[diagnostic::on_unimplemented(
    message = "this passes on a function that is not known to be self-stabilising",
    label = "the network might keep a wrong result here for ever after a fault",
    note = "mark that function `#[aggregate(stabilising)]`"
)]
pub trait Recovers {}

#[diagnostic::do_not_recommend]
impl Recovers for () {}
#[diagnostic::do_not_recommend]
impl<First: Recovers, Rest: Recovers> Recovers for (First, Rest) {}
#[diagnostic::do_not_recommend]
impl<Arguments: Recovers> Recovers for Stabilising<Arguments> {}

/// What a stabilising function may call.
#[diagnostic::on_unimplemented(
    message = "a stabilising function calls one that is not known to be self-stabilising",
    label = "the network might keep a wrong result here for ever after a fault",
    note = "mark it, and any aggregate function passed to it, `#[aggregate(stabilising)]`, and build \
            its state from `minimising`, `raising`, `acyclic` or `converging`"
)]
pub trait AllowedWhenStabilising: Sized {
    /// The same outcome.
    #[inline(always)]
    fn checked(self) -> Self {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<A, Returns, Mark: Recovers> AllowedWhenStabilising for Call<A, Returns, Mark> {}
#[diagnostic::do_not_recommend]
impl<T> AllowedWhenStabilising for Local<T> {}
#[diagnostic::do_not_recommend]
impl<T> AllowedWhenStabilising for NValue<T> {}

// A sensor gets here only under another name, where time cannot be told from distance.
#[diagnostic::do_not_recommend]
impl AllowedWhenStabilising for Sensor<DeviceId> {}
#[diagnostic::do_not_recommend]
impl AllowedWhenStabilising for NeighbourSensor<DeviceId> {}
