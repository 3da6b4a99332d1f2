//! The slots that hold one site's values.

use core::mem;

use super::{Describer, Export, Origin};
use crate::capacity::{MAX_NEIGHBOURS, Store, push};
use crate::engine::lanes::Lane;
use crate::engine::round::Round;
use crate::layout::SlotKind;
use crate::wire::{EncodeError, FrameError, Reader, Writer};
use crate::{DeviceId, Message};

/// The slot of an exchange whose messages have type `T`.
pub trait Sent<T> {
    /// The message for a neighbour.
    fn to(&self, receiver: DeviceId) -> &T;

    /// The message for the sender itself.
    fn to_self(&self) -> &T;
}

/// One value for all neighbours.
pub struct Broadcast<T>(pub(crate) T);

impl<T> Sent<T> for Broadcast<T> {
    #[inline(always)]
    fn to(&self, _: DeviceId) -> &T {
        &self.0
    }

    #[inline(always)]
    fn to_self(&self) -> &T {
        &self.0
    }
}

impl<T: Message> Export for Broadcast<T> {
    const OBSERVED: bool = true;

    #[inline]
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError> {
        writer.value(&self.0)
    }

    #[inline]
    fn read(reader: &mut Reader<'_>) -> Result<Self, FrameError> {
        reader.value().map(Self)
    }

    fn describe<D: Describer>(describer: &mut D, origin: Origin) {
        describer.value::<T>(SlotKind::Broadcast, origin, size_of::<Self>());
    }
}

/// A default, and the entries that differ from it.
pub struct Addressed<T> {
    default: T,
    own: Option<T>,
    /// In ascending id.
    entries: Store<(DeviceId, T), MAX_NEIGHBOURS>,
}

impl<T> Addressed<T> {
    #[inline(always)]
    pub(crate) fn uniform(default: T, spare: Option<&mut Self>) -> Self {
        let spare_entries = spare.map(|spare| mem::take(&mut spare.entries));
        let mut entries = spare_entries.unwrap_or_default();
        entries.clear();
        Self {
            default,
            own: None,
            entries,
        }
    }

    #[inline(always)]
    pub(crate) fn from_lanes(
        round: &Round<'_>,
        spare: Option<&mut Self>,
        value_at: impl Fn(Lane) -> T,
    ) -> Self
    where
        T: PartialEq,
    {
        let mut slot = Self::uniform(value_at(Lane::Default), spare);
        slot.own = Some(value_at(round.own_lane())).filter(|own| *own != slot.default);
        for index in 0..round.ids.len() {
            let value = value_at(round.lane(index));
            if value != slot.default {
                push(&mut slot.entries, (round.ids[index], value));
            }
        }
        slot
    }
}

impl<T> Sent<T> for Addressed<T> {
    #[inline(always)]
    fn to(&self, receiver: DeviceId) -> &T {
        match self.entries.binary_search_by_key(&receiver, |(id, _)| *id) {
            Ok(position) => &self.entries[position].1,
            Err(_) => &self.default,
        }
    }

    #[inline(always)]
    fn to_self(&self) -> &T {
        self.own.as_ref().unwrap_or(&self.default)
    }
}

impl<T: Message> Export for Addressed<T> {
    const OBSERVED: bool = true;

    fn write(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError> {
        writer.value(&self.default)?;
        writer.count(self.entries.len())?;
        self.entries.iter().try_for_each(|(id, value)| {
            writer.value(id)?;
            writer.value(value)
        })
    }

    /// Keeps only the receiver's own entry, as the default.
    fn read(reader: &mut Reader<'_>) -> Result<Self, FrameError> {
        let mut default = reader.value()?;
        let mut previous = None;
        for _ in 0..reader.count()? {
            let id: DeviceId = reader.value()?;
            if previous.replace(id) >= Some(id) {
                return Err(FrameError::Malformed);
            }
            let value = reader.value()?;
            if id == reader.receiver() {
                default = value;
            }
        }
        Ok(Self::uniform(default, None))
    }

    fn describe<D: Describer>(describer: &mut D, origin: Origin) {
        describer.value::<T>(SlotKind::PerNeighbour, origin, size_of::<Self>());
    }
}

/// The state of a `rep`. It is `None` in an export that came in a frame.
pub struct State<T>(pub(crate) Option<T>);

impl<T: Message> Export for State<T> {
    const OBSERVED: bool = false;

    #[inline(always)]
    fn write(&self, _: &mut Writer<'_>) -> Result<(), EncodeError> {
        Ok(())
    }

    #[inline(always)]
    fn read(_: &mut Reader<'_>) -> Result<Self, FrameError> {
        Ok(Self(None))
    }

    fn describe<D: Describer>(describer: &mut D, origin: Origin) {
        describer.value::<T>(SlotKind::State, origin, size_of::<Self>());
    }
}
