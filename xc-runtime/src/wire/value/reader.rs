//! A deserialiser for untrusted bytes.
//!
//! bincode's own recurses without limit, allocates whatever length a string claims, and wraps
//! lengths on 32-bit targets.

use core::fmt;

use serde::de::value::U32Deserializer;
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::ReadFault;
use super::input::{Input, Read};

impl fmt::Display for ReadFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Truncated => "the value is cut short",
            Self::Malformed => "the value is malformed",
            Self::NeedsDescription => "the value needs a self-describing format",
            Self::TooDeep => "the value nests too deeply",
        })
    }
}

impl de::StdError for ReadFault {}

impl de::Error for ReadFault {
    #[inline]
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self::Malformed
    }
}

/// Reads one value. The depth travels by value, so it folds away for types that do not recurse.
pub(super) struct Reader<'a, 'de> {
    input: &'a mut Input<'de>,
    levels_left: usize,
}

impl<'a, 'de> Reader<'a, 'de> {
    #[inline]
    pub(super) fn new(input: &'a mut Input<'de>, levels_left: usize) -> Self {
        Self { input, levels_left }
    }

    #[inline]
    fn deeper(self) -> Read<Self> {
        let levels_left = self.levels_left.checked_sub(1).ok_or(ReadFault::TooDeep)?;
        Ok(Self::new(self.input, levels_left))
    }

    #[inline]
    fn elements(self, left: usize) -> Read<Elements<'a, 'de>> {
        Ok(Elements {
            reader: self.deeper()?,
            left,
        })
    }

    /// Visits a sequence or map. Elements left unread would be taken for the next value.
    #[inline]
    fn collection<T>(self, visit: impl FnOnce(&mut Elements<'a, 'de>) -> Read<T>) -> Read<T> {
        let len = self.input.claim_elements()?;
        let mut elements = self.elements(len)?;
        let value = visit(&mut elements)?;
        if elements.left == 0 {
            Ok(value)
        } else {
            Err(ReadFault::Malformed)
        }
    }
}

#[inline]
fn text(bytes: &[u8]) -> Read<&str> {
    core::str::from_utf8(bytes).map_err(|_| ReadFault::Malformed)
}

/// Defines methods that hand the visitor one value read from the input.
macro_rules! scalars {
    ($($method:ident: $visit:ident(|$input:ident| $value:expr);)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
            let $input = self.input;
            visitor.$visit($value)
        }
    )*};
}

macro_rules! zigzag {
    ($input:ident, $unsigned:ty) => {{
        let folded = $input.unsigned::<$unsigned>()?;
        (folded >> 1).cast_signed() ^ -(folded & 1).cast_signed()
    }};
}

impl<'de> Deserializer<'de> for Reader<'_, 'de> {
    type Error = ReadFault;

    scalars! {
        deserialize_bool: visit_bool(|input| input.flag()?);
        deserialize_u8: visit_u8(|input| u8::from_le_bytes(input.array()?));
        deserialize_u16: visit_u16(|input| input.unsigned()?);
        deserialize_u32: visit_u32(|input| input.unsigned()?);
        deserialize_u64: visit_u64(|input| input.unsigned()?);
        deserialize_u128: visit_u128(|input| input.unsigned()?);
        deserialize_i8: visit_i8(|input| i8::from_le_bytes(input.array()?));
        deserialize_i16: visit_i16(|input| zigzag!(input, u16));
        deserialize_i32: visit_i32(|input| zigzag!(input, u32));
        deserialize_i64: visit_i64(|input| zigzag!(input, u64));
        deserialize_i128: visit_i128(|input| zigzag!(input, u128));
        deserialize_f32: visit_f32(|input| f32::from_le_bytes(input.array()?));
        deserialize_f64: visit_f64(|input| f64::from_le_bytes(input.array()?));
        deserialize_str: visit_borrowed_str(|input| text(input.counted_bytes()?)?);
        deserialize_string: visit_borrowed_str(|input| text(input.counted_bytes()?)?);
        deserialize_bytes: visit_borrowed_bytes(|input| input.counted_bytes()?);
        deserialize_byte_buf: visit_borrowed_bytes(|input| input.counted_bytes()?);
    }

    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let encoded = self.input.character()?;
        visitor.visit_char(text(encoded)?.chars().next().ok_or(ReadFault::Malformed)?)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if self.input.flag()? {
            visitor.visit_some(self.deeper()?)
        } else {
            visitor.visit_none()
        }
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self.deeper()?)
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.collection(|elements| visitor.visit_seq(elements))
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.collection(|entries| visitor.visit_map(entries))
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Read<V::Value> {
        visitor.visit_seq(self.elements(len)?)
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        len: usize,
        visitor: V,
    ) -> Read<V::Value> {
        self.deserialize_tuple(len, visitor)
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &[&str],
        visitor: V,
    ) -> Read<V::Value> {
        self.deserialize_tuple(fields.len(), visitor)
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        visitor.visit_enum(self)
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Read<V::Value> {
        Err(ReadFault::NeedsDescription)
    }

    serde::forward_to_deserialize_any!(identifier ignored_any);

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

struct Elements<'a, 'de> {
    reader: Reader<'a, 'de>,
    left: usize,
}

impl<'de> de::SeqAccess<'de> for Elements<'_, 'de> {
    type Error = ReadFault;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some(left) = self.left.checked_sub(1) else {
            return Ok(None);
        };
        self.left = left;
        de::MapAccess::next_value_seed(self, seed).map(Some)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}

impl<'de> de::MapAccess<'de> for Elements<'_, 'de> {
    type Error = ReadFault;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<S::Value> {
        seed.deserialize(Reader::new(self.reader.input, self.reader.levels_left))
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}

impl<'de> de::EnumAccess<'de> for Reader<'_, 'de> {
    type Error = ReadFault;
    type Variant = Self;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Read<(S::Value, Self)> {
        let index = U32Deserializer::<ReadFault>::new(self.input.unsigned()?);
        Ok((seed.deserialize(index)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Reader<'_, 'de> {
    type Error = ReadFault;

    #[inline]
    fn unit_variant(self) -> Read<()> {
        Ok(())
    }

    #[inline]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Read<S::Value> {
        seed.deserialize(self.deeper()?)
    }

    #[inline]
    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Read<V::Value> {
        self.deserialize_tuple(len, visitor)
    }

    #[inline]
    fn struct_variant<V: Visitor<'de>>(self, fields: &[&str], visitor: V) -> Read<V::Value> {
        self.deserialize_tuple(fields.len(), visitor)
    }
}
