//! Whom each device hears, laid out as rounds read it, and the loop that runs them.
//!
//! Devices are taken in blocks of consecutive seats, and within a block in order of degree. A fold's
//! loop then runs as often as it did for the last device, and the processor foresees where it ends.

use std::ops::Range;
use std::vec::Vec;

use super::seating::{SECTION, Seating};
use crate::round::raw::view::{Directory, View};
use crate::round::site::Site;
use crate::round::{Here, Round};
use crate::sim::Topology;
use crate::values::Hint;
use crate::{Aggregate, DeviceId, Export, Layout};

const BLOCK: usize = 256;

/// One device's turn.
#[derive(Clone, Copy)]
struct Turn {
    /// Where its links end. They start where those of the turn before end.
    links_end: usize,
    /// A topology numbers its devices with 32 bits.
    id: u32,
    /// Its pigeonhole, within its section's.
    pigeonhole: u16,
    /// Its seat, within its block's.
    place: u8,
    /// Whether it has an export from the last step.
    has_run: bool,
}

pub(super) struct Wiring<E> {
    turns: Vec<Turn>,
    ids: Vec<DeviceId>,
    distances: Vec<f64>,
    /// For each link, the receiver's position among the sender's neighbours. Only a program with
    /// per-neighbour messages needs it.
    places: Vec<Hint>,
    directory: Directory<E>,
    /// One second, as many times as the longest row needs.
    lags: Vec<f64>,
}

impl<E> Wiring<E> {
    /// Per-neighbour messages are kept in lists, so any export that has them needs dropping.
    /// As a constant, this spares each look-up a bounds check.
    const HAS_PLACES: bool = std::mem::needs_drop::<E>();
}

impl<E: Export> Wiring<E> {
    pub(super) fn new() -> Self {
        Self {
            turns: Vec::new(),
            ids: Vec::new(),
            distances: Vec::new(),
            places: Vec::new(),
            directory: Directory::new(),
            lags: Vec::new(),
        }
    }

    /// A device that has not run hears nobody and is not heard.
    pub(super) fn rebuild(
        &mut self,
        topology: &Topology,
        seating: &Seating,
        has_run: impl Fn(DeviceId) -> bool,
    ) {
        self.turns.clear();
        self.ids.clear();
        self.distances.clear();
        self.directory.clear();
        for first in (0..topology.len()).step_by(BLOCK) {
            let id_at = |place: u8| DeviceId(seating.id(first + usize::from(place)) as u64);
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
                    self.directory.push(seating.seat(id.0 as usize));
                }
                self.turns.push(Turn {
                    links_end: self.ids.len(),
                    id: id_at(place).0 as u32,
                    pigeonhole: (seating.pigeonhole(id_at(place).0 as usize) % SECTION) as u16,
                    place,
                    has_run: listens,
                });
                self.lags
                    .resize(self.lags.len().max(self.ids.len() - start), 1.0);
            }
        }
        debug_assert!(Self::HAS_PLACES || !Layout::of::<E>().has_per_neighbour_messages());
        if Self::HAS_PLACES {
            self.places.resize_with(self.ids.len(), Hint::default);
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
            places: &self.places[..if Self::HAS_PLACES { links } else { 0 }],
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
    places: &'w [Hint],
    lags: &'w [f64],
    everyone: View<'w, E>,
    exports: &'w [E],
    now: f64,
}

/// Where rounds get their calls.
pub(super) enum Calls<'c, A, F> {
    /// From this function, in ascending id, where seats are ids.
    BySeat(F),
    /// From this function, in any order.
    OnDemand(F),
    /// From their pigeonholes.
    Waiting(&'c mut [Option<A>]),
}

impl<E> Step<'_, E> {
    /// Gives `finish` each turn of the section that starts at seat `section`: the device's seat
    /// within the section, its call, and its links.
    #[inline(always)]
    fn each_turn<A>(
        &self,
        section: usize,
        calls: &mut Calls<'_, A, impl FnMut(DeviceId) -> A>,
        mut finish: impl FnMut(usize, A, Turn, Range<usize>),
    ) {
        let turns = &self.turns[section..self.turns.len().min(section + SECTION)];
        let mut start = section
            .checked_sub(1)
            .map_or(0, |before| self.turns[before].links_end);
        with_room_for_calls(
            #[inline(always)]
            |room| {
                for (first, turns) in (0..).step_by(BLOCK).zip(turns.chunks(BLOCK)) {
                    match calls {
                        Calls::BySeat(program) => {
                            for (seat, call) in (section + first..).zip(&mut room[..turns.len()]) {
                                *call = Some(program(DeviceId(seat as u64)));
                            }
                        }
                        Calls::OnDemand(program) => {
                            for turn in turns {
                                room[usize::from(turn.place)] =
                                    Some(program(DeviceId(turn.id.into())));
                            }
                        }
                        Calls::Waiting(waiting) => {
                            for turn in turns {
                                room[usize::from(turn.place)] =
                                    waiting[section + usize::from(turn.pigeonhole)].take();
                            }
                        }
                    }
                    for &turn in turns {
                        let place = usize::from(turn.place);
                        if let Some(call) = room[place].take() {
                            finish(first + place, call, turn, start..turn.links_end);
                        }
                        start = turn.links_end;
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn round<A: Aggregate<Export = E>>(
        &self,
        seat: usize,
        call: A,
        turn: Turn,
        links: Range<usize>,
        spare: Option<&mut E>,
    ) -> (A::Output, E) {
        let here = Here {
            id: DeviceId(turn.id.into()),
            now: self.now,
            delta_time: f64::from(turn.has_run),
        };
        call.run(Site {
            round: &Round {
                places: if Wiring::<E>::HAS_PLACES {
                    &self.places[links.clone()]
                } else {
                    &[]
                },
                ..Round::new(
                    here,
                    &self.ids[links.clone()],
                    &self.distances[links.clone()],
                    &self.lags,
                )
            },
            neighbours: self.everyone.known_complete().rows(links),
            own: self.exports.get(seat).filter(|_| turn.has_run),
            spare,
        })
    }

    /// Runs one section, in place of its exports and results of an earlier step.
    #[inline(always)]
    pub(super) fn overwrite<A: Aggregate<Export = E>>(
        &self,
        section: usize,
        spares: &mut [E],
        results: &mut [A::Output],
        calls: &mut Calls<'_, A, impl FnMut(DeviceId) -> A>,
    ) {
        self.each_turn(
            section,
            calls,
            #[inline(always)]
            |seat, call, turn, links| {
                // Indexing afterwards could panic, and the export would stay in memory to be dropped.
                let (result, spare) = (
                    &mut results[usize::from(turn.pigeonhole)],
                    &mut spares[seat],
                );
                (*result, *spare) = self.round(section + seat, call, turn, links, Some(spare));
            },
        );
    }

    /// Runs one section that has nothing to overwrite, and appends its exports and results.
    #[cold]
    pub(super) fn create<A: Aggregate<Export = E>>(
        &self,
        section: usize,
        exports: &mut Vec<E>,
        results: &mut Vec<A::Output>,
        calls: &mut Calls<'_, A, impl FnMut(DeviceId) -> A>,
    ) {
        let count = SECTION.min(self.turns.len() - section);
        let (mut by_seat, mut by_pigeonhole) = (vacancies(count), vacancies(count));
        self.each_turn(section, calls, |seat, call, turn, links| {
            let (result, export) = self.round(section + seat, call, turn, links, None);
            by_seat[seat] = Some(export);
            by_pigeonhole[usize::from(turn.pigeonhole)] = Some(result);
        });
        exports.extend(by_seat.into_iter().flatten());
        results.extend(by_pigeonhole.into_iter().flatten());
    }
}

pub(super) fn vacancies<T>(count: usize) -> Vec<Option<T>> {
    std::iter::repeat_with(|| None).take(count).collect()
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
        run(&mut vacancies(BLOCK));
    }
}
