//! An order of devices in which neighbours lie near each other.

use std::ops::Range;
use std::vec::Vec;

use super::Links;
use crate::sim::Point;

/// Fewer than these share their cache lines in any order.
const SMALLEST_PART: usize = 8;

/// Parts of these sizes are all cut the same way. A sweep then has the devices that it waits for just ahead.
const STRIPS: Range<usize> = 256..4096;

/// The indices of `positions`, such that each half of them, and each half of that, is a box of space.
pub(in crate::sim) fn by_place(positions: &[Point]) -> Vec<u32> {
    let mut points: Vec<_> = positions.iter().copied().zip(0..).collect();
    halve(&mut points, None);
    points.iter().map(|&(_, index)| index).collect()
}

/// `last_axis` is that of the cut before.
fn halve(points: &mut [(Point, u32)], last_axis: Option<usize>) {
    if points.len() <= SMALLEST_PART {
        return;
    }
    let sample = points.iter().step_by(points.len().div_ceil(64));
    let widths = [0, 1, 2].map(|axis| {
        let along = sample.clone().map(|(point, _)| point[axis]);
        along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min)
    });
    let wider = |a: usize, b: usize| if widths[b] > widths[a] { b } else { a };
    let axis = last_axis.filter(|_| STRIPS.contains(&points.len()));
    let (axis, middle) = (axis.unwrap_or(wider(wider(0, 1), 2)), points.len() / 2);
    points.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (low, high) = points.split_at_mut(middle);
    halve(low, Some(axis));
    halve(high, Some(axis));
}

/// The share of links, in a sample, whose ends have seats far apart.
pub(super) fn scatter(links: &[Links]) -> f64 {
    let (mut far, mut all) = (0, 1);
    for (seat, links) in links.iter().enumerate().step_by(links.len() / 256 + 1) {
        let gaps = links.all.iter().map(|link| link.seat().abs_diff(seat));
        far += gaps.filter(|&gap| gap > 512).count();
        all += links.all.len();
    }
    far as f64 / all as f64
}

/// Puts `items` in a new order, where `order` has the old position of each.
pub(in crate::sim) fn reorder<T>(items: &mut [T], order: &[u32]) {
    let mut is_placed = std::vec![false; items.len()];
    for start in 0..items.len() {
        let mut position = start;
        while !std::mem::replace(&mut is_placed[position], true) {
            let source = order[position] as usize;
            if source != start {
                items.swap(position, source);
                position = source;
            }
        }
    }
}

/// The position of each number in `order`.
pub(in crate::sim) fn inverse(order: &[u32]) -> Vec<u32> {
    let mut positions = std::vec![0; order.len()];
    for (position, &number) in (0..).zip(order) {
        positions[number as usize] = position;
    }
    positions
}
