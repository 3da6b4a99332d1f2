//! How a visitor reaches the children of a probed node.

use serde::de::value::{StrDeserializer, U32Deserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::{Errand, Kind, Node, Probe, Step, Stop};

/// Children in order: the path goes on into one of them, and the others are samples.
pub(super) struct Children<'a, 'p, E> {
    probe: Probe<'a, 'p, E>,
    len: usize,
    on_path: usize,
    next: usize,
}

impl<'a, 'p, E: Errand> Children<'a, 'p, E> {
    pub(super) fn new(probe: Probe<'a, 'p, E>, len: usize, on_path: usize) -> Self {
        Self {
            probe,
            len,
            on_path,
            next: 0,
        }
    }

    fn next_child(&mut self) -> Option<Probe<'_, 'p, E>> {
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

impl<'de, E: Errand> de::SeqAccess<'de> for Children<'_, '_, E> {
    type Error = Stop;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Step<Option<S::Value>> {
        self.next_child()
            .map(|child| seed.deserialize(child))
            .transpose()
    }
}

impl<'de, E: Errand> de::MapAccess<'de> for Children<'_, '_, E> {
    type Error = Stop;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Step<Option<S::Value>> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Step<S::Value> {
        seed.deserialize(self.next_child().ok_or(Stop)?)
    }
}

/// The one field of a struct that the path goes into.
pub(super) struct Field<'a, 'p, E> {
    pub(super) name: Option<&'static str>,
    pub(super) probe: Probe<'a, 'p, E>,
}

impl<'de, E: Errand> de::MapAccess<'de> for Field<'_, '_, E> {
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
pub(super) struct Variant<'a, 'p, E> {
    pub(super) index: u32,
    pub(super) probe: Probe<'a, 'p, E>,
}

impl<'de, 'a, 'p, E: Errand> de::EnumAccess<'de> for Variant<'a, 'p, E> {
    type Error = Stop;
    type Variant = Probe<'a, 'p, E>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Step<(S::Value, Probe<'a, 'p, E>)> {
        Ok((
            seed.deserialize(U32Deserializer::<Stop>::new(self.index))?,
            self.probe,
        ))
    }
}

impl<'de, E: Errand> de::VariantAccess<'de> for Probe<'_, '_, E> {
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
