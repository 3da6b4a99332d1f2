//! One message as bytes, in bincode's standard format.
//!
//! | Value | Bytes |
//! |---|---|
//! | `bool`, `u8`, `i8` | one |
//! | other unsigned integers | one if below 251; else 251, 252, 253 or 254, then 2, 4, 8 or 16 little-endian bytes |
//! | other signed integers | zigzag (0, -1, 1, -2 become 0, 1, 2, 3), then as unsigned |
//! | `f32`, `f64` | the bits, little-endian |
//! | `char` | UTF-8 |
//! | string, bytes, sequence, map | the length as a `u64`, then the contents |
//! | `Option` | 0, or 1 and the value |
//! | tuple, array, struct | the fields in order |
//! | enum | the variant's index as a `u32`, then its fields |

mod guard;
mod input;
mod reader;
#[cfg(test)]
mod tests;

use bincode::config::standard;
use bincode::enc::write::SizeWriter;
use bincode::error::EncodeError;
use serde::Serialize;
use serde::de::DeserializeOwned;

use self::guard::Guard;
use self::input::Input;
use self::reader::Reader;
use crate::MAX_VALUE_DEPTH;

/// By how many a value's sequence and map elements may outnumber its bytes. Only elements that
/// take no bytes, as in a `Vec<()>`, can.
const MAX_EMPTY_ELEMENTS: usize = 256;

/// Why a value was not written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WriteFault {
    /// The buffer is too small.
    Full,
    /// Its `Serialize` failed, skipped a field (`skip_serializing_if`), gave a sequence of unknown
    /// length, or nested more deeply than [`MAX_VALUE_DEPTH`].
    Unserialisable,
}

/// Why a value was not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReadFault {
    /// The bytes end before the value does.
    Truncated,
    /// The bytes are no value of this type.
    Malformed,
    /// The type asks what comes next, and the bytes do not describe themselves.
    NeedsDescription,
    /// The value nests more deeply than [`MAX_VALUE_DEPTH`].
    TooDeep,
}

/// Writes `value` at the start of `buffer`, and returns the number of bytes.
#[inline]
pub(crate) fn write_value<T: Serialize + ?Sized>(
    value: &T,
    buffer: &mut [u8],
) -> Result<usize, WriteFault> {
    bincode::serde::encode_into_slice(guarded(value), buffer, standard()).map_err(write_fault)
}

/// The number of bytes that [`write_value`] needs.
#[inline]
pub(crate) fn value_size<T: Serialize + ?Sized>(value: &T) -> Result<usize, WriteFault> {
    let mut size = SizeWriter::default();
    bincode::serde::encode_into_writer(guarded(value), &mut size, standard())
        .map_err(write_fault)?;
    Ok(size.bytes_written)
}

#[inline]
fn guarded<T: ?Sized>(inner: &T) -> Guard<&T> {
    Guard {
        inner,
        levels_left: MAX_VALUE_DEPTH,
    }
}

#[inline]
fn write_fault(error: EncodeError) -> WriteFault {
    match error {
        EncodeError::UnexpectedEnd => WriteFault::Full,
        _ => WriteFault::Unserialisable,
    }
}

/// Reads a value from the start of `bytes`, and returns it with the bytes that follow it.
///
/// Time and memory are in proportion to `bytes`, whatever lengths they claim.
#[inline]
pub(crate) fn take_value<T: DeserializeOwned>(bytes: &[u8]) -> Result<(T, &[u8]), ReadFault> {
    let mut input = Input::new(bytes, bytes.len() + MAX_EMPTY_ELEMENTS);
    let value = T::deserialize(Reader::new(&mut input, MAX_VALUE_DEPTH))?;
    // The value may not spend the allowance of the bytes that follow it.
    if input.elements_claimed() > bytes.len() - input.rest().len() + MAX_EMPTY_ELEMENTS {
        return Err(ReadFault::Malformed);
    }
    Ok((value, input.rest()))
}
