//! A device's last two messages.

use std::mem;
use std::sync::Arc;

/// The latest message, and the previous one.
pub(super) type Outbox<M> = [Sent<M>; 2];

/// Followers read it where it lies. It moves to the heap only if somebody must keep it for longer.
#[derive(Default)]
pub(super) enum Sent<M> {
    #[default]
    Nothing,
    Here(M),
    Shared(Arc<M>),
}

impl<M> Sent<M> {
    #[inline(always)]
    pub(super) fn get(&self) -> Option<&M> {
        match self {
            Self::Here(message) => Some(message),
            Self::Shared(message) => Some(message),
            Self::Nothing => None,
        }
    }

    /// The message, if nobody else holds it.
    #[inline(always)]
    pub(super) fn get_mut(&mut self) -> Option<&mut M> {
        match self {
            Self::Here(message) => Some(message),
            Self::Shared(message) => Arc::get_mut(message),
            Self::Nothing => None,
        }
    }

    #[inline]
    pub(super) fn share(&mut self) -> Arc<M> {
        let shared = match self {
            Self::Shared(shared) => return Arc::clone(shared),
            _ => match mem::take(self) {
                Self::Here(message) => Arc::new(message),
                _ => unreachable!("only a device that has run is heard"),
            },
        };
        *self = Self::Shared(Arc::clone(&shared));
        shared
    }
}
