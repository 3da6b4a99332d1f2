//! Why a frame could not be written, or was not taken.

use core::fmt;

use super::frame::FORMAT_VERSION;

/// Why [`Device::receive`](crate::Device::receive) refused a frame. The device holds what it held.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FrameError {
    /// The frame ends before its last value.
    Truncated,
    /// The bytes are not values of the program's message types, or go on after the last one.
    Malformed,
    /// The frame is in another format.
    OtherVersion {
        /// The frame's format version.
        version: u8,
    },
    /// The sender runs another program.
    OtherProgram {
        /// The fingerprint in the frame.
        theirs: u32,
        /// This device's fingerprint.
        ours: u32,
    },
    /// The frame nests recursive calls, or a recursive message, too deeply.
    TooDeep {
        /// The greatest depth allowed.
        limit: usize,
    },
    /// The frame has more keys for one `align_on` or `spawn` than a build without `alloc` holds.
    TooManyKeys {
        /// The capacity, [`MAX_KEYS`](crate::MAX_KEYS).
        limit: usize,
    },
    /// The sender is new, and a build without `alloc` has no room for it.
    TooManyNeighbours {
        /// The capacity, [`MAX_NEIGHBOURS`](crate::MAX_NEIGHBOURS).
        limit: usize,
    },
    /// The distance given with the frame is negative or NaN.
    BadDistance {
        /// The distance.
        distance: f64,
    },
}

impl fmt::Display for FrameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Truncated => f.write_str("the frame is cut short"),
            Self::Malformed => {
                f.write_str("the frame is malformed: its bytes do not fit the program's slots")
            }
            Self::OtherVersion { version } => write!(
                f,
                "the frame has format version {version}, and this device reads version {FORMAT_VERSION}"
            ),
            Self::OtherProgram { theirs, ours } => write!(
                f,
                "the frame is from another program: its fingerprint is {theirs:08x}, not {ours:08x}"
            ),
            Self::TooDeep { limit } => write!(f, "the frame is nested more than {limit} deep"),
            Self::TooManyKeys { limit } => write!(
                f,
                "the frame has more than {limit} keys for one site: \
                 raise XC_MAX_KEYS, or enable the `alloc` feature"
            ),
            Self::TooManyNeighbours { limit } => write!(
                f,
                "the neighbour table is full at {limit}: \
                 raise XC_MAX_NEIGHBOURS, or enable the `alloc` feature"
            ),
            Self::BadDistance { distance } => {
                write!(
                    f,
                    "the distance to the sender is {distance}: it must be 0 or more"
                )
            }
        }
    }
}

impl core::error::Error for FrameError {}

/// Why [`Device::encode`](crate::Device::encode) gave no frame. The device is unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncodeError {
    /// The device has not run a round, so it has nothing to send.
    NoRound,
    /// The frame does not fit.
    BufferTooSmall {
        /// The frame's length.
        needed: usize,
        /// The buffer's length.
        available: usize,
    },
    /// A message's `Serialize` failed, or needs a self-describing format.
    Unserialisable {
        /// The message's type.
        type_name: &'static str,
    },
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoRound => f.write_str("there is no frame to send before the first round"),
            Self::BufferTooSmall { needed, available } => write!(
                f,
                "the buffer is too small: the frame takes {needed} bytes, and it has {available}"
            ),
            Self::Unserialisable { type_name } => {
                write!(f, "a message of type `{type_name}` could not be serialised")
            }
        }
    }
}

impl core::error::Error for EncodeError {}
