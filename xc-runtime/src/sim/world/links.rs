//! The devices that one device could reach, and those that it does.

use std::vec::Vec;

use super::Map;
use crate::sim::Point;
use crate::sim::topology::distance;

/// The way from a sender to one receiver.
#[derive(Clone, Copy)]
pub(in crate::sim) struct Link {
    /// The receiver's.
    pub(in crate::sim) seat: u32,
    /// Where the sender was last found in the receiver's mailbox.
    pub(in crate::sim) row: u16,
    /// Whether the receiver may be reading the sender's latest message in place.
    pub(in crate::sim) is_followed: bool,
    /// Whether it needs no radio, and has a length of its own.
    pub(super) is_wired: bool,
    pub(in crate::sim) distance: f64,
}

impl Link {
    pub(super) fn by_radio(seat: usize) -> Self {
        Self {
            seat: seat as u32,
            row: 0,
            is_followed: false,
            is_wired: false,
            distance: 0.0,
        }
    }

    pub(super) fn wire(&mut self, length: f64) {
        (self.is_wired, self.distance) = (true, length);
    }

    #[inline]
    pub(in crate::sim) fn seat(&self) -> usize {
        self.seat as usize
    }

    #[inline]
    pub(super) fn is_in_use(&self) -> bool {
        self.is_followed | self.is_wired
    }
}

/// One device's links. If it lists another, that one lists it.
#[derive(Clone, Default)]
pub(in crate::sim) struct Links {
    /// Every device that it could reach or be reached by, in no fixed order.
    pub(in crate::sim) all: Vec<Link>,
    /// The chance of each open link. It is empty if they are all sure.
    pub(in crate::sim) chances: Vec<f64>,
    /// The version of the map at the last survey.
    pub(in crate::sim) version: u64,
    /// How many of the first were open then.
    pub(in crate::sim) open: u32,
    /// Whether there has been one since its last message.
    pub(in crate::sim) are_surveyed: bool,
    /// Whether the open links lose nothing and are all followed, so that a round need not visit them.
    pub(in crate::sim) are_settled: bool,
}

impl Links {
    pub(super) fn position(&self, seat: usize) -> Option<usize> {
        self.all.iter().position(|link| link.seat() == seat)
    }

    /// Drops the link to `seat` unless it is in use, and says whether it is gone.
    pub(super) fn forget(&mut self, seat: usize) -> bool {
        let found = self.position(seat).filter(|&at| !self.all[at].is_in_use());
        found.map(|at| self.all.swap_remove(at)).is_some()
    }

    /// Finds the links that a message from `sender` could cross now.
    #[inline]
    pub(in crate::sim) fn survey(
        &mut self,
        sender: usize,
        map: &Map,
        position: impl Fn(usize) -> Point,
    ) {
        (self.version, self.are_surveyed, self.are_settled) = (map.version, true, false);
        let carries = |link: &Link| map.carries(sender, link.seat());
        let Some(radio) = &map.radio else {
            self.open = bring_forward(&mut self.all, |link| link.is_wired && carries(link));
            return;
        };
        let (from, range) = (position(sender), radio.range(map.id(sender)));
        let is_in_range = |link: &mut Link| {
            link.is_wired || {
                let to = position(link.seat());
                link.distance = distance(&from, &to);
                link.distance <= range && !map.is_blocked(from, to)
            }
        };
        if radio.is_sure() {
            self.open = bring_forward(&mut self.all, |link| is_in_range(link) && carries(link));
            return;
        }
        let in_range = bring_forward(&mut self.all, is_in_range);
        let in_range = &mut self.all[..in_range as usize];
        if let Some(order) = &map.asking_order {
            in_range.sort_unstable_by_key(|link| order.rank(link.seat()));
        }
        self.chances.clear();
        self.open = bring_forward(in_range, |link| {
            let chance = match link.is_wired {
                true => 1.0,
                false => radio.chance(link.distance),
            };
            let is_open = chance > 0.0 && carries(link);
            self.chances.extend(is_open.then_some(chance));
            is_open
        });
    }
}

/// Puts first the links that `test` holds for, in their order, and counts them. The next time, the
/// processor foresees nearly every answer.
#[inline(always)]
fn bring_forward(links: &mut [Link], mut test: impl FnMut(&mut Link) -> bool) -> u32 {
    let mut count = 0;
    for index in 0..links.len() {
        if test(&mut links[index]) {
            if count != index {
                links.swap(count, index);
            }
            count += 1;
        }
    }
    count as u32
}
