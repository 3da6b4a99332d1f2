//! Runs rounds one by one, in the order of time.

use super::Simulation;
use super::agenda::{Agenda, Entry, FORESIGHT};
use super::running::Unfinished;
use crate::round::raw::prefetch::prefetch;
use crate::sim::scenario::check_position;
use crate::sim::timing::{Nanos, in_seconds};
use crate::sim::topology::{distance, or_panic};
use crate::sim::world::Stride;

/// Up to this many devices, the caches hold what rounds read.
pub(super) const FITS_IN_CACHE: usize = 4096;

/// Up to this many, they hold what rounds read of their neighbours.
const OUTBOXES_FIT_IN_CACHE: usize = 50_000;

impl<O> Simulation<'_, O> {
    /// Runs the next round if it comes before `end`. Gives its seat, and the output it replaced.
    #[inline(always)]
    pub(super) fn round_before(&mut self, end: Nanos) -> Option<(usize, Option<O>)> {
        self.recover();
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
        (self.now, self.unfinished) = (entry.time(), Some(Unfinished::Round { seat }));
        if network.due.len() > FITS_IN_CACHE {
            let has_many = network.due.len() > OUTBOXES_FIT_IN_CACHE;
            let soon = agenda.upcoming(FORESIGHT / 4).filter(|_| has_many);
            let upcoming = [
                agenda.upcoming(FORESIGHT - 1),
                agenda.upcoming(FORESIGHT / 2),
                soon,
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
        self.unfinished = None;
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
