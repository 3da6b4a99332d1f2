//! A device's last two messages.

use std::mem;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

/// A message that several devices hold. Counting them atomically is slower, and only threads need it.
pub(super) trait Parcel: Deref<Target: Sized> + From<Self::Target> + Clone {
    /// The message, if nobody else holds it.
    fn get_mut(&mut self) -> Option<&mut Self::Target>;
}

impl<M> Parcel for Rc<M> {
    fn get_mut(&mut self) -> Option<&mut M> {
        Self::get_mut(self)
    }
}

impl<M> Parcel for Arc<M> {
    fn get_mut(&mut self) -> Option<&mut M> {
        Self::get_mut(self)
    }
}

/// Followers read it where it lies. It moves to the heap only if somebody must keep it for longer.
#[derive(Default)]
pub(super) enum Sent<P: Parcel> {
    #[default]
    Nothing,
    Here(P::Target),
    Shared(P),
}

impl<P: Parcel> Sent<P> {
    #[inline(always)]
    pub(super) fn get(&self) -> Option<&P::Target> {
        match self {
            Self::Here(message) => Some(message),
            Self::Shared(parcel) => Some(parcel),
            Self::Nothing => None,
        }
    }

    /// The message, if nobody else holds it.
    #[inline(always)]
    pub(super) fn get_mut(&mut self) -> Option<&mut P::Target> {
        match self {
            Self::Here(message) => Some(message),
            Self::Shared(parcel) => parcel.get_mut(),
            Self::Nothing => None,
        }
    }

    #[inline(always)]
    pub(super) fn share(&mut self) -> P {
        match self {
            Self::Shared(parcel) => parcel.clone(),
            _ => self.move_to_heap(),
        }
    }

    #[inline(never)]
    fn move_to_heap(&mut self) -> P {
        let Self::Here(message) = mem::take(self) else {
            unreachable!("only a device that has run is heard")
        };
        let parcel = P::from(message);
        *self = Self::Shared(parcel.clone());
        parcel
    }
}
