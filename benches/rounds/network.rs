//! A network as a hand-written loop would keep it.

use xc_runtime::DeviceId;
use xc_runtime::sim::Topology;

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

    /// For each link, the number of the link that joins the same devices the other way.
    pub fn opposites(&self) -> Vec<u32> {
        // Rows are in ascending id, so each device's links are met in order from their far ends.
        let mut next = self.bounds.clone();
        let opposite = |&neighbour: &u32| {
            next[neighbour as usize] += 1;
            next[neighbour as usize] as u32 - 1
        };
        self.neighbours.iter().map(opposite).collect()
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
