//! Runs rounds in order of place, with the results that the order of time gives.
//!
//! A round reads and writes only the devices that its own lists. So it can run as soon as those
//! have run their earlier rounds. A sweep goes along the seats, and runs first whatever a round waits for.
//! Rounds that wait for a device outside the patch are left to a larger one.

use std::vec;
use std::vec::Vec;

use super::network::{Network, Patch, Turn};
use crate::sim::scenario::check_position;
use crate::sim::timing::{Nanos, in_seconds};
use crate::sim::topology::or_panic;
use crate::sim::world::Stride;

/// A span of time that is swept whole before the next.
#[derive(Clone, Copy)]
pub(in crate::sim) struct Window {
    end: Nanos,
    has_movement: bool,
}

impl Network {
    /// Lists all links that could open before `end`, since a sweep cannot add any.
    pub(super) fn window(&mut self, end: Nanos) -> Window {
        let has_movement = self.longest_step > 0.0;
        let members = if has_movement { &self.members[..] } else { &[] };
        for (seat, (member, &due)) in members.iter().zip(&self.due).enumerate() {
            let Some(mover) = member.mover.as_ref().filter(|_| due < end) else {
                continue;
            };
            let rounds = std::iter::successors(Some(due), |&at| Some(member.clock.round_after(at)));
            let last = rounds.take_while(|&time| time < end).last().unwrap_or(due);
            let way = mover.movement.speed() * in_seconds(last - member.since);
            // Steps are rounded, the more the further from the origin.
            let remoteness: f64 = self.world.positions[seat].iter().map(|x| x.abs()).sum();
            let further = 1.001 * way + way.min(1e-9 * remoteness);
            let stride = || Stride::of(&mover.movement, member.usual_step());
            self.world.allow_for(seat, further, stride);
        }
        Window { end, has_movement }
    }
}

/// What a sweep asks of the devices.
pub(super) trait Rounds {
    fn round(&mut self, patch: &mut Patch<'_>, turn: &Turn);

    /// Starts to load what a round reads of its own device.
    fn prefetch(&self, index: usize);

    /// Starts to load what that points to.
    fn prefetch_lists(&mut self, index: usize);
}

/// Memory is loaded this many seats ahead, which is past most of the devices that a round waits for.
const LEAD: usize = 512;

/// A list is loaded this many seats after the pointer to it.
const STAGE: usize = 16;

/// A round that is about to run.
struct Pending {
    index: usize,
    /// How many of its links are known to lead to later rounds.
    cleared: usize,
    is_tied: bool,
}

enum WaitsFor {
    Nobody,
    Index(usize),
    Outside,
}

impl Pending {
    fn new(index: usize) -> Self {
        Self {
            index,
            cleared: 0,
            is_tied: false,
        }
    }

    #[inline(always)]
    fn waits_for(&mut self, patch: &Patch<'_>) -> WaitsFor {
        let (now, seat) = (patch.due[self.index], patch.first + self.index);
        for link in &patch.links[self.index].all[self.cleared..] {
            let other = link.seat().wrapping_sub(patch.first);
            match patch.due.get(other) {
                Some(&due) if due > now => {}
                Some(&due) if due == now && patch.map.id(link.seat()) > patch.map.id(seat) => {
                    self.is_tied = true;
                }
                Some(_) => return WaitsFor::Index(other),
                None => return WaitsFor::Outside,
            }
            self.cleared += 1;
        }
        WaitsFor::Nobody
    }
}

impl Patch<'_> {
    /// Gives `round` every turn in the window that does not wait for another patch.
    pub(super) fn sweep(&mut self, window: Window, crew: &mut impl Rounds) {
        let (mut waiting, mut is_stuck) = (Vec::new(), vec![false; self.due.len()]);
        for start in 0..self.due.len() {
            let is_due = |index: &usize| self.due.get(*index).is_some_and(|&due| due < window.end);
            if let Some(index) = Some(start + LEAD + STAGE).filter(is_due) {
                self.prefetch(index);
                crew.prefetch(index);
            }
            if let Some(index) = Some(start + LEAD).filter(is_due) {
                self.prefetch_lists(index);
                crew.prefetch_lists(index);
            }
            while self.due[start] < window.end && !is_stuck[start] {
                let mut next = Pending::new(start);
                loop {
                    match next.waits_for(self) {
                        WaitsFor::Nobody => {
                            self.run(&next, window, crew);
                            let Some(waiter) = waiting.pop() else { break };
                            next = waiter;
                        }
                        WaitsFor::Index(other) if !is_stuck[other] => {
                            waiting.push(std::mem::replace(&mut next, Pending::new(other)));
                        }
                        WaitsFor::Index(_) | WaitsFor::Outside => {
                            for stuck in waiting.drain(..).chain([next]) {
                                is_stuck[stuck.index] = true;
                            }
                            break;
                        }
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn run(&mut self, next: &Pending, window: Window, crew: &mut impl Rounds) {
        let (index, id) = (next.index, self.map.id(self.first + next.index));
        if window.has_movement {
            let position = &mut self.positions[index];
            *position = self.members[index].wander(*position, self.due[index], self.map);
            or_panic(check_position(id.0 as usize, *position));
        }
        let turn = self.begin(id, index, next.is_tied);
        crew.round(self, &turn);
        if window.has_movement {
            // The map's version cannot count moves that are made on several threads.
            self.links[index].version = 0;
        }
    }
}
