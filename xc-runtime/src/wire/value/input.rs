//! The scalars and lengths of the format.

use super::ReadFault;

pub(super) type Read<T> = Result<T, ReadFault>;

/// The unread bytes, and how many elements all sequences and maps together have claimed and may claim.
pub(super) struct Input<'de> {
    bytes: &'de [u8],
    elements_claimed: usize,
    most_elements: usize,
}

impl<'de> Input<'de> {
    #[inline]
    pub(super) fn new(bytes: &'de [u8], most_elements: usize) -> Self {
        Self {
            bytes,
            elements_claimed: 0,
            most_elements,
        }
    }

    #[inline]
    pub(super) fn rest(&self) -> &'de [u8] {
        self.bytes
    }

    #[inline]
    pub(super) fn elements_claimed(&self) -> usize {
        self.elements_claimed
    }

    #[inline]
    pub(super) fn array<const N: usize>(&mut self) -> Read<[u8; N]> {
        let (head, rest) = self.bytes.split_first_chunk().ok_or(ReadFault::Truncated)?;
        self.bytes = rest;
        Ok(*head)
    }

    #[inline]
    fn slice(&mut self, len: usize) -> Read<&'de [u8]> {
        self.bytes.split_off(..len).ok_or(ReadFault::Truncated)
    }

    #[inline]
    pub(super) fn flag(&mut self) -> Read<bool> {
        match self.array()? {
            [0] => Ok(false),
            [1] => Ok(true),
            _ => Err(ReadFault::Malformed),
        }
    }

    /// Reads a varint. A marker for a width that `T` cannot hold is malformed.
    #[inline]
    pub(super) fn unsigned<T: From<u8> + TryFrom<u128>>(&mut self) -> Read<T> {
        let wide = match self.array()? {
            [small @ ..=250] => return Ok(small.into()),
            [251] => u16::from_le_bytes(self.array()?).into(),
            [252] if size_of::<T>() >= 4 => u32::from_le_bytes(self.array()?).into(),
            [253] if size_of::<T>() >= 8 => u64::from_le_bytes(self.array()?).into(),
            [254] if size_of::<T>() >= 16 => u128::from_le_bytes(self.array()?),
            _ => return Err(ReadFault::Malformed),
        };
        T::try_from(wide).map_err(|_| ReadFault::Malformed)
    }

    #[inline]
    fn length(&mut self) -> Read<usize> {
        usize::try_from(self.unsigned::<u64>()?).map_err(|_| ReadFault::Truncated)
    }

    #[inline]
    pub(super) fn counted_bytes(&mut self) -> Read<&'de [u8]> {
        let len = self.length()?;
        self.slice(len)
    }

    /// The bytes of one character, as many as the first announces.
    pub(super) fn character(&mut self) -> Read<&'de [u8]> {
        let lead = self.bytes.first().ok_or(ReadFault::Truncated)?;
        self.slice(lead.leading_ones().clamp(1, 4) as usize)
    }

    #[inline]
    pub(super) fn claim_elements(&mut self) -> Read<usize> {
        let len = self.length()?;
        if len > self.most_elements - self.elements_claimed {
            return Err(ReadFault::Truncated);
        }
        self.elements_claimed += len;
        Ok(len)
    }
}
