//! Finds the devices near a place, while they move one at a time.

use std::collections::BTreeMap;
use std::vec::Vec;

use crate::sim::Point;

type Key = [i64; 3];

/// Devices by cubes of space, each as wide as the longest range.
pub(super) struct Buckets {
    width: f64,
    buckets: BTreeMap<Key, Vec<u32>>,
    /// Whether every device has had a z of 0, so that one layer holds them all.
    is_flat: bool,
}

impl Buckets {
    pub(super) fn new(range: f64) -> Self {
        Self {
            width: if range > 0.0 { range } else { 1.0 },
            buckets: BTreeMap::new(),
            is_flat: true,
        }
    }

    /// An infinite width puts everything in bucket 0, as NaN casts to 0.
    fn key(&self, [x, y, z]: Point) -> Key {
        let z = if self.is_flat { 0.0 } else { z };
        [z, y, x].map(|coordinate| (coordinate / self.width).floor() as i64)
    }

    pub(super) fn insert(&mut self, device: u32, position: Point) {
        self.is_flat &= position[2] == 0.0;
        let key = self.key(position);
        self.buckets.entry(key).or_default().push(device);
    }

    pub(super) fn shift(&mut self, device: u32, from: Point, to: Point) {
        self.is_flat &= to[2] == 0.0;
        let old = self.key(from);
        if old == self.key(to) {
            return;
        }
        if let Some(bucket) = self.buckets.get_mut(&old) {
            bucket.retain(|&other| other != device);
            if bucket.is_empty() {
                self.buckets.remove(&old);
            }
        }
        self.insert(device, to);
    }

    /// Visits every device within `range` of `centre`, and some that are further.
    pub(super) fn for_each_near(&self, centre: Point, range: f64, mut visit: impl FnMut(usize)) {
        // A distance can round down to the range.
        let reach = range * (1.0 + 1e-9);
        let corner = |shift: f64| self.key(centre.map(|x| (x + shift).clamp(f64::MIN, f64::MAX)));
        let (low, high) = (corner(-reach), corner(reach));
        for z in low[0]..=high[0] {
            for y in low[1]..=high[1] {
                for (_, bucket) in self.buckets.range([z, y, low[2]]..=[z, y, high[2]]) {
                    bucket.iter().for_each(|&device| visit(device as usize));
                }
            }
        }
    }
}
