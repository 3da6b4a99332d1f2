//! What the simulator knows about a device, and sensors built on it.

use std::boxed::Box;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

use super::random::{Purpose, Seed};
use crate::DeviceId;

/// A position: x, y and z. Coordinates that were not given are 0.
pub type Point = [f64; 3];

/// Fills in the coordinates that were not given.
pub(super) fn point<const D: usize>(given: [f64; D]) -> Point {
    const { assert!(D <= 3, "a position has at most three coordinates") };
    std::array::from_fn(|axis| given.get(axis).copied().unwrap_or(0.0))
}

/// The coordinates worth showing: z is left out where it is 0.
pub(super) fn shown(position: &Point) -> &[f64] {
    &position[..if position[2] == 0.0 { 2 } else { 3 }]
}

/// One device at one moment. A program's sensors are worked out from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Context {
    /// The device. Ids are `0..n`.
    pub id: DeviceId,
    /// Where it is.
    pub position: Point,
    /// Seconds since the run began.
    pub time: f64,
    pub(super) seed: Seed,
}

impl Context {
    /// The id, as an index into a list with an item for each device.
    #[inline]
    pub fn index(&self) -> usize {
        self.id.0 as usize
    }

    /// A number in `0.0..1.0`, fixed by the seed, the device, the time and `stream`.
    ///
    /// Give each sensor its own `stream`, so that their noises are independent.
    pub fn noise(&self, stream: u64) -> f64 {
        let device = self.seed.of(Purpose::Noise, self.id.0);
        device.and(self.time.to_bits()).and(stream).unit()
    }
}

/// A sensor that a test can override on single devices while the simulation runs.
///
/// ```
/// use xc_runtime::{DeviceId, blocks::distance_to, sim::*};
///
/// let source = Readings::new(|device| device.id == DeviceId(0));
/// let mut sim = Scenario::grid([3], 1.0).start(|device| distance_to(source.read(device)))?;
/// sim.run_until_equal(10.0, |device| device.position[0])?;
///
/// source.set(DeviceId(2), true);
/// sim.run_until_equal(10.0, |device| [0.0, 1.0, 0.0][device.index()])?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Readings<'f, T> {
    field: Box<dyn Fn(Context) -> T + 'f>,
    overrides: RefCell<BTreeMap<DeviceId, T>>,
}

impl<'f, T: Clone> Readings<'f, T> {
    /// A sensor that reads `field`, which may vary with the device, its place and the time.
    pub fn new(field: impl Fn(Context) -> T + 'f) -> Self {
        Self {
            field: Box::new(field),
            overrides: RefCell::default(),
        }
    }

    /// What the sensor reads on a device.
    pub fn read(&self, device: Context) -> T {
        let fixed = self.overrides.borrow().get(&device.id).cloned();
        fixed.unwrap_or_else(|| (self.field)(device))
    }

    /// Makes one device read `value` from now on.
    pub fn set(&self, id: DeviceId, value: T) {
        self.overrides.borrow_mut().insert(id, value);
    }

    /// Undoes [`set`](Self::set).
    pub fn unset(&self, id: DeviceId) {
        self.overrides.borrow_mut().remove(&id);
    }
}

impl<T: fmt::Debug> fmt::Debug for Readings<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Readings")
            .field("overrides", &self.overrides.borrow())
            .finish_non_exhaustive()
    }
}
