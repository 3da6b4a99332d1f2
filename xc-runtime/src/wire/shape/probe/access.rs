//! How a visitor reaches the children of a probed node.

use serde::de::value::{StrDeserializer, U32Deserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::{Kind, Node, Probe, Step, Stop};

/// Children in order: the path goes on into one of them, and the others are samples.
pub(super) struct Children<'a, 'p> {
    probe: Probe<'a, 'p>,
    len: usize,
    on_path: usize,
    next: usize,
}

impl<'a, 'p> Children<'a, 'p> {
    pub(super) fn new(probe: Probe<'a, 'p>, len: usize, on_path: usize) -> Self {
        Self {
            probe,
            len,
            on_path,
            next: 0,
        }
    }

    fn next_child(&mut self) -> Option<Probe<'_, 'p>> {
        if self.next == self.len {
            return None;
        }
        let Probe {
            run,
            path,
            enclosing,
        } = &mut self.probe;
        let leaves_path = path.is_some() && self.next != self.on_path;
        self.next += 1;
        // A sample may be of a type that the path is inside: it need only not hold itself.
        let (path, enclosing) = if leaves_path {
            (None, None)
        } else {
            (*path, *enclosing)
        };
        Some(Probe {
            run,
            path,
            enclosing,
        })
    }
}

impl<'de> de::SeqAccess<'de> for Children<'_, '_> {
    type Error = Stop;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Step<Option<S::Value>> {
        self.next_child()
            .map(|child| seed.deserialize(child))
            .transpose()
    }
}

impl<'de> de::MapAccess<'de> for Children<'_, '_> {
    type Error = Stop;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Step<Option<S::Value>> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Step<S::Value> {
        seed.deserialize(self.next_child().ok_or(Stop)?)
    }
}

/// The one field of a struct that the path goes into.
pub(super) struct Field<'a, 'p> {
    pub(super) name: Option<&'static str>,
    pub(super) probe: Probe<'a, 'p>,
}

impl<'de> de::MapAccess<'de> for Field<'_, '_> {
    type Error = Stop;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Step<Option<S::Value>> {
        seed.deserialize(StrDeserializer::new(self.name.take().ok_or(Stop)?))
            .map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Step<S::Value> {
        let Probe {
            run,
            path,
            enclosing,
        } = &mut self.probe;
        seed.deserialize(Probe {
            run,
            path: *path,
            enclosing: *enclosing,
        })
    }
}

/// One variant of an enum.
pub(super) struct Variant<'a, 'p> {
    pub(super) index: u32,
    pub(super) probe: Probe<'a, 'p>,
}

impl<'de, 'a, 'p> de::EnumAccess<'de> for Variant<'a, 'p> {
    type Error = Stop;
    type Variant = Probe<'a, 'p>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Step<(S::Value, Probe<'a, 'p>)> {
        Ok((
            seed.deserialize(U32Deserializer::<Stop>::new(self.index))?,
            self.probe,
        ))
    }
}

impl<'de> de::VariantAccess<'de> for Probe<'_, '_> {
    type Error = Stop;

    fn unit_variant(mut self) -> Step<()> {
        self.report(Node::new(Kind::Unit, 0))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Step<S::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Step<V::Value> {
        self.deserialize_tuple(len, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Step<V::Value> {
        self.deserialize_struct("", fields, visitor)
    }
}
