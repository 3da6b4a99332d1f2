//! Letting time pass.

use super::Simulation;
use super::agenda::{Agenda, Entry, FORESIGHT};
use super::watch::Watch;
use crate::round::raw::prefetch::prefetch;
use crate::sim::Context;
use crate::sim::scenario::{Rule, check_position};
use crate::sim::timing::{NEVER, Nanos, in_seconds, nanos};
use crate::sim::topology::{distance, or_panic};
use crate::sim::world::Stride;
use crate::sim::world::seating::{inverse, reorder};

/// Up to this many devices, the caches hold what rounds read.
const FITS_IN_CACHE: usize = 4096;

/// How many rounds run in order between two looks at the progress and the seating.
const ROUNDS_A_STRETCH: usize = 1 << 16;

impl<O> Simulation<'_, O> {
    /// Runs the next round, and gives its device and result. Gives `None` if no device is running.
    pub fn step(&mut self) -> Option<(Context, &O)> {
        let (seat, _) = self.round_before(NEVER)?;
        Some((self.context(seat), self.outputs[seat].as_ref()?))
    }

    /// Lets `seconds` pass.
    #[track_caller]
    pub fn run_for(&mut self, seconds: f64) {
        let end = self.after("the time to run for", seconds);
        self.advance(end, &mut self.watch(end));
    }

    /// Runs every round before `time`, if any are left. A fault made next comes before the rounds
    /// at exactly `time`.
    #[track_caller]
    pub fn run_to(&mut self, time: f64) {
        or_panic(Rule::Time.check("the time to run to", time));
        self.advance(nanos(time), &mut self.watch(nanos(time)));
    }

    /// Lets `seconds` pass, and calls `sample` now, after each `interval` and at the end.
    #[track_caller]
    pub fn run_sampling(&mut self, seconds: f64, interval: f64, mut sample: impl FnMut(&mut Self)) {
        or_panic(Rule::Interval.check("the interval between samples", interval));
        let end = self.after("the time to run for", seconds);
        let mut watch = self.watch(end);
        sample(self);
        while self.now < end {
            self.advance(
                end.min(self.now.saturating_add(nanos(interval))),
                &mut watch,
            );
            watch.aside(|| sample(self));
        }
    }

    #[track_caller]
    pub(super) fn after(&self, setting: &'static str, seconds: f64) -> Nanos {
        or_panic(Rule::Time.check(setting, seconds));
        self.now.saturating_add(nanos(seconds))
    }

    pub(super) fn watch(&self, end: Nanos) -> Watch {
        Watch::new(self.scenario.progress == Some(true), self.now..end)
    }

    pub(super) fn advance(&mut self, end: Nanos, watch: &mut Watch) {
        // A sweep looks at every device, however few are due.
        let is_long = end.saturating_sub(self.now) >= self.usual_wait / 16;
        let sweeps = is_long && self.can_sweep();
        let mut is_done = false;
        while !is_done {
            self.reseat_if_scattered();
            is_done = match sweeps {
                true => self.sweep_towards(end),
                false => (0..ROUNDS_A_STRETCH).any(|_| self.round_before(end).is_none()),
            };
            watch.show(self.now);
        }
        self.now = self.now.max(end);
    }

    fn can_sweep(&self) -> bool {
        self.fleet.can_sweep()
            && self.steering.is_none()
            && self.log.trace.is_none()
            && self.network.longest_step <= self.network.world.longest_step_ahead()
    }

    /// Runs about one round of each device, and says whether none is left before `end`.
    fn sweep_towards(&mut self, end: Nanos) -> bool {
        let earliest = self.network.due.iter().copied().min().unwrap_or(NEVER);
        if earliest >= end {
            return true;
        }
        let until = end.min(earliest.saturating_add(self.usual_wait));
        let window = self.network.window(until);
        self.agenda = None;
        let results = (&mut self.outputs[..], &mut self.log);
        self.fleet.sweep(&mut self.network, window, results);
        self.now = until;
        until == end
    }

    /// Devices that move or join end up far from their neighbours' seats.
    fn reseat_if_scattered(&mut self) {
        if self.len() > FITS_IN_CACHE
            && let Some(order) = self.network.world.reseat_if_scattered()
        {
            reorder(&mut self.network.members, &order);
            reorder(&mut self.network.due, &order);
            reorder(&mut self.outputs, &order);
            self.fleet.reseat(&order, &inverse(&order));
            self.agenda = None;
        }
    }

    /// Runs the next round if it comes before `end`. Gives its seat, and the output it replaced.
    #[inline(always)]
    pub(super) fn round_before(&mut self, end: Nanos) -> Option<(usize, Option<O>)> {
        let network = &mut self.network;
        let agenda = self.agenda.get_or_insert_with(|| {
            let entry = |(seat, &due)| Entry::new(due, network.world.map.id(seat), seat);
            Agenda::new(
                network.due.iter().enumerate().map(entry),
                self.now,
                self.usual_wait,
            )
        });
        let (entry, is_tied) = loop {
            let (entry, is_tied) = agenda.take_before(end)?;
            // One that disagrees has been cancelled.
            if network.due[entry.seat()] == entry.time() {
                break (entry, is_tied);
            }
        };
        let (id, seat) = (entry.id(), entry.seat());
        self.now = entry.time();
        if network.due.len() > FITS_IN_CACHE {
            let upcoming = [
                agenda.upcoming(FORESIGHT - 1),
                agenda.upcoming(FORESIGHT / 2),
                agenda.upcoming(FORESIGHT / 4),
            ];
            self.prefetch(upcoming);
        }
        if self.steering.is_some() || self.network.members[seat].mover.is_some() {
            self.travel(seat);
        }
        let mut patch = self.network.whole();
        let turn = patch.begin(id, seat, is_tied);
        if let Some(agenda) = &mut self.agenda {
            agenda.book(Entry::new(turn.next, id, seat));
        }
        let output = self.fleet.round(&mut patch, &turn, &mut self.log);
        Some((seat, self.outputs[seat].replace(output)))
    }

    #[inline]
    fn prefetch(&mut self, late_to_soon: [Option<usize>; 3]) {
        let patch = self.network.whole();
        if let Some(seat) = late_to_soon[0] {
            patch.prefetch(seat);
            prefetch(&self.outputs[seat]);
        }
        if let Some(seat) = late_to_soon[1].filter(|&seat| patch.will_visit_links(seat)) {
            patch.prefetch_lists(seat);
        }
        self.fleet.prefetch(late_to_soon);
    }

    /// Moves a device for the time since its last round.
    fn travel(&mut self, seat: usize) {
        let context = self.context(seat);
        let (member, map) = (&mut self.network.members[seat], &self.network.world.map);
        let mut position = member.wander(context.position, self.now, map);
        if let (Some(steering), Some(output)) = (&mut self.steering, &self.outputs[seat]) {
            let (velocity, elapsed) = (
                steering(context, output),
                in_seconds(self.now - member.since),
            );
            assert!(
                velocity.iter().all(|speed| speed.is_finite()),
                "device {} was steered at {velocity:?}, which is not finite",
                context.id
            );
            let to = [0, 1, 2].map(|axis| position[axis] + velocity[axis] * elapsed);
            if !map.is_blocked(position, to) {
                position = to;
            }
        }
        or_panic(check_position(context.index(), position));
        let heading = std::array::from_fn(|axis| position[axis] - context.position[axis]);
        let stride = || Stride {
            length: distance(&context.position, &position).max(member.usual_step()),
            heading: member
                .mover
                .as_ref()
                .is_none_or(|mover| mover.movement.is_straight())
                .then_some(heading),
        };
        self.network.world.place(seat, position, stride);
    }
}
