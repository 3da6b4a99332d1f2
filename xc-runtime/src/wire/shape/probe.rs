//! A deserialiser that follows a path into a type, and reports the node at its end.
//!
//! Values that must be made on the way, such as the earlier elements of a tuple, are samples.

mod access;
mod run;

use core::any::TypeId;
use core::fmt;

use serde::de::{self, Deserializer, Visitor};

use self::access::{Children, Field, Variant};
pub(super) use self::run::{Errand, MAX_ATTEMPTS, Run};
use super::choices::Choices;
use super::node::{Kind, Node};

/// Ends a run: the node was found, or a sample was rejected.
#[derive(Debug)]
pub(super) struct Stop;

type Step<T> = Result<T, Stop>;

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the probe stopped")
    }
}

impl de::StdError for Stop {}

impl de::Error for Stop {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self
    }
}

/// A compound node that a probe is inside.
struct Enclosing<'a> {
    visitor: TypeId,
    /// The number of choices up to and including this node's own.
    choices: u16,
    outer: Option<&'a Enclosing<'a>>,
}

/// Deserialises one node.
pub(super) struct Probe<'a, 'p, E> {
    run: &'a mut Run<'p, E>,
    /// The rest of the path, or `None` off the path, where a sample is wanted.
    path: Option<&'p [u16]>,
    enclosing: Option<&'a Enclosing<'a>>,
}

impl<'a, 'p, E: Errand> Probe<'a, 'p, E> {
    fn is_sought(&self) -> bool {
        self.path.is_some_and(<[u16]>::is_empty)
    }

    /// Reports `node` and stops, if it is the one sought.
    fn report(&mut self, node: Node) -> Step<()> {
        if self.is_sought() {
            self.run.found.get_or_insert(node);
            return Err(Stop);
        }
        Ok(())
    }

    fn choose(&mut self, options: usize) -> Step<usize> {
        self.run.choices.choose(options).ok_or(Stop)
    }

    fn scalar<T: Copy>(mut self, kind: Kind, samples: &[T], nth: impl Fn(u16) -> T) -> Step<T> {
        self.report(Node::new(kind, 0))?;
        if let Some(serial) = self.run.errand.serial() {
            return Ok(nth(serial));
        }
        samples
            .get(self.choose(samples.len())?)
            .copied()
            .ok_or(Stop)
    }

    /// Gives a collection's visitor to the errand, if the collection is the node sought.
    #[inline(always)]
    fn hand_over<'de, V: Visitor<'de>>(&mut self, kind: Kind, visitor: V) -> Option<V> {
        if !self.is_sought() {
            return Some(visitor);
        }
        self.run.errand.collection(kind, visitor);
        None
    }

    /// Arrives at a compound node. Returns the child that the path takes or, off the path, one of
    /// `options` for a sample.
    fn arrive(
        &mut self,
        visitor: TypeId,
        node: Node,
        options: usize,
    ) -> Step<(usize, Enclosing<'a>)> {
        let outwards = core::iter::successors(self.enclosing, |node| node.outer);
        if let Some((levels, same)) = outwards
            .enumerate()
            .find(|(_, node)| node.visitor == visitor)
        {
            self.report(Node::new(Kind::Recursive, levels))?;
            // A sample that holds its own type would never end: try another variant there.
            self.run.choices.blame_first(same.choices);
            return Err(Stop);
        }
        self.report(node)?;
        let child = match self.path.as_mut().and_then(|path| path.split_off_first()) {
            Some(&child) => usize::from(child),
            None if options == 1 => 0,
            None => {
                let option = self.choose(options)?;
                let serial = self.run.errand.serial();
                serial.map_or(option, |serial| (option + usize::from(serial)) % options)
            }
        };
        Ok((
            child,
            Enclosing {
                visitor,
                choices: self.run.choices.made(),
                outer: self.enclosing,
            },
        ))
    }

    fn inside<'b>(&'b mut self, node: &'b Enclosing<'b>) -> Probe<'b, 'p, E> {
        Probe {
            run: self.run,
            path: self.path,
            enclosing: Some(node),
        }
    }
}

macro_rules! scalars {
    ($($method:ident: $kind:ident, $visit:ident, $samples:expr, $nth:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Step<V::Value> {
            visitor.$visit(self.scalar(Kind::$kind, &$samples, $nth)?)
        }
    )*};
}

macro_rules! strings {
    ($($method:ident: $kind:ident, $visit:ident, $samples:expr, $nth:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(mut self, visitor: V) -> Step<V::Value> {
            let visitor = self.hand_over(Kind::$kind, visitor);
            let sample = self.scalar(Kind::$kind, &$samples, $nth)?;
            visitor.ok_or(Stop)?.$visit(sample)
        }
    )*};
}

const TEXTS: [&str; 3] = ["", "a", "1"];
const BYTES: [&[u8]; 3] = [&[], &[1; 16], &[1; 32]];

fn letter(serial: u16) -> &'static str {
    const LETTERS: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    &LETTERS[usize::from(serial) % LETTERS.len()..][..1]
}

impl<'de, E: Errand> Deserializer<'de> for Probe<'_, '_, E> {
    type Error = Stop;

    scalars! {
        deserialize_bool: Bool, visit_bool, [false, true], |n| n % 2 == 1;
        deserialize_u8: U8, visit_u8, [1, 0, 100], |n| n as u8;
        deserialize_u16: U16, visit_u16, [1, 0, 100], Into::into;
        deserialize_u32: U32, visit_u32, [1, 0, 100], Into::into;
        deserialize_u64: U64, visit_u64, [1, 0, 100], Into::into;
        deserialize_u128: U128, visit_u128, [1, 0, 100], Into::into;
        deserialize_i8: I8, visit_i8, [1, 0, -1], |n| n as i8;
        deserialize_i16: I16, visit_i16, [1, 0, -1], u16::cast_signed;
        deserialize_i32: I32, visit_i32, [1, 0, -1], Into::into;
        deserialize_i64: I64, visit_i64, [1, 0, -1], Into::into;
        deserialize_i128: I128, visit_i128, [1, 0, -1], Into::into;
        deserialize_f32: F32, visit_f32, [1.0, 0.0, 0.5], Into::into;
        deserialize_f64: F64, visit_f64, [1.0, 0.0, 0.5], Into::into;
        deserialize_char: Char, visit_char, ['a', '1'], |n| char::from(n as u8);
    }

    strings! {
        deserialize_str: Text, visit_borrowed_str, TEXTS, letter;
        deserialize_string: Text, visit_borrowed_str, TEXTS, letter;
        deserialize_bytes: Bytes, visit_borrowed_bytes, BYTES, |n| letter(n).as_bytes();
        deserialize_byte_buf: Bytes, visit_borrowed_bytes, BYTES, |n| letter(n).as_bytes();
    }

    fn deserialize_unit<V: Visitor<'de>>(mut self, visitor: V) -> Step<V::Value> {
        self.report(Node::new(Kind::Unit, 0))?;
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Step<V::Value> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(mut self, visitor: V) -> Step<V::Value> {
        match self.arrive(typeid::of::<V>(), Node::new(Kind::Option, 1), 2)? {
            (0, _) if self.path.is_none() => visitor.visit_none(),
            (_, node) => visitor.visit_some(self.inside(&node)),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        mut self,
        _: &str,
        visitor: V,
    ) -> Step<V::Value> {
        let (_, node) = self.arrive(typeid::of::<V>(), Node::new(Kind::Newtype, 1), 1)?;
        visitor.visit_newtype_struct(self.inside(&node))
    }

    fn deserialize_seq<V: Visitor<'de>>(mut self, visitor: V) -> Step<V::Value> {
        let visitor = self.hand_over(Kind::Sequence, visitor);
        let (choice, node) = self.arrive(typeid::of::<V>(), Node::new(Kind::Sequence, 1), 2)?;
        let len = if self.path.is_some() { 1 } else { choice };
        visitor
            .ok_or(Stop)?
            .visit_seq(Children::new(self.inside(&node), len, 0))
    }

    fn deserialize_map<V: Visitor<'de>>(mut self, visitor: V) -> Step<V::Value> {
        let visitor = self.hand_over(Kind::Map, visitor);
        let (choice, node) = self.arrive(typeid::of::<V>(), Node::new(Kind::Map, 2), 2)?;
        let entries = if self.path.is_some() { 1 } else { choice };
        visitor
            .ok_or(Stop)?
            .visit_map(Children::new(self.inside(&node), 2 * entries, choice))
    }

    fn deserialize_tuple<V: Visitor<'de>>(mut self, len: usize, visitor: V) -> Step<V::Value> {
        let (child, node) = self.arrive(typeid::of::<V>(), Node::new(Kind::Tuple, len), 1)?;
        visitor.visit_seq(Children::new(self.inside(&node), len, child))
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        len: usize,
        visitor: V,
    ) -> Step<V::Value> {
        self.deserialize_tuple(len, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Step<V::Value> {
        let (child, node) =
            self.arrive(typeid::of::<V>(), Node::named::<V>(Kind::Struct, fields), 1)?;
        // Asking for a field by name needs no samples of the others, but not every struct allows it.
        if self.path.is_some() && self.choose(2)? == 0 {
            visitor.visit_map(Field {
                name: fields.get(child).copied(),
                probe: self.inside(&node),
            })
        } else {
            visitor.visit_seq(Children::new(self.inside(&node), fields.len(), child))
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        mut self,
        _: &str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Step<V::Value> {
        let shape = Node::named::<V>(Kind::Enum, variants);
        let (index, node) = self.arrive(typeid::of::<V>(), shape, variants.len())?;
        visitor.visit_enum(Variant {
            index: index as u32,
            probe: self.inside(&node),
        })
    }

    fn deserialize_any<V: Visitor<'de>>(mut self, visitor: V) -> Step<V::Value> {
        self.report(Node::new(Kind::SelfDescribing, 0))?;
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any!(identifier ignored_any);

    fn is_human_readable(&self) -> bool {
        false
    }
}
