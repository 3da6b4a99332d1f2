//! A frame: a header, then the export's values and branch tags in slot order.

use super::{EncodeError, FrameError, Reader, Writer};
use crate::DeviceId;
use crate::export::Export;

pub(super) const FORMAT_VERSION: u8 = 1;

/// What a frame says about itself.
pub(crate) struct Header {
    pub(crate) fingerprint: u32,
    /// The sender's count of rounds, which wraps.
    pub(crate) sequence: u16,
    pub(crate) sender: DeviceId,
}

#[inline]
pub(crate) fn encode<'b, E: Export>(
    header: &Header,
    export: &E,
    buffer: &'b mut [u8],
) -> Result<&'b [u8], EncodeError> {
    let mut writer = Writer::new(buffer);
    writer.bytes([FORMAT_VERSION]);
    writer.bytes(header.fingerprint.to_le_bytes());
    writer.bytes(header.sequence.to_le_bytes());
    writer.value(&header.sender)?;
    export.write(&mut writer)?;
    writer.finish()
}

/// Reads a frame of the program that has `fingerprint`, keeping what is meant for `receiver`.
#[inline]
pub(crate) fn decode<E: Export>(
    frame: &[u8],
    fingerprint: u32,
    receiver: DeviceId,
) -> Result<(Header, E), FrameError> {
    let mut reader = Reader::new(frame, receiver);
    let [version] = reader.bytes()?;
    if version != FORMAT_VERSION {
        return Err(FrameError::OtherVersion { version });
    }
    let header = Header {
        fingerprint: u32::from_le_bytes(reader.bytes()?),
        sequence: u16::from_le_bytes(reader.bytes()?),
        sender: reader.value()?,
    };
    if header.fingerprint != fingerprint {
        return Err(FrameError::OtherProgram {
            theirs: header.fingerprint,
            ours: fingerprint,
        });
    }
    let export = E::read(&mut reader)?;
    reader.finish()?;
    Ok((header, export))
}
