//! The versions of the frame format.

/// The first byte of a frame.
pub(crate) const FORMAT_VERSION: u8 = 1;
/// The first byte of a frame that a key has sealed.
pub(crate) const SEALED_VERSION: u8 = 0x80 | FORMAT_VERSION;
