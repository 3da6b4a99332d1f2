//! Turns what an exchange sends into its slot.

use super::lanes::{Lifted, Local, Neighbouring};
use crate::NValue;
use crate::export::{Addressed, Broadcast};
use crate::round::raw::fill::Fill;
use crate::round::{Lane, Round};

/// A value that can be sent, and the kind of slot that it needs.
pub trait Outgoing {
    /// The type of its entries.
    type Message;
    /// The slot.
    type Slot;

    /// Fills the slot.
    fn to_slot(&self, round: &Round<'_>, spare: Option<&mut Self::Slot>) -> Self::Slot;
}

impl<T: Clone> Outgoing for Local<T> {
    type Message = T;
    type Slot = Broadcast<T>;

    #[inline(always)]
    fn to_slot(&self, _: &Round<'_>, _: Option<&mut Broadcast<T>>) -> Broadcast<T> {
        Broadcast(self.0.clone())
    }
}

impl<T: Clone + PartialEq> Outgoing for NValue<T> {
    type Message = T;
    type Slot = Addressed<T>;

    #[inline(always)]
    fn to_slot(&self, round: &Round<'_>, spare: Option<&mut Addressed<T>>) -> Addressed<T> {
        Addressed::from_lanes(
            round,
            spare,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |lane| self.at(lane).clone(),
        )
    }
}

impl<P: Copy, T: Clone + PartialEq, F: Fn(P, Lane) -> T> Outgoing for Lifted<P, F> {
    type Message = T;
    type Slot = Addressed<T>;

    #[inline(always)]
    fn to_slot(&self, round: &Round<'_>, spare: Option<&mut Addressed<T>>) -> Addressed<T> {
        Addressed::from_lanes(
            round,
            spare,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |lane| self.at(lane),
        )
    }
}

impl<T> Addressed<T> {
    /// Keeps every entry. One that is `==` to the default may still differ from it, as -0.0 does from 0.0.
    #[inline(always)]
    fn from_lanes(
        round: &Round<'_>,
        spare: Option<&mut Self>,
        value_at: impl Fn(Lane) -> T,
    ) -> Self {
        let Self {
            default,
            mut entries,
            ..
        } = Self::uniform(value_at(Lane::Default), spare);
        let own = Some(value_at(round.own_lane()));
        let ids = round.ids;
        entries.fill_with(
            ids.len(),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |index| (ids[index], value_at(Lane::of(ids, index))),
        );
        Self {
            default,
            own,
            entries,
        }
    }
}
