//! The slot of an exchange that sends each neighbour its own value.

use core::mem;

use super::{Describer, Export, Held, Origin, Sent};
use crate::capacity::{MAX_NEIGHBOURS, Store, has_room, push};
use crate::engine::lanes::Lane;
use crate::engine::round::Round;
use crate::layout::SlotKind;
use crate::wire::{EncodeError, FrameError, Reader, Writer};
use crate::{DeviceId, Message};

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
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn to(sent: &Self, receiver: DeviceId) -> &T {
        match sent.entries.binary_search_by_key(&receiver, |(id, _)| *id) {
            Ok(position) => &sent.entries[position].1,
            Err(_) => &sent.default,
        }
    }

    #[cfg(not(feature = "alloc"))]
    #[inline(always)]
    fn to(sent: &Held<Self>, _: DeviceId) -> &T {
        &sent.0
    }

    #[inline(always)]
    fn to_self(&self) -> &T {
        self.own.as_ref().unwrap_or(&self.default)
    }
}

impl<T: Message> Export for Addressed<T> {
    const OBSERVED: bool = true;

    fn write<const WHOLE: bool>(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError> {
        writer.value(&self.default)?;
        writer.count(self.entries.len())?;
        for (id, value) in &self.entries {
            writer.value(id)?;
            writer.value(value)?;
        }
        if WHOLE {
            writer.optional(self.own.as_ref())?;
        }
        Ok(())
    }

    fn read(reader: &mut Reader<'_>) -> Result<Held<Self>, FrameError> {
        let (mut message, receiver) = (reader.value()?, reader.receiver());
        read_entries(reader, |id, value| {
            if id == receiver {
                message = value;
            }
            Ok(())
        })?;
        #[cfg(feature = "alloc")]
        return Ok(Self::uniform(message, None));
        #[cfg(not(feature = "alloc"))]
        Ok(super::Broadcast(message))
    }

    fn restore(reader: &mut Reader<'_>) -> Result<Self, FrameError> {
        let mut slot = Self::uniform(reader.value()?, None);
        read_entries(reader, |id, value| {
            if !has_room(slot.entries.len(), MAX_NEIGHBOURS) {
                let limit = MAX_NEIGHBOURS;
                return Err(FrameError::TooManyNeighbours { limit });
            }
            push(&mut slot.entries, (id, value));
            Ok(())
        })?;
        slot.own = reader.optional()?;
        Ok(slot)
    }

    fn describe<D: Describer>(describer: &mut D, origin: Origin) {
        describer.value::<T>(SlotKind::PerNeighbour, origin, size_of::<Self>());
    }
}

#[inline]
fn read_entries<T: Message>(
    reader: &mut Reader<'_>,
    mut take: impl FnMut(DeviceId, T) -> Result<(), FrameError>,
) -> Result<(), FrameError> {
    let mut previous = None;
    for _ in 0..reader.count()? {
        let id: DeviceId = reader.value()?;
        if previous.replace(id) >= Some(id) {
            return Err(FrameError::Malformed);
        }
        take(id, reader.value()?)?;
    }
    Ok(())
}
