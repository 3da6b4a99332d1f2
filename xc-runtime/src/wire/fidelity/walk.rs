//! Shows a visitor what a value's `Serialize` gives, one level at a time, without writing it.

use core::any::type_name;
use core::fmt::{self, Display, Write};

use serde::ser::{self, Serialize, Serializer};

/// An error ends the walk, and carries nothing.
pub(super) type Walked = fmt::Result;

/// Serde shows a set as a sequence, so only the type's name tells that its order is chance.
#[inline]
fn is_hash_table<Collection>() -> bool {
    type_name::<Collection>().starts_with("&std::collections::hash::")
}

pub(super) trait Visitor {
    /// An integer, a length, or a byte of text.
    #[inline]
    fn number(&mut self, _: u64) {}

    #[inline]
    fn float(&mut self, bits: u64, _is_negative: bool) {
        self.number(bits);
    }

    #[inline]
    fn variant(&mut self, _index: u32, _name: &str) {}

    /// A field or other part, which the visitor may [`walk`] in turn.
    fn part<T: Serialize + ?Sized>(&mut self, part: &T) -> Walked;

    /// An item of a sequence or map.
    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, item: &T, _in_hash_table: bool) -> Walked {
        self.part(item)
    }
}

#[inline]
pub(super) fn walk<T: Serialize + ?Sized>(value: &T, visitor: &mut impl Visitor) -> Walked {
    value.serialize(Walk(visitor))
}

struct Walk<'v, V>(&'v mut V);

impl<V: Visitor> Walk<'_, V> {
    #[inline]
    fn numbers(&mut self, numbers: impl IntoIterator<Item = u64>) -> Walked {
        numbers.into_iter().for_each(|number| self.0.number(number));
        Ok(())
    }

    #[inline]
    fn items(mut self, items: impl Iterator<Item: Serialize>, in_hash_table: bool) -> Walked {
        let mut count = 0;
        self.0.number(count);
        for item in items {
            self.0.item(&item, in_hash_table)?;
            count += 1;
        }
        self.numbers([count])
    }
}

impl<V: Visitor> Write for Walk<'_, V> {
    fn write_str(&mut self, text: &str) -> Walked {
        self.numbers(text.bytes().map(u64::from))
    }
}

type Name = &'static str;

macro_rules! leaves {
    ($($method:ident($($argument:tt: $kind:ty)?) => $numbers:expr;)*) => {$(
        #[inline]
        fn $method(mut self, $($argument: $kind)?) -> Walked {
            self.numbers($numbers)
        }
    )*};
}

macro_rules! compounds {
    ($($method:ident($($argument:tt: $kind:ty),*) -> $compound:ident $(, $visit:ident $what:tt)?;)*) => {$(
        type $compound = Self;

        #[inline]
        fn $method(self, $($argument: $kind),*) -> Result<Self, fmt::Error> {
            $(self.0.$visit $what;)?
            Ok(self)
        }
    )*};
}

impl<V: Visitor> Serializer for Walk<'_, V> {
    type Ok = ();
    type Error = fmt::Error;

    leaves! {
        serialize_bool(v: bool) => [v.into()];
        serialize_char(v: char) => [v.into()];
        serialize_u8(v: u8) => [v.into()];
        serialize_u16(v: u16) => [v.into()];
        serialize_u32(v: u32) => [v.into()];
        serialize_u64(v: u64) => [v];
        serialize_u128(v: u128) => [v as u64, (v >> 64) as u64];
        serialize_i8(v: i8) => [v as u64];
        serialize_i16(v: i16) => [v as u64];
        serialize_i32(v: i32) => [v as u64];
        serialize_i64(v: i64) => [v as u64];
        serialize_i128(v: i128) => [v as u64, (v >> 64) as u64];
        serialize_bytes(v: &[u8]) => [v.len() as u64].into_iter().chain(v.iter().map(|&b| b.into()));
        serialize_none() => [0];
        serialize_unit() => [];
        serialize_unit_struct(_: Name) => [];
    }

    compounds! {
        serialize_seq(len: Option<usize>) -> SerializeSeq, number(len.unwrap_or(0) as u64);
        serialize_map(len: Option<usize>) -> SerializeMap, number(len.unwrap_or(0) as u64);
        serialize_tuple(_: usize) -> SerializeTuple;
        serialize_tuple_struct(_: Name, _: usize) -> SerializeTupleStruct;
        serialize_struct(_: Name, _: usize) -> SerializeStruct;
        serialize_tuple_variant(_: Name, index: u32, name: Name, _: usize) -> SerializeTupleVariant, variant(index, name);
        serialize_struct_variant(_: Name, index: u32, name: Name, _: usize) -> SerializeStructVariant, variant(index, name);
    }

    #[inline]
    fn serialize_f32(self, v: f32) -> Walked {
        self.0.float(v.to_bits().into(), v.is_sign_negative());
        Ok(())
    }

    #[inline]
    fn serialize_f64(self, v: f64) -> Walked {
        self.0.float(v.to_bits(), v.is_sign_negative());
        Ok(())
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Walked {
        self.serialize_bytes(text.as_bytes())
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Walked {
        self.0.number(1);
        self.0.part(value)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Walked {
        self.0.part(value)
    }

    #[inline]
    fn serialize_unit_variant(self, _: Name, index: u32, name: Name) -> Walked {
        self.0.variant(index, name);
        Ok(())
    }

    #[inline]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        index: u32,
        name: Name,
        value: &T,
    ) -> Walked {
        self.0.variant(index, name);
        self.0.part(value)
    }

    #[inline]
    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Walked {
        self.items(items.into_iter(), is_hash_table::<I>())
    }

    #[inline]
    fn collect_map<K: Serialize, T: Serialize, I: IntoIterator<Item = (K, T)>>(
        self,
        entries: I,
    ) -> Walked {
        self.items(entries.into_iter(), is_hash_table::<I>())
    }

    fn collect_str<T: Display + ?Sized>(mut self, value: &T) -> Walked {
        write!(self, "{value}")?;
        // No byte is this, so it marks the end.
        self.numbers([u64::MAX])
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

macro_rules! parts {
    ($($compound:ident: $($method:ident($($key:ty)?) => $visit:ident($($hashed:expr)?)),*;)*) => {$(
        impl<V: Visitor> ser::$compound for Walk<'_, V> {
            type Ok = ();
            type Error = fmt::Error;

            $(#[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $(_: $key,)? value: &T) -> Walked {
                self.0.$visit(value, $($hashed)?)
            })*

            #[inline]
            fn end(self) -> Walked {
                Ok(())
            }
        }
    )*};
}

parts! {
    SerializeSeq: serialize_element() => item(false);
    SerializeMap: serialize_key() => item(false), serialize_value() => item(false);
    SerializeTuple: serialize_element() => part();
    SerializeTupleStruct: serialize_field() => part();
    SerializeTupleVariant: serialize_field() => part();
    SerializeStruct: serialize_field(Name) => part();
    SerializeStructVariant: serialize_field(Name) => part();
}
