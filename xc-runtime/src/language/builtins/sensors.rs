//! The built-in sensors.

use crate::DeviceId;
use crate::language::unrun::MustRun;
use crate::round::{Here, Listed, Round};

/// A sensor that gives a `T` in an `#[aggregate]` function, and nothing outside one.
#[must_use]
#[derive(Debug)]
pub struct Sensor<T>(fn(Here) -> T, MustRun);

impl<T> Sensor<T> {
    #[inline(always)]
    pub(crate) fn read(self, here: Here) -> T {
        self.1.start();
        (self.0)(here)
    }
}

/// A sensor that gives an `NValue<T>` in an `#[aggregate]` function, and nothing outside one.
#[must_use]
#[derive(Debug)]
pub struct NeighbourSensor<T>(for<'r> fn(&Round<'r>) -> Listed<'r, T>, MustRun);

/// Holds for what the compiler took for a neighbouring sensor, if it is one.
#[diagnostic::on_unimplemented(
    message = "this function has the name of a built-in, and is not that built-in",
    label = "in an aggregate function, this name means the built-in",
    note = "rename your function, or call it by a path such as `self::name(..)`"
)]
pub trait IsNeighbourSensor {
    /// The type of the entries.
    type Item;

    /// The reading.
    fn read<'r>(self, round: &Round<'r>) -> Listed<'r, Self::Item>;
}

#[diagnostic::do_not_recommend]
impl<T> IsNeighbourSensor for NeighbourSensor<T> {
    type Item = T;

    #[inline(always)]
    fn read<'r>(self, round: &Round<'r>) -> Listed<'r, T> {
        self.1.start();
        (self.0)(round)
    }
}

/// This device's id.
#[inline(always)]
pub fn uid() -> Sensor<DeviceId> {
    Sensor(|here| here.id, MustRun::new("uid"))
}

/// The time of this round, in seconds on the device's own clock.
#[inline(always)]
pub fn now() -> Sensor<f64> {
    Sensor(|here| here.now, MustRun::new("now"))
}

/// The seconds since this device's previous round; 0 in its first.
#[inline(always)]
pub fn delta_time() -> Sensor<f64> {
    Sensor(|here| here.delta_time, MustRun::new("delta_time"))
}

/// Each neighbour's id, as a neighbouring value.
///
/// The own entry and the default are this device's id.
#[inline(always)]
pub fn nbr_uid() -> NeighbourSensor<DeviceId> {
    NeighbourSensor(
        |round| Listed::new(round.here.id, round.here.id, round.ids),
        MustRun::new("nbr_uid"),
    )
}

/// The distance to each neighbour, as a neighbouring value.
///
/// The own entry is 0, and the default is infinity.
#[inline(always)]
pub fn sense_dist() -> NeighbourSensor<f64> {
    NeighbourSensor(
        |round| measured(round.distances),
        MustRun::new("sense_dist"),
    )
}

/// The age in seconds of each neighbour's message, as a neighbouring value.
///
/// The own entry is 0, and the default is infinity.
#[inline(always)]
pub fn nbr_lag() -> NeighbourSensor<f64> {
    NeighbourSensor(
        |round| measured(round.lags.seconds()),
        MustRun::new("nbr_lag"),
    )
}

#[inline(always)]
fn measured(values: &[f64]) -> Listed<'_, f64> {
    Listed::new(f64::INFINITY, 0.0, values)
}
