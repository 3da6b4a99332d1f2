//! What becomes of a round's message on each link.
//!
//! A receiver that follows a sender gets each new message for free. So links are visited only if
//! something there may have changed: their length, or whether the message gets through.

use std::hint::select_unpredictable;
use std::mem;

use super::air::Air;
use super::crew::Crew;
use super::endpoint::Endpoint;
use super::losses::{BATCH, Bits, Losses, lowest};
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
struct Sending<'s, N: Endpoint> {
    turn: &'s Turn,
    air: &'s Air,
    luck: Seed,
    /// By seat.
    ids: &'s [u32],
    /// The seat at which `stations` and `due` start.
    first: usize,
    stations: &'s mut [Station<N>],
    due: &'s [Nanos],
    message: &'s mut Sent<N::Parcel>,
    retired: Retired<'s, N::Parcel>,
    /// The number of the round.
    round: u64,
}

impl<N: Endpoint> Sending<'_, N> {
    /// Updates those `pending` receivers that go on following, up to the first that needs more, and gives
    /// what is left. It calls nothing, so that all it needs stays in registers.
    #[inline(never)]
    fn carry_on<const IS_LOSSY: bool>(
        &mut self,
        links: &mut [Link],
        mut pending: Bits,
        lost: Bits,
    ) -> Bits {
        let (sender, may_lag) = (
            self.retired.sender,
            self.turn.outlasts(self.turn.sent[0], self.air),
        );
        while let Some(link) = links.get_mut(lowest(pending)) {
            let is_lost = IS_LOSSY && lost >> lowest(pending) & 1 == 1;
            // One that misses the message falls a step further behind.
            let steps = link.follows as u8 + (u8::from(is_lost) << u8::from(!may_lag));
            let mailbox = self.stations[link.seat() - self.first].endpoint.mailbox();
            if steps >= Follows::Nothing as u8
                || !mailbox.is_some_and(|mailbox| mailbox.goes_on_following(sender, link, is_lost))
            {
                break;
            }
            link.follows = select_unpredictable(is_lost, Follows::Previous, Follows::Latest);
            pending &= pending - 1;
        }
        pending
    }

    /// Leaves a receiver with what it has.
    #[inline(always)]
    fn withhold(&mut self, link: &mut Link) {
        if link.follows != Follows::Nothing {
            self.retired
                .leave_with(&mut self.stations[link.seat() - self.first], link);
        }
    }

    /// Gets the message to a receiver, which follows from now on if it `may_follow` and can.
    #[inline(always)]
    fn deliver(&mut self, link: &mut Link, may_follow: bool) {
        let (turn, air, sender) = (self.turn, self.air, self.retired.sender);
        let (index, sequence) = (
            link.seat() - self.first,
            self.retired.sequence.wrapping_add(1),
        );
        let mut heard = turn
            .now
            .saturating_add(air.delay(|| self.luck.and(self.ids[link.seat()].into())));
        let receiver = &mut self.stations[index];
        // No message overtakes another on its link.
        if heard < turn.sent[0].saturating_add(air.least_delay + air.extra_delay) {
            heard = heard.max(receiver.last_arrival(sender.id));
        }
        // Only a round can tell whether it has arrived yet.
        let is_in_time = heard < self.due[index]
            && (link.follows != Follows::Nothing || !receiver.awaits(sender.id));
        if may_follow
            && is_in_time
            && let Some(mailbox) = receiver.endpoint.mailbox()
            && mailbox.follow(sender, link, (sequence, heard), air)
        {
            link.follows = Follows::Latest;
            return;
        }
        self.withhold(link);
        let delivery = Delivery {
            sender: sender.id,
            distance: link.distance,
            letter: Letter {
                message: self.message.share(),
                sequence,
                heard,
            },
        };
        let (receiver, round) = (&mut self.stations[index], self.round);
        match air.is_instant && is_in_time {
            true => receiver
                .endpoint
                .hear(delivery, &mut link.row, air.retention),
            false => receiver.waiting.push(Waiting { round, delivery }),
        }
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
        let (air, links) = (patch.air, &mut patch.links[turn.index]);
        let (message, previous) = (&mut self.latest[turn.index], &mut self.previous[turn.index]);
        let is_lossy = air.loss > 0.0 || links.chances.iter().any(|&chance| chance < 1.0);
        let mut sending = Sending {
            turn,
            air,
            luck: air.messages.and(turn.id.0).and(turn.now),
            ids: patch.map.ids(),
            first: patch.first,
            due: patch.due,
            message,
            retired: Retired {
                sender: Sender {
                    id: turn.id.0 as u32,
                    seat: (patch.first + turn.index) as u32,
                },
                messages: [previous, oldest],
                sent: turn.sent,
                sequence: self.stations[turn.index].sequence.wrapping_sub(1),
            },
            stations: self.stations,
            round: log.traffic.rounds,
        };
        let may_follow = N::HAS_MAILBOX && log.trace.is_none() && turn.outlasts(turn.now, air);
        let may_carry_on = may_follow && air.is_instant && !turn.is_tied;
        let are_surveyed = mem::take(&mut links.are_surveyed);
        (links.are_settled, links.have_laggards) =
            (may_follow && air.is_instant && !is_lossy, false);

        let (open, closed) = links.all.split_at_mut(links.open as usize);
        for (start, batch) in (0..).step_by(BATCH).zip(open.chunks_mut(BATCH)) {
            let (mut lost, mut pending) = (0, Bits::MAX >> (BATCH - batch.len()));
            if is_lossy {
                let chances = links.chances.get(start..).unwrap_or_default();
                let losses = Losses::draw(batch, chances, air, sending.luck, sending.ids);
                lost = losses.lost;
                if may_carry_on && !are_surveyed {
                    pending = losses.changed;
                }
                log.traffic.lost += u64::from(lost.count_ones());
                links.have_laggards |= lost != 0;
            }
            loop {
                pending = match (may_carry_on, is_lossy) {
                    (true, true) => sending.carry_on::<true>(batch, pending, lost),
                    (true, false) => sending.carry_on::<false>(batch, pending, lost),
                    (false, _) => pending,
                };
                let Some(link) = batch.get_mut(lowest(pending)) else {
                    break;
                };
                match lost >> lowest(pending) & 1 {
                    0 => sending.deliver(link, may_follow),
                    _ => sending.withhold(link),
                }
                links.are_settled &= link.follows == Follows::Latest;
                pending &= pending - 1;
            }
        }
        if are_surveyed {
            closed.iter_mut().for_each(|link| sending.withhold(link));
        }
    }
}
