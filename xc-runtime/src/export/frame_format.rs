//! A frame: a header, then the export's values and branch tags in slot order.

use super::{Export, Held};
use crate::wire::{EncodeError, FORMAT_VERSION, FrameError, Header, Reader, Writer};
use crate::{DeviceId, Limits};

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
    let Some((header, slots)) = Header::split_from(frame, fingerprint) else {
        return Err(Header::fault(frame, fingerprint));
    };
    if frame.len() > limits.frame_bytes {
        let limit = limits.frame_bytes;
        return Err(FrameError::TooLong { limit });
    }
    let mut reader = Reader::new(slots, receiver, limits.keys);
    let export = E::read(&mut reader)?;
    reader.finish()?;
    Ok((header, export))
}
