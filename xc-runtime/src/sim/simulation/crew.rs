//! The devices of a patch: how one runs a round, and sends its message.
//!
//! A receiver that follows a sender gets each new message for free. So a sender visits a link only
//! when something there has changed: its length, or whether the message gets through.

use std::mem;
use std::time::Duration;

use super::Event;
use super::endpoint::{Endpoint, Scene};
use super::latest::Latest;
use super::mailbox::{Columns, Delivery, Letter, Sender};
use super::network::{Patch, Turn, split_off};
use super::record::Log;
use super::station::{Station, Waiting};
use crate::Aggregate;
use crate::sim::Context;
use crate::sim::random::Purpose;
use crate::sim::timing::Nanos;
use crate::sim::world::Link;

/// Its lists are by place in the patch.
pub(super) struct Crew<'c, N: Endpoint> {
    pub(super) stations: &'c mut [Station<N>],
    pub(super) latest: &'c mut [Latest<N::Message>],
    pub(super) has_per_neighbour_messages: bool,
}

/// A message that is no longer its sender's latest.
pub(super) struct Retired<M> {
    pub(super) sender: Sender,
    pub(super) message: Latest<M>,
    pub(super) sequence: u16,
    pub(super) sent: Nanos,
}

impl<M> Retired<M> {
    /// Leaves it with the receiver of `link`, if that is following its sender.
    #[inline(always)]
    pub(super) fn leave_with<N: Endpoint<Message = M>>(
        &mut self,
        receiver: &mut Station<N>,
        link: &mut Link,
    ) {
        if mem::take(&mut link.is_followed)
            && let Some(mailbox) = receiver.endpoint.mailbox()
        {
            mailbox.stop_following(self.sender, &mut link.row, || Letter {
                message: self.message.share(),
                sequence: self.sequence,
                heard: self.sent,
            });
        }
    }
}

impl<N: Endpoint> Crew<'_, N> {
    pub(super) fn reborrow(&mut self) -> Crew<'_, N> {
        Crew {
            stations: self.stations,
            latest: self.latest,
            ..*self
        }
    }

    /// Takes away the first `count` devices.
    pub(super) fn split_off(&mut self, count: usize) -> Self {
        Self {
            stations: split_off(&mut self.stations, count),
            latest: split_off(&mut self.latest, count),
            has_per_neighbour_messages: self.has_per_neighbour_messages,
        }
    }

    #[inline(always)]
    pub(super) fn round<A: Aggregate<Export = N::Export>>(
        &mut self,
        patch: &mut Patch<'_>,
        turn: Turn,
        (columns, log): (&mut Columns, &mut Log),
        program: impl FnOnce(Context) -> A,
    ) -> A::Output {
        let (station, device) = (&mut self.stations[turn.index], patch.context(turn));
        if !station.waiting.is_empty() {
            station.collect(turn, patch.air.retention, log);
        }
        log.note(|| Event::Round {
            device,
            time: Duration::from_nanos(turn.now),
        });
        let scene = Scene {
            turn,
            patch,
            latest: self.latest,
            columns,
            spare: station.spare.get_mut(),
            has_per_neighbour_messages: self.has_per_neighbour_messages,
        };
        let (output, message) = station.endpoint.run(scene, program(device));
        if let Some(bytes) = N::bytes(&message) {
            log.count_frame(bytes);
        }
        station.spare = mem::replace(&mut self.latest[turn.index], Latest::Here(message));
        station.sequence = station.sequence.wrapping_add(1);

        let links = &patch.links[turn.index];
        log.traffic.messages += u64::from(links.open);
        // A message that is followed cannot expire, so it must last until the next.
        let lasts = turn.next - turn.now <= patch.air.retention;
        if !(links.are_settled && lasts && !turn.is_tied) {
            self.send(patch, turn, lasts, log);
        }
        log.traffic.rounds += 1;
        output
    }

    #[inline(never)]
    fn send(&mut self, patch: &mut Patch<'_>, turn: Turn, lasts: bool, log: &mut Log) {
        let (first, air, stations) = (patch.first, patch.air, &mut *self.stations);
        let (sequence, latest) = (stations[turn.index].sequence, &mut self.latest[turn.index]);
        let sender = Sender {
            id: turn.id.0 as u32,
            seat: (first + turn.index) as u32,
        };
        let mut retired = Retired {
            sender,
            message: mem::take(&mut stations[turn.index].spare),
            sequence: sequence.wrapping_sub(1),
            sent: turn.previous,
        };
        let links = &mut patch.links[turn.index];
        let is_lossy = air.loss > 0.0 || links.chances.iter().any(|&chance| chance < 1.0);
        let round_luck = match is_lossy || !air.is_instant {
            true => air.seed.of(Purpose::Message, turn.id.0).and(turn.now),
            false => air.seed,
        };
        let luck = |link: &Link| round_luck.and(patch.map.id(link.seat()).0);
        let stays_followed = lasts && !turn.is_tied;
        let (is_surveyed, kept) = (mem::take(&mut links.are_surveyed), 1.0 - air.loss);
        let mut are_settled = !is_lossy;

        let (open, closed) = links.all.split_at_mut(links.open as usize);
        for (number, link) in open.iter_mut().enumerate() {
            let receiver = &mut stations[link.seat() - first];
            if is_lossy && luck(link).unit() >= links.chances.get(number).unwrap_or(&1.0) * kept {
                log.traffic.lost += 1;
                retired.leave_with(receiver, link);
                continue;
            }
            if link.is_followed && stays_followed {
                let mailbox = receiver.endpoint.mailbox();
                if !is_surveyed || mailbox.is_some_and(|held| held.goes_on_following(sender, link))
                {
                    continue;
                }
            }
            let is_open = air.is_instant
                && receiver.waiting.is_empty()
                && (!turn.is_tied || patch.due[link.seat() - first] > turn.now);
            if let Some(mailbox) = receiver.endpoint.mailbox().filter(|_| is_open && lasts) {
                link.is_followed =
                    mailbox.follow(sender, link, (sequence, turn.now), air.retention);
                are_settled &= link.is_followed;
                continue;
            }
            are_settled = false;
            retired.leave_with(receiver, link);
            let delay = if air.is_instant {
                0
            } else {
                air.delay(luck(link))
            };
            let delivery = Delivery {
                sender: sender.id,
                distance: link.distance,
                letter: Letter {
                    message: latest.share(),
                    sequence,
                    heard: turn.now.saturating_add(delay),
                },
            };
            if is_open {
                receiver
                    .endpoint
                    .hear(delivery, &mut link.row, air.retention);
            } else {
                let (round, row) = (log.traffic.rounds, link.row);
                receiver.queue(
                    Waiting {
                        round,
                        row,
                        delivery,
                    },
                    air.extra_delay > 0,
                );
            }
        }
        if is_surveyed {
            for link in closed.iter_mut().filter(|link| link.is_followed) {
                retired.leave_with(&mut stations[link.seat() - first], link);
            }
        }
        links.are_settled = are_settled;
        stations[turn.index].spare = retired.message;
    }
}
