//! Who could come into whose range.
//!
//! Each device has an anchor, and stays within a margin of it. Two devices list each other if their
//! margins could bring them into range. So the lists change only when a device leaves its margin.

use std::vec;
use std::vec::Vec;

use super::Radio;
use super::grid::Grid;
use super::links::{Link, Links};
use super::seating::reorder;
use crate::DeviceId;
use crate::sim::Point;
use crate::sim::topology::distance;

#[derive(Clone, Copy)]
pub(super) struct Anchor {
    place: Point,
    margin: f64,
    /// Two devices are near if their anchors are within the sum of these.
    radius: f64,
}

impl Anchor {
    pub(super) fn new(place: Point, margin: f64, id: DeviceId, radio: &Radio) -> Self {
        let radius = margin + radio.share_of_range(id);
        Self {
            place,
            margin,
            radius,
        }
    }

    #[inline(always)]
    fn is_near(&self, other: &Self) -> bool {
        let gap = |axis: usize| self.place[axis] - other.place[axis];
        gap(0) * gap(0) + gap(1) * gap(1) + gap(2) * gap(2)
            <= square_above(self.radius + other.radius)
    }
}

/// A little more than the square, however that is rounded.
#[inline(always)]
fn square_above(length: f64) -> f64 {
    length * length * (1.0 + 1e-9) + f64::MIN_POSITIVE
}

/// The margin for a device that goes `step` a round. A wider one is left less often, but makes longer
/// lists. One that a single step leaves is of no use.
pub(super) fn margin(step: f64, range: f64) -> f64 {
    let margin = (0.7 * (step * range).sqrt()).min(0.4 * range);
    if 0.0 < step && step <= margin {
        margin
    } else {
        0.0
    }
}

pub(super) struct Anchors {
    /// By seat.
    anchors: Vec<Anchor>,
    grid: Grid,
    widest_radius: f64,
    /// By seat. All are false between calls.
    is_listed: Vec<bool>,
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
        }
    }

    /// Whether a device at `position` could go `further` and stay within its margin.
    #[inline]
    pub(super) fn holds(&self, seat: usize, position: Point, further: f64) -> bool {
        let anchor = &self.anchors[seat];
        distance(&anchor.place, &position) + further <= anchor.margin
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
        self.grid.for_each_near(own.place, reach, |other| {
            // One branch, which is seldom taken.
            if !is_listed[other] & own.is_near(&anchors[other]) {
                is_listed[other] = true;
                list.push(Link::by_radio(other));
            }
        });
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
            links[link.seat()].all.push(Link::by_radio(seat));
        }
        links[seat].all = list;
    }
}
