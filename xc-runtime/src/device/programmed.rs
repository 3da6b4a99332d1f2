//! A device that keeps its program, so that input and output are enough to name it.

use core::fmt;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
use core::time::Duration;

use super::any::Owner;
use super::program::TakesTurn;
use super::{AnyDevice, Device, Program, lend};
use crate::Export;

/// A device with its program, which takes `I` and gives `O`. [`Device::running`] makes one.
///
/// Hold it as a type parameter, `impl Runs<..>`, `&mut dyn Runs<..>` or `Box<dyn Runs<..>>`; only the
/// last needs an allocator. Write `for<'a>` where the input borrows for one round.
///
/// ```
/// use std::time::Duration;
/// use xc_runtime::{Runs, prelude::*};
///
/// struct Settings {
///     gain: u32,
/// }
///
/// #[aggregate]
/// fn total(settings: &Settings, reading: u32) -> u32 {
///     rep(0, |sum| sum + settings.gain * reading)
/// }
///
/// struct Meter {
///     settings: Settings,
///     device: Box<dyn for<'a> Runs<(&'a Settings, u32), u32> + Send>,
/// }
///
/// let device = Device::new(DeviceId(1), Duration::from_secs(3)).running(total);
/// let mut meter = Meter { settings: Settings { gain: 2 }, device: Box::new(device) };
/// assert_eq!(meter.device.round(Duration::ZERO, (&meter.settings, 5)), 10);
/// meter.settings.gain = 3;
/// assert_eq!(meter.device.round(Duration::from_secs(1), (&meter.settings, 5)), 25);
/// ```
pub trait Runs<I, O>: AnyDevice {
    /// Runs one round at time `now`, and gives the program's result.
    fn round(&mut self, now: Duration, input: I) -> O;
}

/// A [`Device`] and its program `F`. Its type is inferred, so hold it as a [`Runs`].
pub struct Programmed<E: Export, F, Form> {
    device: Device<E>,
    program: F,
    form: PhantomData<fn() -> Form>,
}

impl<E: Export> Device<E> {
    /// Gives the device its program: an aggregate function, or a closure that returns a call.
    ///
    /// A round's input is the function's argument, or the tuple of its arguments. A closure cannot
    /// return a call that borrows from its arguments: for that, use [`lending`](Self::lending).
    #[inline]
    pub fn running<F, I, Form>(self, program: F) -> Programmed<E, F, Form>
    where
        F: Program<I, Form, Export = E>,
    {
        Programmed {
            device: self,
            program,
            form: PhantomData,
        }
    }

    /// Like [`running`](Self::running), for a closure whose call borrows from the input or from its
    /// own variables. It is given the [`Turn`](crate::Turn) and the input. Write the types of both.
    ///
    /// ```
    /// use std::time::Duration;
    /// use xc_runtime::{Turn, prelude::*};
    ///
    /// #[aggregate]
    /// fn longest_yet(words: &[&str]) -> usize {
    ///     let longest = words.iter().map(|word| word.len()).max().unwrap_or(0);
    ///     rep(0, |old| max(old, longest))
    /// }
    ///
    /// let device = Device::new(DeviceId(1), Duration::from_secs(3));
    /// let mut device = device.lending(|turn: Turn<_>, line: &str| {
    ///     let words: Vec<_> = line.split(' ').collect();
    ///     turn.run(longest_yet(&words))
    /// });
    /// assert_eq!(device.round(Duration::ZERO, "a device lends"), 6);
    /// ```
    // A bound of `FnMut` would infer those types, and so tie the input to a single lifetime.
    #[inline]
    pub fn lending<F, I>(self, program: F) -> Programmed<E, F, TakesTurn<E>>
    where
        F: Program<I, TakesTurn<E>, Export = E>,
    {
        self.running(program)
    }
}

impl<E: Export, F, Form> Programmed<E, F, Form> {
    /// Runs one round at time `now`, and gives the program's result.
    #[inline]
    pub fn round<I>(&mut self, now: Duration, input: I) -> F::Output
    where
        F: Program<I, Form, Export = E>,
    {
        let program = lend(|turn| self.program.take(turn, input));
        self.device.round(now, program)
    }
}

impl<E: Export, F, Form, I, O> Runs<I, O> for Programmed<E, F, Form>
where
    F: Program<I, Form, Export = E, Output = O>,
{
    #[inline]
    fn round(&mut self, now: Duration, input: I) -> O {
        Programmed::round(self, now, input)
    }
}

impl<E: Export, F, Form> Owner for Programmed<E, F, Form> {}

impl<E: Export, F, Form> Deref for Programmed<E, F, Form> {
    type Target = Device<E>;

    #[inline]
    fn deref(&self) -> &Device<E> {
        &self.device
    }
}

impl<E: Export, F, Form> DerefMut for Programmed<E, F, Form> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Device<E> {
        &mut self.device
    }
}

impl<E: Export, F, Form> fmt::Debug for Programmed<E, F, Form> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.device.fmt(f)
    }
}
