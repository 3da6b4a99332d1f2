//! What the self-stabilising patterns need beyond an exchange.

use super::exchange::{Outbox, Received, receive};
use super::lanes::Neighbouring;
use crate::Message;
use crate::round::pending::Pending;
use crate::round::site::Site;
use crate::round::{Lane, Round};

/// The value that `minimising` started from, which is the default of what it received.
#[inline(always)]
pub fn default_entry<N: Neighbouring<Item: Clone>>(value: &N) -> N::Item {
    value.at(Lane::Default).clone()
}

/// Last round's result of `raising`.
#[inline(always)]
pub fn own_entry<N: Neighbouring<Item: Clone>>(value: &N, round: &Round<'_>) -> N::Item {
    value.at(round.own_lane()).clone()
}

/// The messages of neighbours of lower rank, and the default for everyone else.
#[derive(Clone)]
pub struct FromLower<R, N> {
    /// Its default is this device's rank.
    ranks: R,
    messages: N,
}

impl<R: Neighbouring<Item: PartialOrd>, N: Neighbouring> Neighbouring for FromLower<R, N> {
    type Item = N::Item;

    #[inline(always)]
    fn at(&self, lane: Lane) -> &N::Item {
        let is_lower = self.ranks.at(lane) < self.ranks.at(Lane::Default);
        self.messages
            .at(if is_lower { lane } else { Lane::Default })
    }
}

/// Starts the exchange of `acyclic`.
#[inline(always)]
pub fn receive_from_lower<
    'r,
    's,
    T: Message,
    S,
    R: Neighbouring<Item: PartialOrd>,
    I: Neighbouring<Item = T>,
>(
    ranks: R,
    null: I,
    site: Site<'r, S>,
    slot: &'s mut Pending<S>,
) -> (FromLower<R, Received<'r, S, I>>, Outbox<'r, 's, S, T>) {
    let (messages, outbox) = receive(null, site, slot);
    (FromLower { ranks, messages }, outbox)
}

/// The start and the target of `converging`, which have one type.
#[inline(always)]
pub fn alike<T>(init: T, target: T) -> (T, T) {
    (init, target)
}
