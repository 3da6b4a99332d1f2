//! Who could come into whose range.
//!
//! Each device has an anchor, and stays within a margin of it. Two devices list each other if their
//! margins could bring them into range. So the lists change only when a device leaves its margin.

use std::vec;
use std::vec::Vec;

use super::grid::Grid;
use super::links::{Link, Links};
use super::seating::reorder;
use crate::sim::Point;
use crate::sim::topology::distance;

/// Covers the rounding of distances.
const SLACK: f64 = 1.0 + 1e-9;

#[derive(Clone, Copy)]
pub(super) struct Anchor {
    pub(super) place: Point,
    pub(super) margin: f64,
    /// That of the device's radio.
    pub(super) range: f64,
}

impl Anchor {
    #[inline]
    fn is_near(&self, other: &Self) -> bool {
        let reach = self.range.max(other.range) + (self.margin + other.margin);
        let gap = |axis: usize| self.place[axis] - other.place[axis];
        let square = gap(0) * gap(0) + gap(1) * gap(1) + gap(2) * gap(2);
        match square.is_normal() {
            true => square <= reach * reach * SLACK,
            false => distance(&self.place, &other.place) <= reach * SLACK,
        }
    }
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
    longest_range: f64,
    widest_margin: f64,
    /// By seat. All are false between calls.
    is_listed: Vec<bool>,
}

impl Anchors {
    pub(super) fn new(anchors: Vec<Anchor>, longest_range: f64) -> Self {
        let widest_margin = (anchors.iter()).fold(0.0, |widest, anchor| anchor.margin.max(widest));
        let places = anchors.iter().map(|anchor| anchor.place);
        Self {
            grid: Grid::new(longest_range + 2.0 * widest_margin, places),
            longest_range,
            widest_margin,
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
        let (own, is_listed) = (self.anchors[seat], &mut self.is_listed);
        let mark = |is_listed: &mut [bool], list: &[Link], value| {
            is_listed[seat] = value;
            list.iter().for_each(|link| is_listed[link.seat()] = value);
        };
        mark(is_listed, list, true);
        let reach = (self.longest_range + own.margin + self.widest_margin) * SLACK * SLACK;
        self.grid.for_each_near(own.place, reach, |other| {
            // One branch, which is seldom taken.
            if !is_listed[other] & own.is_near(&self.anchors[other]) {
                is_listed[other] = true;
                list.push(Link::by_radio(other));
            }
        });
        mark(is_listed, list, false);
    }

    /// `order` has the old seat of each new one.
    pub(super) fn reseat(mut self, order: &[u32]) -> Self {
        reorder(&mut self.anchors, order);
        Self::new(self.anchors, self.longest_range)
    }

    /// Anchors the next seat.
    pub(super) fn add(&mut self, anchor: Anchor, links: &mut [Links]) {
        self.anchors.push(anchor);
        self.is_listed.push(false);
        self.grid.add(anchor.place);
        if self.grid.is_crowded() {
            *self = Self::new(std::mem::take(&mut self.anchors), self.longest_range);
        }
        self.shift(self.anchors.len() - 1, anchor.place, anchor.margin, links);
    }

    /// Moves an anchor, and mends the lists on both sides.
    pub(super) fn shift(&mut self, seat: usize, place: Point, margin: f64, links: &mut [Links]) {
        let anchor = &mut self.anchors[seat];
        self.grid.shift(seat, anchor.place, place);
        (anchor.place, anchor.margin) = (place, margin);
        self.widest_margin = self.widest_margin.max(margin);

        let (own, mut list) = (*anchor, std::mem::take(&mut links[seat].all));
        list.retain(|link| {
            let must_stay = own.is_near(&self.anchors[link.seat()]) | link.is_in_use();
            must_stay || !links[link.seat()].forget(seat)
        });
        let known = list.len();
        self.find_near(seat, &mut list);
        for link in &list[known..] {
            links[link.seat()].all.push(Link::by_radio(seat));
        }
        links[seat].all = list;
    }
}
