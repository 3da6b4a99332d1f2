//! The built-ins that own a slot: `exchange`, its short forms, and `rep`.

use core::marker::PhantomData;

use super::lanes::Neighbouring;
use super::outgoing::Outgoing;
use crate::export::{Addressed, Broadcast, Sent, State};
use crate::round::pending::Pending;
use crate::round::raw::view::View;
use crate::round::site::Site;
use crate::round::{Lane, Round};
use crate::values::Hint;
use crate::{DeviceId, Message};

/// What an exchange received, read in place from the neighbours' exports.
pub struct Received<'r, S, I> {
    id: DeviceId,
    places: &'r [Hint],
    neighbours: View<'r, S>,
    own: Option<&'r S>,
    init: I,
}

impl<S, I: Clone> Clone for Received<'_, S, I> {
    fn clone(&self) -> Self {
        Self {
            init: self.init.clone(),
            ..*self
        }
    }
}

impl<S: Sent<I::Item>, I: Neighbouring> Neighbouring for Received<'_, S, I> {
    type Item = I::Item;

    #[inline(always)]
    fn at(&self, lane: Lane) -> &I::Item {
        let message = match lane {
            Lane::Default => None,
            Lane::Own(_) => self.own.map(S::to_self),
            Lane::Neighbour { index, count, .. } => self
                .neighbours
                .rows(0..count)
                .get(index)
                .map(|sent| S::to(sent, self.id, self.places.get(index))),
        };
        match message {
            Some(message) => message,
            None => self.init.at(lane),
        }
    }
}

/// Where an exchange puts the messages of type `T` that it sends.
pub struct Outbox<'r, 's, S, T> {
    round: &'r Round<'r>,
    spare: Option<&'r mut S>,
    slot: &'s mut Pending<S>,
    message: PhantomData<T>,
}

/// Starts an exchange.
#[inline(always)]
pub fn receive<'r, 's, T: Message, S, I: Neighbouring<Item = T>>(
    init: I,
    site: Site<'r, S>,
    slot: &'s mut Pending<S>,
) -> (Received<'r, S, I>, Outbox<'r, 's, S, T>) {
    let received = Received {
        id: site.round.here.id,
        places: site.round.places,
        neighbours: site.neighbours,
        own: site.own,
        init,
    };
    let outbox = Outbox {
        round: site.round,
        spare: site.spare,
        slot,
        message: PhantomData,
    };
    (received, outbox)
}

impl<S, T> Outbox<'_, '_, S, T> {
    /// Sends a value, local or neighbouring, and gives it back.
    #[inline(always)]
    pub fn send<V: Outgoing<Message = T, Slot = S>>(self, value: V) -> V {
        self.slot.set(value.to_slot(self.round, self.spare));
        value
    }
}

impl<T> Outbox<'_, '_, Broadcast<T>, T> {
    /// Sends one value to all.
    #[inline(always)]
    pub fn broadcast(self, value: T) {
        self.slot.set(Broadcast(value));
    }

    /// Sends one value to all, and gives it back.
    #[inline(always)]
    pub fn retsend(self, value: T) -> T
    where
        T: Clone,
    {
        self.broadcast(value.clone());
        value
    }
}

impl<T: Clone> Outbox<'_, '_, Addressed<T>, T> {
    /// Sends one value to all, where another arm sends one to each. Gives it back.
    #[inline(always)]
    pub fn send_as_default(self, value: T) -> T {
        self.slot.set(Addressed::uniform(value.clone(), self.spare));
        value
    }
}

/// What the body of an exchange ends in.
#[diagnostic::on_unimplemented(
    message = "the body of `exchange` gives `{Self}`, and it must give what to return and what to send",
    label = "not a pair",
    note = "write `(ret, send)`, or `retsend(value)` to return and send the same value"
)]
pub trait ReturnAndSend<R, S> {
    /// The pair.
    fn pair(self) -> (R, S);
}

#[diagnostic::do_not_recommend]
impl<R, S> ReturnAndSend<R, S> for (R, S) {
    #[inline(always)]
    fn pair(self) -> Self {
        self
    }
}

/// The built-in `retsend`, where it does not end an exchange.
#[inline(always)]
pub fn twice<T: Clone>(value: T, (): ()) -> (T, T) {
    (value.clone(), value)
}

/// The built-in `nbr`, for a local value.
#[inline(always)]
pub fn nbr_broadcast<'r, T: Message, I: Neighbouring<Item = T>>(
    init: I,
    value: T,
    site: Site<'r, Broadcast<T>>,
    slot: &mut Pending<Broadcast<T>>,
) -> Received<'r, Broadcast<T>, I> {
    let (received, outbox) = receive(init, site, slot);
    outbox.broadcast(value);
    received
}

/// The built-in `nbr`.
#[inline(always)]
pub fn nbr<'r, T: Message, I: Neighbouring<Item = T>, V: Outgoing<Message = T>>(
    init: I,
    value: V,
    site: Site<'r, V::Slot>,
    slot: &mut Pending<V::Slot>,
) -> Received<'r, V::Slot, I> {
    let (received, outbox) = receive(init, site, slot);
    outbox.send(value);
    received
}

/// The built-in `neighbouring`.
#[inline(always)]
pub fn neighbouring<'r, T: Message, V: Neighbouring<Item = T> + Outgoing<Message = T>>(
    value: V,
    mut site: Site<'r, V::Slot>,
    slot: &mut Pending<V::Slot>,
) -> Received<'r, V::Slot, V> {
    slot.set(value.to_slot(site.round, site.spare.take()));
    site.own = None;
    receive(value, site, slot).0
}

/// Where `rep` puts its new state. It holds `clone`, so that a type without one is a single error.
pub struct Keeper<'s, T>(&'s mut Pending<State<T>>, fn(&T) -> T);

/// Starts a `rep`: gives last round's state, or else `init`.
#[inline(always)]
pub fn recall<'s, T: Message>(
    init: T,
    site: Site<'_, State<T>>,
    slot: &'s mut Pending<State<T>>,
) -> (T, Keeper<'s, T>) {
    let old = site.own.and_then(|state| state.0.clone());
    (old.unwrap_or(init), Keeper(slot, T::clone))
}

impl<T> Keeper<'_, T> {
    /// Keeps a value for the next round, and gives it back.
    #[inline(always)]
    pub fn keep(self, value: T) -> T {
        self.0.set(State(Some(self.1(&value))));
        value
    }
}
