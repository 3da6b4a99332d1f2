//! Values as bytes. Nothing here knows of slots.

mod cursor;
mod distortion;
mod error;
mod fidelity;
mod header;
mod shape;
mod value;
mod version;

pub use cursor::{Reader, Writer};
pub use distortion::Distortion;
pub use error::{EncodeError, FrameError};
pub(crate) use fidelity::same_as;
pub use header::frame_sender;
#[cfg(feature = "secure")]
pub(crate) use header::peek;
pub(crate) use header::{FIXED_HEADER_BYTES, Header};
pub use shape::UnboundedCause;
pub(crate) use shape::{Fingerprinter, max_size, varint_size};
pub(crate) use version::{FORMAT_VERSION, SEALED_VERSION};
