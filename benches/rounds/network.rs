//! The network that every contender runs on.

use std::f64::consts::PI;

use xc_runtime::DeviceId;
use xc_runtime::sim::Topology;

use crate::random::Random;

/// Devices scattered over a square, with about ten neighbours each.
pub fn scattered(devices: usize) -> Topology {
    let side = (devices as f64 * PI / 10.0).sqrt();
    let mut random = Random::new(1);
    let positions: Vec<_> = (0..devices)
        .map(|_| [random.unit() * side, random.unit() * side])
        .collect();
    Topology::disc(&positions, 1.0)
}

/// Neighbours and their distances in compressed rows.
pub struct Rows {
    bounds: Vec<usize>,
    neighbours: Vec<u32>,
    distances: Vec<f64>,
}

impl Rows {
    pub fn of(topology: &Topology) -> Self {
        let mut rows = Self {
            bounds: vec![0],
            neighbours: Vec::new(),
            distances: Vec::new(),
        };
        for id in 0..topology.len() as u64 {
            for (neighbour, distance) in topology.neighbours(DeviceId(id)) {
                rows.neighbours.push(neighbour.0 as u32);
                rows.distances.push(distance);
            }
            rows.bounds.push(rows.neighbours.len());
        }
        rows
    }

    /// Each device's neighbours and distances, in order of id.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (&[u32], &[f64])> {
        (self.bounds.windows(2)).map(|ends| {
            (
                &self.neighbours[ends[0]..ends[1]],
                &self.distances[ends[0]..ends[1]],
            )
        })
    }
}
