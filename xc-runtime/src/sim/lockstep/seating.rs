//! Where each device's export, call and result are kept.
//!
//! In a large network, exports in order of id are scattered over more memory than the caches hold.
//! Seated in the order of a breadth-first walk, a device's neighbours lie near it.
//!
//! Calls come, and results go, in order of id. They wait in pigeonholes, which are in order of id
//! within each section of seats. So both a pass by id and a pass by seat touch few places at a time.

use std::vec;
use std::vec::Vec;

use crate::DeviceId;
use crate::sim::Topology;
use crate::sim::world::seating::inverse;

/// How many seats a section has. It is also what a thread takes at a time.
pub(super) const SECTION: usize = 4096;

/// Up to this many devices, the caches hold the exports in any order.
const FITS_IN_CACHE: usize = 20_000;

/// With no lists, a device's seat and pigeonhole are its id. A topology's ids have 32 bits.
#[derive(Default)]
pub(super) struct Seating {
    id_by_seat: Vec<u32>,
    seat_by_id: Vec<u32>,
    pigeonhole_by_id: Vec<u32>,
}

impl Seating {
    /// Seats the first `settled` devices near their neighbours, and the others after them.
    pub(super) fn new(topology: &Topology, settled: usize) -> Self {
        if topology.len() <= FITS_IN_CACHE {
            return Self::default();
        }
        let id_by_seat = breadth_first(topology, settled);
        let seat_by_id = inverse(&id_by_seat);
        let mut next_free: Vec<_> = (0..topology.len() as u32).step_by(SECTION).collect();
        let pigeonholes = seat_by_id.iter().map(|&seat| {
            let next = &mut next_free[seat as usize / SECTION];
            std::mem::replace(next, *next + 1)
        });
        Self {
            pigeonhole_by_id: pigeonholes.collect(),
            id_by_seat,
            seat_by_id,
        }
    }

    #[inline]
    pub(super) fn is_by_id(&self) -> bool {
        self.id_by_seat.is_empty()
    }

    #[inline]
    pub(super) fn id(&self, seat: usize) -> usize {
        look_up(&self.id_by_seat, seat)
    }

    #[inline]
    pub(super) fn seat(&self, id: usize) -> usize {
        look_up(&self.seat_by_id, id)
    }

    #[inline]
    pub(super) fn pigeonhole(&self, id: usize) -> usize {
        look_up(&self.pigeonhole_by_id, id)
    }
}

#[inline]
fn look_up(list: &[u32], index: usize) -> usize {
    list.get(index).map_or(index, |&found| found as usize)
}

pub(in crate::sim) fn breadth_first(topology: &Topology, settled: usize) -> Vec<u32> {
    let mut is_seen = vec![false; topology.len()];
    let mut order = Vec::with_capacity(topology.len());
    let mut reach = |order: &mut Vec<u32>, id: usize| {
        if !std::mem::replace(&mut is_seen[id], true) {
            order.push(id as u32);
        }
    };
    let mut visited = 0;
    for start in 0..topology.len() {
        reach(&mut order, start);
        while let Some(&id) = order.get(visited) {
            let neighbours = topology.neighbours(DeviceId(id.into()));
            for (neighbour, _) in neighbours.filter(|(id, _)| id.0 < settled as u64) {
                reach(&mut order, neighbour.0 as usize);
            }
            visited += 1;
        }
    }
    order
}

/// The first `count` of `items` in a new order, where `source` gives each one's old position.
pub(super) fn rearranged<T>(
    items: Vec<T>,
    count: usize,
    source: impl Fn(usize) -> usize,
) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().map(Some).collect();
    (0..count)
        .filter_map(|position| items[source(position)].take())
        .collect()
}
