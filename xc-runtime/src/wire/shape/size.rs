//! The most bytes that a value of a type can take in a frame.

use serde::de::DeserializeOwned;

use super::capacity::{Offer, capacity};
use super::node::Kind;
use super::probe::Probe;
use super::{MAX_DEPTH, MAX_NODES, find};

/// Why a slot is [`Unbounded`](crate::Unbounded).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnboundedCause {
    /// A string, sequence or map showed no capacity of 4,096 or less.
    NoCapacity,
    /// A function calls itself, or a type holds itself.
    Recursion,
    /// A part of the type cannot be seen through its `Deserialize`.
    Opaque,
    /// The type has over 16,384 parts or 48 levels, the slots have over 256 levels, or the length
    /// does not fit a `usize`.
    TooLarge,
}

type Cause = UnboundedCause;

/// The bytes of an integer, a length or a variant's index.
pub(crate) const fn varint_size(number: u64) -> usize {
    match number {
        0..=250 => 1,
        251..=0xFFFF => 3,
        0x1_0000..=0xFFFF_FFFF => 5,
        _ => 9,
    }
}

/// The size of the longest `T`. It stops at `usize::MAX`.
pub(crate) fn max_size<T: DeserializeOwned>() -> Result<usize, Cause> {
    Measure {
        to_find: |probe| drop(T::deserialize(probe)),
        to_fill: |probe| drop(T::deserialize(probe)),
        path: heapless::Vec::new(),
        nodes_left: MAX_NODES,
    }
    .node()
}

/// A depth-first walk over one type.
struct Measure {
    to_find: fn(Probe<'_, '_, ()>),
    to_fill: fn(Probe<'_, '_, Offer>),
    path: heapless::Vec<u16, MAX_DEPTH>,
    nodes_left: u32,
}

impl Measure {
    fn node(&mut self) -> Result<usize, Cause> {
        self.nodes_left = self.nodes_left.checked_sub(1).ok_or(Cause::TooLarge)?;
        let node = find(self.to_find, &self.path).ok_or(Cause::Opaque)?;
        let children = node.children();
        Ok(match node.kind {
            Kind::Unit => 0,
            Kind::Bool | Kind::U8 | Kind::I8 => 1,
            Kind::U16 | Kind::I16 => 3,
            Kind::U32 | Kind::I32 => 5,
            Kind::U64 | Kind::I64 => 9,
            Kind::U128 | Kind::I128 => 17,
            Kind::F32 | Kind::Char => 4,
            Kind::F64 => 8,
            Kind::Text | Kind::Bytes => self.collection(1)?,
            Kind::Sequence | Kind::Map => {
                let element = self.sum(children)?;
                self.collection(element)?
            }
            Kind::Option => self.child(0)?.saturating_add(1),
            Kind::Newtype | Kind::Tuple | Kind::Struct => self.sum(children)?,
            Kind::Enum => (0..children).try_fold(0, |longest: usize, variant| {
                let index = varint_size(variant as u64);
                Ok(longest.max(self.child(variant)?.saturating_add(index)))
            })?,
            Kind::Recursive => return Err(Cause::Recursion),
            Kind::SelfDescribing | Kind::Repeated | Kind::Unreachable => return Err(Cause::Opaque),
        })
    }

    fn child(&mut self, index: usize) -> Result<usize, Cause> {
        let index = u16::try_from(index).map_err(|_| Cause::TooLarge)?;
        self.path.push(index).map_err(|_| Cause::TooLarge)?;
        let size = self.node();
        self.path.pop();
        size
    }

    fn sum(&mut self, children: usize) -> Result<usize, Cause> {
        (0..children).try_fold(0, |sum: usize, index| {
            Ok(sum.saturating_add(self.child(index)?))
        })
    }

    fn collection(&self, element: usize) -> Result<usize, Cause> {
        let len = capacity(self.to_fill, &self.path).ok_or(Cause::NoCapacity)?;
        Ok(len
            .saturating_mul(element)
            .saturating_add(varint_size(len as u64)))
    }
}
