//! What becomes of a round's message on each link.
//!
//! A receiver that follows a sender gets each new message for free. So links are visited only if
//! something there may have changed: their length, or whether the message gets through.

use super::air::Air;
use super::crew::Crew;
use super::endpoint::Endpoint;
use super::mailbox::{Delivery, Letter, Sender};
use super::network::{Patch, Turn};
use super::outbox::{Parcel, Sent};
use super::record::Log;
use super::station::{Station, Waiting};
use crate::sim::random::Seed;
use crate::sim::timing::Nanos;
use crate::sim::world::{Follows, Link};

/// The two messages that a sender's followers have been reading, the later first.
pub(super) struct Retired<'r, P: Parcel> {
    pub(super) sender: Sender,
    pub(super) messages: [&'r mut Sent<P>; 2],
    pub(super) sent: [Nanos; 2],
    /// That of the later.
    pub(super) sequence: u16,
}

impl<P: Parcel> Retired<'_, P> {
    /// If the receiver of `link` is following, leaves it with the message that it has.
    #[inline(always)]
    pub(super) fn leave_with<N: Endpoint<Parcel = P>>(
        &mut self,
        receiver: &mut Station<N>,
        link: &mut Link,
    ) {
        if link.follows != Follows::Nothing
            && let Some(mailbox) = receiver.endpoint.mailbox()
        {
            link.follows = Follows::Nothing;
            mailbox.stop_following(self.sender, &mut link.row, |age| Letter {
                message: self.messages[age].share(),
                sequence: self.sequence.wrapping_sub(age as u16),
                heard: self.sent[age],
            });
        }
    }
}

/// A round's message, on its way out.
struct Sending<'s, P: Parcel> {
    turn: &'s Turn,
    air: &'s Air,
    message: &'s mut Sent<P>,
    retired: Retired<'s, P>,
    /// The number of the round.
    round: u64,
}

impl<P: Parcel> Sending<'_, P> {
    fn sequence(&self) -> u16 {
        self.retired.sequence.wrapping_add(1)
    }

    /// Sends a letter, to a receiver that is not following.
    #[inline(always)]
    fn post<N: Endpoint<Parcel = P>>(
        &mut self,
        receiver: &mut Station<N>,
        due: Nanos,
        link: &mut Link,
        luck: impl FnOnce(&Link) -> Seed,
    ) {
        let (turn, air, sender) = (self.turn, self.air, self.retired.sender.id);
        let delivery = Delivery {
            sender,
            distance: link.distance,
            letter: Letter {
                message: self.message.share(),
                sequence: self.sequence(),
                heard: turn.now.saturating_add(air.delay(|| luck(link))),
            },
        };
        if air.is_instant && due > turn.now {
            return receiver
                .endpoint
                .hear(delivery, &mut link.row, air.retention);
        }
        if let Some(mailbox) = receiver.endpoint.mailbox() {
            _ = mailbox.find(sender, &mut link.row);
        }
        let (round, row) = (self.round, link.row);
        let clear_from = turn.sent[0].saturating_add(air.least_delay + air.extra_delay);
        receiver.queue(
            Waiting {
                round,
                row,
                delivery,
            },
            clear_from,
        );
    }
}

/// Updates the receivers that can go on following. It is a loop of its own so that it holds all it needs in registers.
struct Followers<'f, N: Endpoint> {
    sender: Sender,
    /// From seat `first`.
    stations: &'f mut [Station<N>],
    first: usize,
    /// Whether one that misses the message may follow the previous.
    may_lag: bool,
    lost: u64,
}

impl<N: Endpoint> Followers<'_, N> {
    /// Goes on from link number `start`, and gives the first whose receiver needs more.
    #[inline(never)]
    fn carry_on<const HAS_MOVED: bool>(
        &mut self,
        links: &mut [Link],
        start: usize,
        is_lost: impl Fn(usize, &Link) -> bool,
    ) -> usize {
        let (mut number, mut lost) = (start, 0);
        while let Some(link) = links.get_mut(number) {
            let is_lost = is_lost(number, link);
            // One that misses the message falls one further behind.
            let is_behind = link.follows as u8 + (u8::from(is_lost) << u8::from(!self.may_lag))
                >= Follows::Nothing as u8;
            let mailbox = self.stations[link.seat() - self.first].endpoint.mailbox();
            if is_behind
                || !mailbox.is_some_and(|mailbox| {
                    mailbox.goes_on_following::<HAS_MOVED>(self.sender, link, is_lost)
                })
            {
                break;
            }
            link.follows = if is_lost {
                Follows::Previous
            } else {
                Follows::Latest
            };
            (number, lost) = (number + 1, lost + u64::from(is_lost));
        }
        self.lost += lost;
        number
    }
}

impl<N: Endpoint> Crew<'_, N> {
    /// Sends the latest message of the device that has just run. `oldest` has left its outbox.
    #[inline(never)]
    pub(super) fn send(
        &mut self,
        patch: &mut Patch<'_>,
        turn: &Turn,
        oldest: &mut Sent<N::Parcel>,
        log: &mut Log,
    ) {
        let (first, air, ids) = (patch.first, patch.air, patch.map.ids());
        let sender = Sender {
            id: turn.id.0 as u32,
            seat: (first + turn.index) as u32,
        };
        let [message, previous] = &mut self.outboxes[turn.index];
        let mut sending = Sending {
            turn,
            air,
            message,
            retired: Retired {
                sender,
                messages: [previous, oldest],
                sent: turn.sent,
                sequence: self.stations[turn.index].sequence.wrapping_sub(1),
            },
            round: log.traffic.rounds,
        };
        let mut followers = Followers {
            sender,
            stations: self.stations,
            first,
            may_lag: turn.outlasts(turn.sent[0], air),
            lost: 0,
        };
        let links = &mut patch.links[turn.index];
        let (chances, kept) = (&links.chances[..], 1.0 - air.loss);
        let is_lossy = air.loss > 0.0 || chances.iter().any(|&chance| chance < 1.0);
        let round_luck = match is_lossy || air.extra_delay > 0 {
            true => air.messages.and(turn.id.0).and(turn.now),
            false => air.seed,
        };
        let luck = move |link: &Link| round_luck.and(ids[link.seat()].into());
        let is_lost = move |number: usize, link: &Link| {
            luck(link).unit() >= chances.get(number).map_or(kept, |chance| chance * kept)
        };
        let may_follow = N::HAS_MAILBOX && air.is_instant && turn.outlasts(turn.now, air);
        let (open, closed) = links.all.split_at_mut(links.open as usize);
        let (mut number, mut all_follow) = (0, may_follow);
        if may_follow {
            loop {
                number = match (is_lossy, links.have_new_lengths) {
                    _ if turn.is_tied => number,
                    (true, true) => followers.carry_on::<true>(open, number, is_lost),
                    (true, false) => followers.carry_on::<false>(open, number, is_lost),
                    (false, _) => followers.carry_on::<true>(open, number, |_, _| false),
                };
                let Some(link) = open.get_mut(number) else {
                    break;
                };
                let (index, receiver) = (
                    link.seat() - first,
                    &mut followers.stations[link.seat() - first],
                );
                if is_lossy && is_lost(number, link) {
                    followers.lost += 1;
                    sending.retired.leave_with(receiver, link);
                } else if patch.due[index] > turn.now
                    && let Some(mailbox) = receiver.endpoint.mailbox()
                {
                    if mailbox.follow(sender, link, (sending.sequence(), turn.now), air.retention) {
                        link.follows = Follows::Latest;
                    }
                } else {
                    sending.retired.leave_with(receiver, link);
                    sending.post(receiver, patch.due[index], link, luck);
                }
                all_follow &= link.follows == Follows::Latest;
                number += 1;
            }
        } else {
            for (number, link) in open.iter_mut().enumerate() {
                let (index, receiver) = (
                    link.seat() - first,
                    &mut followers.stations[link.seat() - first],
                );
                sending.retired.leave_with(receiver, link);
                match is_lossy && is_lost(number, link) {
                    true => followers.lost += 1,
                    false => sending.post(receiver, patch.due[index], link, luck),
                }
            }
        }
        for link in closed
            .iter_mut()
            .filter(|link| link.follows != Follows::Nothing)
        {
            sending
                .retired
                .leave_with(&mut followers.stations[link.seat() - first], link);
        }
        (links.are_settled, links.have_laggards) = (all_follow && !is_lossy, followers.lost > 0);
        links.have_new_lengths &= links.have_laggards;
        log.traffic.lost += followers.lost;
    }
}
