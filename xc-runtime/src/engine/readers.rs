//! What a name such as `now` calls inside a macro that the compiler cannot read.
//!
//! As in `dispatch`, an inherent method takes the types that meet its bound, and a trait the rest.

use super::lanes::Local;
use crate::language::builtins::Sensor;
use crate::round::Here;

/// The function that has a sensor's name.
pub struct Named<F: 'static>(pub &'static F);

impl<T, F: Fn() -> Sensor<T>> Named<F> {
    /// A function that gives the reading.
    #[inline(always)]
    pub fn reader(self, here: Here) -> impl Fn() -> T + Copy {
        move || (self.0)().read(here)
    }
}

/// A function of the user's.
pub trait NoSensor<F> {
    /// The function itself. A closure that calls it through this reference borrows no variable.
    fn reader(self, here: Here) -> &'static F;
}

impl<F> NoSensor<F> for Named<F> {
    #[inline(always)]
    fn reader(self, _: Here) -> &'static F {
        self.0
    }
}

/// The result of a call named `now` or `delta_time`, in a stabilising function.
#[diagnostic::on_unimplemented(
    message = "this sensor is not allowed in a stabilising function",
    label = "it depends on the schedule, so the result need not settle",
    note = "read it in the last body of `converging` or `raising`, where it sets only how fast a value settles"
)]
pub trait AllowedWithoutClock: Sized {
    /// Nothing, since only the bound matters.
    fn value(self, _: Here) {}
}

#[diagnostic::do_not_recommend]
impl<T> AllowedWithoutClock for Local<T> {}
