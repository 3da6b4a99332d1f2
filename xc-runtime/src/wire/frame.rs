//! A frame: a header, then the export's values and branch tags in slot order.

use super::{EncodeError, FrameError, Reader, Writer};
use crate::export::{Export, Held};
use crate::{DeviceId, Limits};

/// The first byte of a frame.
pub(crate) const FORMAT_VERSION: u8 = 1;
/// The first byte of a frame that a key has sealed.
pub(crate) const SEALED_VERSION: u8 = 0x80 | FORMAT_VERSION;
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
    pub(super) fn write(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError> {
        writer.bytes(self.fingerprint.to_le_bytes());
        writer.bytes(self.sequence.to_le_bytes());
        writer.value(&self.sender)
    }

    #[inline]
    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self, FrameError> {
        Ok(Self {
            fingerprint: u32::from_le_bytes(reader.bytes()?),
            sequence: u16::from_le_bytes(reader.bytes()?),
            sender: reader.value()?,
        })
    }
}

#[inline]
pub(crate) fn encode<'b, E: Export>(
    header: &Header,
    export: &E,
    limits: Limits,
    buffer: &'b mut [u8],
) -> Result<&'b [u8], EncodeError> {
    let mut writer = Writer::new(buffer, limits);
    writer.bytes([FORMAT_VERSION]);
    header.write(&mut writer)?;
    export.write::<false>(&mut writer)?;
    writer.finish()
}

/// Reads a frame of the program that has `fingerprint`, keeping what is meant for `receiver`.
#[inline]
pub(crate) fn decode<E: Export>(
    frame: &[u8],
    fingerprint: u32,
    receiver: DeviceId,
    limits: Limits,
) -> Result<(Header, Held<E>), FrameError> {
    let mut reader = Reader::new(frame, receiver, limits.keys);
    match reader.bytes()? {
        [FORMAT_VERSION] => {}
        [SEALED_VERSION] => return Err(FrameError::Sealed),
        [version] => return Err(FrameError::OtherVersion { version }),
    }
    let header = Header::read(&mut reader)?;
    if header.fingerprint != fingerprint {
        return Err(FrameError::OtherProgram {
            theirs: header.fingerprint,
            ours: fingerprint,
        });
    }
    if frame.len() > limits.frame_bytes {
        let limit = limits.frame_bytes;
        return Err(FrameError::TooLong { limit });
    }
    let export = E::read(&mut reader)?;
    reader.finish()?;
    Ok((header, export))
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
