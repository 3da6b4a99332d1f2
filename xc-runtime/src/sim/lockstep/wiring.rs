//! Whom each device hears, laid out as rounds read it, and the loop that runs them.
//!
//! Devices are taken in blocks of consecutive ids, and within a block in order of degree. A fold's
//! loop then runs as often as it did for the last device, and the processor foresees where it ends.

use std::ops::Range;
use std::vec::Vec;

use crate::engine::round::{Here, Round};
use crate::engine::site::Site;
use crate::engine::view::{Directory, View};
use crate::sim::Topology;
use crate::{Aggregate, DeviceId};

pub(super) const BLOCK: usize = 256;

/// One device's turn.
#[derive(Clone, Copy)]
struct Turn {
    /// Where its links end. They start where those of the turn before end.
    links_end: usize,
    /// Its position in its block.
    place: u8,
    /// Whether it has an export from the last step.
    has_run: bool,
}

pub(super) struct Wiring<E> {
    turns: Vec<Turn>,
    ids: Vec<DeviceId>,
    distances: Vec<f64>,
    directory: Directory<E>,
    /// One second, as many times as the longest row needs.
    lags: Vec<f64>,
}

impl<E> Wiring<E> {
    pub(super) fn new() -> Self {
        Self {
            turns: Vec::new(),
            ids: Vec::new(),
            distances: Vec::new(),
            directory: Directory::new(),
            lags: Vec::new(),
        }
    }

    /// A device that has not run hears nobody and is not heard.
    pub(super) fn rebuild(&mut self, topology: &Topology, has_run: impl Fn(DeviceId) -> bool) {
        self.turns.clear();
        self.ids.clear();
        self.distances.clear();
        self.directory.clear();
        for first in (0..topology.len()).step_by(BLOCK) {
            let id_at = |place: u8| DeviceId((first + usize::from(place)) as u64);
            let mut places: [u8; BLOCK] = std::array::from_fn(|place| place as u8);
            let places = &mut places[..BLOCK.min(topology.len() - first)];
            places.sort_unstable_by_key(|&place| (topology.neighbours(id_at(place)).len(), place));
            for &mut place in places {
                let (start, listens) = (self.ids.len(), has_run(id_at(place)));
                for (id, distance) in topology
                    .neighbours(id_at(place))
                    .filter(|&(id, _)| listens && has_run(id))
                {
                    self.ids.push(id);
                    self.distances.push(distance);
                    self.directory.push(id.0 as usize);
                }
                self.turns.push(Turn {
                    links_end: self.ids.len(),
                    place,
                    has_run: listens,
                });
                self.lags
                    .resize(self.lags.len().max(self.ids.len() - start), 1.0);
            }
        }
    }

    /// What the rounds of one step read.
    #[inline(always)]
    pub(super) fn step<'w>(&'w self, exports: &'w [E], now: f64) -> Step<'w, E> {
        let links = self.ids.len();
        Step {
            turns: &self.turns,
            ids: &self.ids,
            distances: &self.distances[..links],
            lags: &self.lags,
            everyone: self.directory.view(exports).rows(0..links),
            exports,
            now,
        }
    }
}

pub(super) struct Step<'w, E> {
    turns: &'w [Turn],
    ids: &'w [DeviceId],
    distances: &'w [f64],
    lags: &'w [f64],
    everyone: View<'w, E>,
    exports: &'w [E],
    now: f64,
}

impl<E> Step<'_, E> {
    /// Runs the block that starts at id `first`. `program` is called in ascending id, as a closure
    /// with state expects, and `finish` is given each device's position in the block and its round.
    #[inline(always)]
    fn each_turn<A>(
        &self,
        first: usize,
        mut program: impl FnMut(DeviceId) -> A,
        mut finish: impl FnMut(usize, A, Turn, Range<usize>),
    ) {
        let turns = &self.turns[first..self.turns.len().min(first + BLOCK)];
        with_room_for_calls(
            #[inline(always)]
            |calls| {
                for (place, call) in calls[..turns.len()].iter_mut().enumerate() {
                    *call = Some(program(DeviceId((first + place) as u64)));
                }
                let mut start = first
                    .checked_sub(1)
                    .map_or(0, |before| self.turns[before].links_end);
                for &turn in turns {
                    let place = usize::from(turn.place);
                    if let Some(call) = calls[place].take() {
                        finish(place, call, turn, start..turn.links_end);
                    }
                    start = turn.links_end;
                }
            },
        );
    }

    #[inline(always)]
    fn round<A: Aggregate<Export = E>>(
        &self,
        index: usize,
        call: A,
        turn: Turn,
        links: Range<usize>,
        spare: Option<&mut E>,
    ) -> (A::Output, E) {
        let here = Here {
            id: DeviceId(index as u64),
            now: self.now,
            delta_time: f64::from(turn.has_run),
        };
        call.run(Site {
            round: &Round::new(
                here,
                &self.ids[links.clone()],
                &self.distances[links.clone()],
                self.lags,
            ),
            neighbours: self.everyone.rows(links),
            own: self.exports.get(index).filter(|_| turn.has_run),
            spare,
        })
    }

    /// Runs the blocks from id `first` on, in place of the exports and results of an earlier step.
    #[inline(always)]
    pub(super) fn overwrite<A: Aggregate<Export = E>>(
        &self,
        mut first: usize,
        spares: &mut [E],
        outputs: &mut [A::Output],
        mut program: impl FnMut(DeviceId) -> A,
    ) {
        for (spares, outputs) in spares.chunks_mut(BLOCK).zip(outputs.chunks_mut(BLOCK)) {
            self.each_turn(
                first,
                &mut program,
                #[inline(always)]
                |place, call, turn, links| {
                    (outputs[place], spares[place]) =
                        self.round(first + place, call, turn, links, Some(&mut spares[place]));
                },
            );
            first += BLOCK;
        }
    }

    /// Runs one block that has nothing to overwrite, and gives its rounds in ascending id.
    #[cold]
    pub(super) fn create<A: Aggregate<Export = E>>(
        &self,
        first: usize,
        program: impl FnMut(DeviceId) -> A,
    ) -> impl Iterator<Item = (A::Output, E)> {
        let mut rounds = Vec::new();
        rounds.resize_with(BLOCK, || None);
        self.each_turn(first, program, |place, call, turn, links| {
            rounds[place] = Some(self.round(first + place, call, turn, links, None));
        });
        rounds.into_iter().flatten()
    }
}

/// Room for a block's calls: on the stack, unless their arguments are large.
#[inline(always)]
fn with_room_for_calls<A>(run: impl FnOnce(&mut [Option<A>])) {
    // A function of its own, so that an unoptimised build reserves no stack for the case not taken.
    #[inline]
    fn on_stack<A>(run: impl FnOnce(&mut [Option<A>])) {
        run(&mut [const { None }; BLOCK]);
    }

    if size_of::<A>() <= 1024 {
        on_stack(run);
    } else {
        run(&mut std::iter::repeat_with(|| None)
            .take(BLOCK)
            .collect::<Vec<_>>());
    }
}
