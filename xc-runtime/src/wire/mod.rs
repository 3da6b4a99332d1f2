//! Frames: exports as bytes.

mod cursor;
mod error;
mod fingerprint;
mod frame;
mod shape;
mod value;

pub use cursor::{Reader, Writer};
pub use error::{EncodeError, FrameError};
pub(crate) use fingerprint::fingerprint;
pub(crate) use frame::{Header, decode, encode};
