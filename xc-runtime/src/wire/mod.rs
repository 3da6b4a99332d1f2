//! Exports as bytes: frames and checkpoints.

mod checkpoint;
mod cursor;
mod error;
mod fingerprint;
mod frame;
mod shape;
mod value;

pub use checkpoint::CheckpointError;
pub(crate) use checkpoint::{restore, save};
pub use cursor::{Reader, Writer};
pub use error::{EncodeError, FrameError};
pub(crate) use fingerprint::fingerprint;
pub use frame::frame_sender;
pub(crate) use frame::{FIXED_HEADER_BYTES, Header, decode, encode};
#[cfg(feature = "secure")]
pub(crate) use frame::{FORMAT_VERSION, SEALED_VERSION, peek};
pub(crate) use shape::{max_size, varint_size};
