//! How much a device takes from the network.

use super::capacity::{MAX_KEYS, MAX_NEIGHBOURS};

/// How much a [`Device`](crate::Device) takes from the network, which bounds its memory and the
/// time of a round. Give every device of a network the same limits.
///
/// ```
/// use std::time::Duration;
/// use xc_runtime::{Limits, blocks::distance_to, prelude::*};
///
/// let limits = Limits::default().frame_bytes(127).neighbours(12);
/// let mut device = Device::with_limits(DeviceId(1), Duration::from_secs(3), limits);
/// assert_eq!(device.round(Duration::ZERO, distance_to(true)), 0.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The longest frame that is taken or encoded. The default is 65,536.
    pub frame_bytes: usize,
    /// The most neighbours held. The default is 1,024. Without `alloc` the default, and the most
    /// that counts, is [`MAX_NEIGHBOURS`].
    pub neighbours: usize,
    /// The most keys at one `align_on` or `spawn`. The default is 1,024. Without `alloc` the default,
    /// and the most that counts, is [`MAX_KEYS`].
    pub keys: usize,
}

impl Limits {
    /// No limits beyond the build's, for a network whose every frame is trusted.
    pub const NONE: Self = Self {
        frame_bytes: usize::MAX,
        neighbours: usize::MAX,
        keys: usize::MAX,
    };

    /// Sets the longest frame.
    #[must_use]
    pub const fn frame_bytes(mut self, bytes: usize) -> Self {
        self.frame_bytes = bytes;
        self
    }

    /// Sets the most neighbours.
    #[must_use]
    pub const fn neighbours(mut self, count: usize) -> Self {
        self.neighbours = count;
        self
    }

    /// Sets the most keys at one site.
    #[must_use]
    pub const fn keys(mut self, count: usize) -> Self {
        self.keys = count;
        self
    }

    /// Cut down to the room that a build without an allocator has.
    #[inline]
    pub(crate) fn within_capacity(self) -> Self {
        if cfg!(feature = "alloc") {
            return self;
        }
        self.neighbours(self.neighbours.min(MAX_NEIGHBOURS))
            .keys(self.keys.min(MAX_KEYS))
    }
}

impl Default for Limits {
    #[inline]
    fn default() -> Self {
        let (neighbours, keys) = if cfg!(feature = "alloc") {
            (1024, 1024)
        } else {
            (MAX_NEIGHBOURS, MAX_KEYS)
        };
        Self {
            frame_bytes: 65_536,
            neighbours,
            keys,
        }
    }
}
