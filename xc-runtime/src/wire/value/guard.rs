//! Refuses to write what the reader could not read back: a skipped field, or too deep a value.

use core::fmt::Display;

use serde::ser::{self, Error, Serialize, Serializer};

/// A value, a serialiser or one of its compounds, with the levels of nesting that are left to it.
pub(super) struct Guard<T> {
    pub(super) inner: T,
    pub(super) levels_left: usize,
}

impl<T> Guard<T> {
    #[inline]
    fn beside<U>(&self, inner: U) -> Guard<U> {
        Guard {
            inner,
            levels_left: self.levels_left,
        }
    }
}

impl<S: Serializer> Guard<S> {
    /// Calls the serialiser with the levels that are left one level down.
    #[inline]
    fn deeper<T>(self, write: impl FnOnce(S, usize) -> Result<T, S::Error>) -> Result<T, S::Error> {
        match self.levels_left.checked_sub(1) {
            Some(levels_left) => write(self.inner, levels_left),
            None => Err(Error::custom("too deep")),
        }
    }
}

impl<T: Serialize + ?Sized> Serialize for Guard<&T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.inner.serialize(self.beside(serializer))
    }
}

type Name = &'static str;

macro_rules! leaves {
    ($($method:ident($($argument:ident: $kind:ty),*);)*) => {$(
        #[inline]
        fn $method(self, $($argument: $kind),*) -> Result<S::Ok, S::Error> {
            self.inner.$method($($argument),*)
        }
    )*};
}

macro_rules! wrappers {
    ($($method:ident($($argument:ident: $kind:ty),*);)*) => {$(
        #[inline]
        fn $method<T: Serialize + ?Sized>(self, $($argument: $kind,)* inner: &T) -> Result<S::Ok, S::Error> {
            self.deeper(|to, levels_left| to.$method($($argument,)* &Guard { inner, levels_left }))
        }
    )*};
}

macro_rules! compounds {
    ($($method:ident($($argument:ident: $kind:ty),*) -> $compound:ident;)*) => {$(
        type $compound = Guard<S::$compound>;

        #[inline]
        fn $method(self, $($argument: $kind),*) -> Result<Self::$compound, S::Error> {
            self.deeper(|to, levels_left| Ok(Guard { inner: to.$method($($argument),*)?, levels_left }))
        }
    )*};
}

impl<S: Serializer> Serializer for Guard<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    leaves! {
        serialize_bool(v: bool); serialize_char(v: char); serialize_f32(v: f32); serialize_f64(v: f64);
        serialize_u8(v: u8); serialize_u16(v: u16); serialize_u32(v: u32); serialize_u64(v: u64);
        serialize_i8(v: i8); serialize_i16(v: i16); serialize_i32(v: i32); serialize_i64(v: i64);
        serialize_u128(v: u128); serialize_i128(v: i128);
        serialize_str(v: &str); serialize_bytes(v: &[u8]);
        serialize_none(); serialize_unit(); serialize_unit_struct(name: Name);
        serialize_unit_variant(name: Name, index: u32, variant: Name);
    }

    wrappers! {
        serialize_some();
        serialize_newtype_struct(name: Name);
        serialize_newtype_variant(name: Name, index: u32, variant: Name);
    }

    compounds! {
        serialize_seq(len: Option<usize>) -> SerializeSeq;
        serialize_map(len: Option<usize>) -> SerializeMap;
        serialize_tuple(len: usize) -> SerializeTuple;
        serialize_tuple_struct(name: Name, len: usize) -> SerializeTupleStruct;
        serialize_struct(name: Name, len: usize) -> SerializeStruct;
        serialize_tuple_variant(name: Name, index: u32, variant: Name, len: usize) -> SerializeTupleVariant;
        serialize_struct_variant(name: Name, index: u32, variant: Name, len: usize) -> SerializeStructVariant;
    }

    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.inner.collect_str(value)
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

macro_rules! parts {
    ($($compound:ident: $($method:ident($($key:ident)?)),* $(=> $skip:ident)?;)*) => {$(
        impl<C: ser::$compound> ser::$compound for Guard<C> {
            type Ok = C::Ok;
            type Error = C::Error;

            $(#[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $($key: Name,)? value: &T) -> Result<(), C::Error> {
                let value = self.beside(value);
                self.inner.$method($($key,)? &value)
            })*

            // Fields are known by place alone, so the next would be read as the skipped one.
            $(fn $skip(&mut self, _: Name) -> Result<(), C::Error> {
                Err(Error::custom("a field is skipped"))
            })?

            #[inline]
            fn end(self) -> Result<C::Ok, C::Error> {
                self.inner.end()
            }
        }
    )*};
}

parts! {
    SerializeSeq: serialize_element();
    SerializeTuple: serialize_element();
    SerializeMap: serialize_key(), serialize_value();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeStruct: serialize_field(key) => skip_field;
    SerializeStructVariant: serialize_field(key) => skip_field;
}
