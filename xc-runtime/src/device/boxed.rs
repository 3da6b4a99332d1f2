//! A device and its program on the heap.

use alloc::boxed::Box;
use core::fmt;
use core::ops::{Deref, DerefMut};
use core::time::Duration;

use super::any::Owner;
use super::{AnyDevice, Device, Program, Programmed, Runs};
use crate::{DeviceId, Export};

/// A device with its program, which takes `I` and gives `O`, for a struct to own.
///
/// It has the methods of [`Runs`] and [`AnyDevice`]. For an input that borrows, as
/// `&Settings` does, or a program that is not `Send` and `Sync`, write out the `Box<dyn` [`Runs`]`>`.
///
/// ```
/// use std::time::Duration;
/// use xc_runtime::{BoxedDevice, DeviceId, blocks::distance_to};
///
/// struct Robot {
///     device: BoxedDevice<bool, f64>,
/// }
///
/// let device = BoxedDevice::new(DeviceId(1), Duration::from_secs(3), distance_to);
/// let mut robot = Robot { device };
/// assert_eq!(robot.device.round(Duration::ZERO, true), 0.0);
/// assert_eq!(robot.device.encode(&mut [0; 64])?.len(), 16);
/// # Ok::<(), xc_runtime::EncodeError>(())
/// ```
pub struct BoxedDevice<I, O>(Box<dyn Runs<I, O> + Send + Sync>);

impl<I, O> BoxedDevice<I, O> {
    /// [`Device::new`], [`running`](Device::running) `program`.
    ///
    /// For other limits, or for [`Device::lending`], make the device first and convert it with `into`.
    pub fn new<F, Form: 'static>(id: DeviceId, retention: Duration, program: F) -> Self
    where
        F: Program<I, Form, Output = O, Export: Send + Sync> + Send + Sync + 'static,
    {
        Device::new(id, retention).running(program).into()
    }
}

impl<E, F, Form: 'static, I, O> From<Programmed<E, F, Form>> for BoxedDevice<I, O>
where
    E: Export + Send + Sync,
    F: Program<I, Form, Export = E, Output = O> + Send + Sync + 'static,
{
    fn from(device: Programmed<E, F, Form>) -> Self {
        Self(Box::new(device))
    }
}

impl<I, O> Runs<I, O> for BoxedDevice<I, O> {
    fn round(&mut self, now: Duration, input: I) -> O {
        self.0.round(now, input)
    }
}

impl<D: Runs<I, O> + ?Sized, I, O> Runs<I, O> for Box<D> {
    fn round(&mut self, now: Duration, input: I) -> O {
        D::round(self, now, input)
    }
}

impl<I, O> Owner for BoxedDevice<I, O> {}
impl<D: AnyDevice + ?Sized> Owner for Box<D> {}

impl<I, O> Deref for BoxedDevice<I, O> {
    type Target = dyn Runs<I, O> + Send + Sync;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl<I, O> DerefMut for BoxedDevice<I, O> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut *self.0
    }
}

impl<I, O> fmt::Debug for BoxedDevice<I, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
