//! Runs rounds one by one, in the order of time.

use super::Steering;
use super::agenda::{Agenda, Entry, FORESIGHT};
use super::crew::Crew;
use super::endpoint::Endpoint;
use super::network::{Network, Patch, Turn};
use super::record::Log;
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

/// The seat of a round, and the output that it replaced.
pub(super) type Ran<O> = (usize, Option<O>);

/// The parts of a simulation that rounds change, apart from the devices.
pub(in crate::sim) struct Turns<'t, 'p, O> {
    pub(super) network: &'t mut Network,
    pub(super) agenda: &'t mut Agenda,
    pub(super) log: &'t mut Log,
    pub(super) outputs: &'t mut [Option<O>],
    pub(super) steering: Option<&'t mut Steering<'p, O>>,
    pub(super) now: &'t mut Nanos,
    pub(super) unfinished: &'t mut Option<Unfinished>,
}

impl<O> Turns<'_, '_, O> {
    /// Runs `count` rounds and gives the last, unless `end` comes first.
    #[inline(always)]
    pub(super) fn run<N: Endpoint>(
        mut self,
        mut crew: Crew<'_, N>,
        (end, mut count): (Nanos, usize),
        mut round: impl FnMut(&mut Crew<'_, N>, &mut Patch<'_>, &Turn, &mut Log) -> O,
    ) -> Option<Ran<O>> {
        let may_move = self.steering.is_some() || self.network.longest_step > 0.0;
        loop {
            let (entry, is_tied) = self.agenda.take_before(end)?;
            let (id, seat) = (entry.id(), entry.seat());
            // One that disagrees has been cancelled.
            if self.network.due[seat] != entry.time() {
                continue;
            }
            (*self.now, *self.unfinished) = (entry.time(), Some(Unfinished::Round { seat }));
            if self.outputs.len() > FITS_IN_CACHE {
                self.prefetch(&mut crew);
            }
            if may_move && (self.steering.is_some() || self.network.members[seat].mover.is_some()) {
                self.travel(seat);
            }
            let mut patch = self.network.whole();
            let turn = patch.begin(id, seat, is_tied);
            self.agenda.book(Entry::new(turn.next, id, seat));
            let replaced =
                self.outputs[seat].replace(round(&mut crew, &mut patch, &turn, self.log));
            (*self.unfinished, count) = (None, count - 1);
            if count == 0 {
                return Some((seat, replaced));
            }
        }
    }

    /// Starts to load what the coming rounds read, in three stages since each needs the one before.
    #[inline(always)]
    fn prefetch<N: Endpoint>(&mut self, crew: &mut Crew<'_, N>) {
        let patch = self.network.whole();
        if let Some(seat) = self.agenda.upcoming(FORESIGHT - 1) {
            patch.prefetch(seat);
            crew.prefetch(seat);
            prefetch(&self.outputs[seat]);
        }
        if let Some(seat) = self.agenda.upcoming(FORESIGHT / 2) {
            crew.prefetch_lists(seat);
            if patch.will_visit_links(seat) {
                patch.prefetch_lists(seat);
            }
        }
        if self.outputs.len() > OUTBOXES_FIT_IN_CACHE
            && let Some(seat) = self.agenda.upcoming(FORESIGHT / 4)
        {
            crew.prefetch_followed(seat);
        }
    }

    /// Moves a device for the time since its last round.
    #[inline(never)]
    fn travel(&mut self, seat: usize) {
        let (now, context) = (*self.now, self.network.context(seat, *self.now));
        let (member, map) = (&mut self.network.members[seat], &self.network.world.map);
        let mut position = member.wander(context.position, now, map);
        if let (Some(steering), Some(output)) = (&mut self.steering, &self.outputs[seat]) {
            let (velocity, elapsed) = (steering(context, output), in_seconds(now - member.since));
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
