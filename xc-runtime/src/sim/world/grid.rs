//! Finds the devices near a place, while they move one at a time.

use std::vec;
use std::vec::Vec;

use crate::sim::Point;

const END: u32 = u32::MAX;

/// A cube of space, by z, y and x.
pub(super) type Cell = [i64; 3];

/// An infinite width puts everything in cell 0.
#[inline]
pub(super) fn cell([x, y, z]: Point, width: f64) -> Cell {
    // Unlike `floor`, this is no call on a plain x86-64.
    let floor =
        |number: f64| (number as i64).saturating_sub(((number as i64) as f64 > number).into());
    let width = if width > 0.0 { width } else { 1.0 };
    [floor(z / width), floor(y / width), floor(x / width)]
}

/// Seats by cell. Cells are hashed to chains, so empty space costs nothing.
pub(super) struct Grid {
    width: f64,
    /// The first seat of each chain. Their number is a power of two.
    heads: Vec<u32>,
    /// By seat, the next in its chain.
    next: Vec<u32>,
    /// Whether every device has had a z of 0, so that one layer holds them all.
    is_flat: bool,
}

impl Grid {
    pub(super) fn new(width: f64, places: impl ExactSizeIterator<Item = Point>) -> Self {
        let mut grid = Self {
            width,
            heads: vec![END; (2 * places.len()).next_power_of_two()],
            next: Vec::with_capacity(places.len()),
            is_flat: true,
        };
        places.for_each(|place| grid.add(place));
        grid
    }

    /// Whether it has grown so much that a new one would be faster.
    pub(super) fn is_crowded(&self) -> bool {
        self.next.len() > self.heads.len()
    }

    /// Cells that touch along x have chains that touch in memory.
    #[inline]
    fn chain(&self, [z, y, x]: Cell) -> usize {
        let row = z.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(y);
        let start = row.wrapping_mul(0x2545_F491_4F6C_DD1D) >> 32;
        start.wrapping_add(x) as usize & (self.heads.len() - 1)
    }

    /// Puts the next seat at `place`.
    pub(super) fn add(&mut self, place: Point) {
        self.next.push(END);
        self.insert(self.next.len() - 1, place);
    }

    fn insert(&mut self, seat: usize, place: Point) {
        self.is_flat &= place[2] == 0.0;
        let chain = self.chain(cell(place, self.width));
        self.next[seat] = std::mem::replace(&mut self.heads[chain], seat as u32);
    }

    pub(super) fn shift(&mut self, seat: usize, from: Point, to: Point) {
        self.is_flat &= to[2] == 0.0;
        let (old, new) = (cell(from, self.width), cell(to, self.width));
        if old == new {
            return;
        }
        let (chain, after) = (self.chain(old), self.next[seat]);
        let mut before = &mut self.heads[chain];
        while *before as usize != seat {
            let other = *before as usize;
            before = &mut self.next[other];
        }
        *before = after;
        self.insert(seat, to);
    }

    /// Lists every seat within `reach` of `centre`, some twice, and some that are further.
    pub(super) fn find_near(&self, centre: Point, reach: f64, found: &mut Vec<u32>) {
        found.clear();
        let corner = |shift: f64| centre.map(|x| (x + shift).clamp(f64::MIN, f64::MAX));
        let [mut low, mut high] = [-reach, reach].map(|shift| cell(corner(shift), self.width));
        if self.is_flat {
            (low[0], high[0]) = (0, 0);
        }
        let across = |axis: usize| high[axis].abs_diff(low[axis]) as f64 + 1.0;
        if across(0) * across(1) * across(2) > self.next.len() as f64 {
            return found.extend(0..self.next.len() as u32);
        }
        for z in low[0]..=high[0] {
            for y in low[1]..=high[1] {
                for x in low[2]..=high[2] {
                    let mut seat = self.heads[self.chain([z, y, x])];
                    while seat != END {
                        found.push(seat);
                        seat = self.next[seat as usize];
                    }
                }
            }
        }
    }
}
