//! One device: it takes frames, runs rounds and gives frames, and does no I/O.

mod inbox;
pub(crate) mod time;

use core::fmt;
use core::time::Duration;

use self::inbox::Inbox;
use self::time::here;
use crate::export::Export;
use crate::wire::{self, EncodeError, FrameError, Header};
use crate::{Aggregate, DeviceId};

/// One device of a network, running the program whose export is `E`.
///
/// `E` is inferred from the first [`round`](Self::round). Times are on the device's own clock, from
/// any starting point.
///
/// ```
/// use std::time::Duration;
/// use xc_runtime::prelude::*;
///
/// #[aggregate]
/// fn oldest_nearby(age: u8) -> u8 {
///     nfold(max, nbr(0, age), age)
/// }
///
/// let retention = Duration::from_secs(3);
/// let mut left = Device::new(DeviceId(1), retention);
/// let mut right = Device::new(DeviceId(2), retention);
/// let mut buffer = [0; 64];
///
/// left.round(Duration::ZERO, oldest_nearby(70));
/// right.receive(left.encode(&mut buffer)?, Duration::ZERO, 5.0)?;
/// assert_eq!(right.round(Duration::from_secs(1), oldest_nearby(30)), 70);
/// assert_eq!(right.round(Duration::from_secs(4), oldest_nearby(30)), 30);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Device<E> {
    id: DeviceId,
    fingerprint: u32,
    sequence: u16,
    inbox: Inbox<E>,
    /// The export of the last round, and its time.
    last: Option<(E, Duration)>,
    /// The export before that, kept for its buffers.
    #[cfg(feature = "alloc")]
    spare: Option<E>,
}

impl<E: Export> Device<E> {
    /// A device that has heard nothing and run no round.
    ///
    /// A neighbour's message is read in every round while its age is at most `retention`.
    pub fn new(id: DeviceId, retention: Duration) -> Self {
        Self {
            id,
            fingerprint: wire::fingerprint::<E>(),
            sequence: 0,
            inbox: Inbox::new(retention),
            last: None,
            #[cfg(feature = "alloc")]
            spare: None,
        }
    }

    /// Takes a frame heard at `now` from a sender `distance` away, in place of that sender's last.
    ///
    /// The device's own frame, heard back, is ignored.
    ///
    /// # Errors
    ///
    /// If the frame cannot be taken, the error says why, and the device holds what it held.
    #[inline]
    pub fn receive(
        &mut self,
        frame: &[u8],
        now: Duration,
        distance: f64,
    ) -> Result<(), FrameError> {
        let (header, export) = wire::decode(frame, self.fingerprint, self.id)?;
        if header.sender == self.id {
            return Ok(());
        }
        if distance.is_nan() || distance < 0.0 {
            return Err(FrameError::BadDistance { distance });
        }
        self.inbox.keep(header.sender, export, now, distance)
    }

    /// Runs one round at time `now`, and gives the program's result.
    #[inline]
    pub fn round<A: Aggregate<Export = E>>(&mut self, now: Duration, program: A) -> A::Output {
        let here = here(self.id, now, self.last.as_ref().map(|&(_, time)| time));
        let own = self.last.as_ref().map(|(export, _)| export);
        #[cfg(feature = "alloc")]
        let spare = self.spare.as_mut();
        #[cfg(not(feature = "alloc"))]
        let spare = None;
        let (output, export) = self.inbox.run(now, here, own, spare, program);

        let _previous = self.last.replace((export, now));
        #[cfg(feature = "alloc")]
        {
            self.spare = _previous.map(|(export, _)| export);
        }
        self.sequence = self.sequence.wrapping_add(1);
        output
    }

    /// Writes the last round's frame into `buffer`, and gives the part that it fills.
    ///
    /// One frame serves all neighbours.
    ///
    /// # Errors
    ///
    /// If there has been no round, or the buffer is too small; that error gives the size needed.
    #[inline]
    pub fn encode<'b>(&self, buffer: &'b mut [u8]) -> Result<&'b [u8], EncodeError> {
        let (export, _) = self.last.as_ref().ok_or(EncodeError::NoRound)?;
        let header = Header {
            fingerprint: self.fingerprint,
            sequence: self.sequence,
            sender: self.id,
        };
        wire::encode(&header, export, buffer)
    }
}

impl<E> Device<E> {
    /// This device's id.
    pub fn id(&self) -> DeviceId {
        self.id
    }

    /// How long a neighbour's message is read for.
    pub fn retention(&self) -> Duration {
        self.inbox.retention()
    }

    /// The neighbours whose messages are held, in ascending id. A round drops those that expired.
    pub fn neighbours(&self) -> &[DeviceId] {
        self.inbox.senders()
    }
}

impl<E> fmt::Debug for Device<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Device")
            .field("id", &self.id)
            .field("retention", &self.retention())
            .field("neighbours", &self.neighbours())
            .finish_non_exhaustive()
    }
}
