//! The start of a frame or a checkpoint.

use super::{EncodeError, FORMAT_VERSION, FrameError, Reader, SEALED_VERSION, Writer};
use crate::DeviceId;

/// The bytes before the sender's id: the version, the fingerprint and the sequence.
pub(crate) const FIXED_HEADER_BYTES: usize = 1 + 4 + 2;

/// Whose round a frame or a checkpoint holds.
pub(crate) struct Header {
    pub(crate) fingerprint: u32,
    /// The sender's count of rounds, which wraps.
    pub(crate) sequence: u16,
    pub(crate) sender: DeviceId,
}

impl Header {
    #[inline]
    pub(crate) fn write(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError> {
        writer.bytes(self.fingerprint.to_le_bytes());
        writer.bytes(self.sequence.to_le_bytes());
        writer.value(&self.sender)
    }

    #[inline]
    pub(crate) fn read(reader: &mut Reader<'_>) -> Result<Self, FrameError> {
        Ok(Self {
            fingerprint: u32::from_le_bytes(reader.bytes()?),
            sequence: u16::from_le_bytes(reader.bytes()?),
            sender: reader.value()?,
        })
    }
}

/// The header of a frame, plain or sealed, and its length.
pub(crate) fn peek(frame: &[u8]) -> Result<(Header, usize), FrameError> {
    let mut reader = Reader::new(frame, DeviceId(0), 0);
    match reader.bytes()? {
        [FORMAT_VERSION | SEALED_VERSION] => {}
        [version] => return Err(FrameError::OtherVersion { version }),
    }
    let header = Header::read(&mut reader)?;
    Ok((header, frame.len() - reader.bytes_left()))
}

/// The sender that a frame names, plain or sealed: to route it, or to look up its distance.
///
/// Only the header is read, so this does not show that the frame is sound or authentic.
///
/// # Errors
///
/// If the header is cut short, malformed or of another format version.
pub fn frame_sender(frame: &[u8]) -> Result<DeviceId, FrameError> {
    peek(frame).map(|(header, _)| header.sender)
}
