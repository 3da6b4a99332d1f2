//! Who could come into whose range.
//!
//! Each device has an anchor, and stays within a margin of it. Two devices list each other if their
//! margins could bring them into range. So the lists change only when a device leaves its margin.

use std::vec;
use std::vec::Vec;

use super::grid::Grid;
use super::links::{Link, Links};
use super::seating::reorder;
use super::{Movement, Radio};
use crate::DeviceId;
use crate::sim::Point;
use crate::sim::lists::make_room;

/// How a device is expected to go on. A wrong guess costs only time.
#[derive(Default)]
pub(in crate::sim) struct Stride {
    /// How far it goes in a round.
    pub(in crate::sim) length: f64,
    /// Its last step, if it is likely to go on that way.
    pub(in crate::sim) heading: Option<Point>,
}

impl Stride {
    /// That of a `movement` whose direction is not known.
    pub(in crate::sim) fn of(movement: &Movement, length: f64) -> Self {
        let heading = movement.is_straight().then_some([0.0; 3]);
        Self { length, heading }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Anchor {
    place: Point,
    margin: f64,
    /// Two devices are near if their anchors are within the sum of these.
    radius: f64,
}

impl Anchor {
    /// For a device at `position` that must be able to go `further` in any direction.
    pub(super) fn new(
        position: Point,
        further: f64,
        stride: Stride,
        id: DeviceId,
        radio: &Radio,
    ) -> Self {
        // A wider margin is left less often, but makes longer lists.
        let (step, range) = (stride.length, radio.range(id));
        let factor = if stride.heading.is_some() { 0.55 } else { 0.8 };
        let spare = (factor * (step * range).sqrt()).min(0.4 * range);
        // One that a single step leaves is of no use.
        let spare = if 0.0 < step && step <= spare {
            spare
        } else {
            0.0
        };
        let ahead = stride.heading.map(|heading| {
            [0, 1, 2].map(|axis| position[axis] + heading[axis] * (0.9 * spare / step))
        });
        let is_within = |place: &Point| square_between(place, &position) < spare * spare;
        Self {
            place: ahead.filter(is_within).unwrap_or(position),
            margin: further + spare,
            radius: further + spare + radio.share_of_range(id),
        }
    }

    #[inline(always)]
    fn is_near(&self, other: &Self) -> bool {
        square_between(&self.place, &other.place) <= square_above(self.radius + other.radius)
    }
}

#[inline(always)]
fn square_between(a: &Point, b: &Point) -> f64 {
    let gap = |axis: usize| a[axis] - b[axis];
    gap(0) * gap(0) + gap(1) * gap(1) + gap(2) * gap(2)
}

/// A little more than the square, however that is rounded.
#[inline(always)]
fn square_above(length: f64) -> f64 {
    length * length * (1.0 + 1e-9) + f64::MIN_POSITIVE
}

pub(super) struct Anchors {
    /// By seat.
    anchors: Vec<Anchor>,
    grid: Grid,
    widest_radius: f64,
    /// By seat. All are false between calls.
    is_listed: Vec<bool>,
    /// Room for the seats of a search.
    found: Vec<u32>,
}

impl Anchors {
    pub(super) fn new(anchors: Vec<Anchor>) -> Self {
        let widest_radius = (anchors.iter()).fold(0.0, |widest, anchor| anchor.radius.max(widest));
        let places = anchors.iter().map(|anchor| anchor.place);
        Self {
            grid: Grid::new(2.0 * widest_radius, places),
            widest_radius,
            is_listed: vec![false; anchors.len()],
            anchors,
            found: Vec::new(),
        }
    }

    /// Whether a device at `position` could go `further` and stay within its margin.
    #[inline]
    pub(super) fn holds(&self, seat: usize, position: Point, further: f64) -> bool {
        let (anchor, room) = (&self.anchors[seat], self.anchors[seat].margin - further);
        room >= 0.0 && square_between(&anchor.place, &position) <= room * room
    }

    /// Adds to a device's own list those near it that the list lacks.
    pub(super) fn find_near(&mut self, seat: usize, list: &mut Vec<Link>) {
        let (anchors, is_listed) = (&self.anchors[..], &mut self.is_listed[..self.anchors.len()]);
        let own = anchors[seat];
        let mark = |is_listed: &mut [bool], list: &[Link], value| {
            is_listed[seat] = value;
            list.iter().for_each(|link| is_listed[link.seat()] = value);
        };
        mark(is_listed, list, true);
        let reach = square_above(square_above(own.radius + self.widest_radius).sqrt()).sqrt();
        self.grid.find_near(own.place, reach, &mut self.found);
        let (found, mut count) = (&mut self.found[..], 0);
        for index in 0..found.len() {
            let other = found[index] as usize;
            let is_new = !is_listed[other] & own.is_near(&anchors[other]);
            is_listed[other] |= is_new;
            found[count] = other as u32;
            count += usize::from(is_new);
        }
        make_room(list, count);
        list.extend(
            found[..count]
                .iter()
                .map(|&other| Link::by_radio(other as usize)),
        );
        mark(is_listed, list, false);
    }

    /// `order` has the old seat of each new one.
    pub(super) fn reseat(mut self, order: &[u32]) -> Self {
        reorder(&mut self.anchors, order);
        Self::new(self.anchors)
    }

    /// Anchors the next seat.
    pub(super) fn add(&mut self, anchor: Anchor, links: &mut [Links]) {
        self.anchors.push(anchor);
        self.is_listed.push(false);
        self.grid.add(anchor.place);
        if self.grid.is_crowded() {
            *self = Self::new(std::mem::take(&mut self.anchors));
        }
        self.shift(self.anchors.len() - 1, anchor, links);
    }

    /// Moves an anchor, and mends the lists on both sides.
    pub(super) fn shift(&mut self, seat: usize, own: Anchor, links: &mut [Links]) {
        let old = std::mem::replace(&mut self.anchors[seat], own);
        self.grid.shift(seat, old.place, own.place);
        self.widest_radius = self.widest_radius.max(own.radius);

        let (mut list, mut index) = (std::mem::take(&mut links[seat].all), 0);
        while let Some(link) = list.get(index) {
            let must_stay = own.is_near(&self.anchors[link.seat()]) | link.is_in_use();
            if must_stay || !links[link.seat()].forget(seat) {
                index += 1;
            } else {
                list.swap_remove(index);
            }
        }
        let known = list.len();
        self.find_near(seat, &mut list);
        for link in &list[known..] {
            let list = &mut links[link.seat()].all;
            make_room(list, 1);
            list.push(Link::by_radio(seat));
        }
        links[seat].all = list;
    }
}
