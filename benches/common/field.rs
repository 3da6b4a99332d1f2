//! A gradient over devices that are scattered in a square, with about ten neighbours each.

use xc_runtime::blocks::distance_to;
use xc_runtime::sim::{Movement, Radio, Scenario, Topology};

use super::steppers::by_events;
use super::support::{dijkstra, scattered_positions};
use crate::harness::{Stepper, Verdict};

pub const SOURCE: u64 = 0;
const RANGE: f64 = 1.0;

#[derive(Clone, Copy)]
pub struct Field {
    pub devices: usize,
    /// That of a random walk, in ranges a round.
    pub speed: f64,
}

impl Field {
    fn positions(self) -> Vec<[f64; 2]> {
        scattered_positions(self.devices, 10.0, 1)
    }

    pub fn scenario(self) -> Scenario {
        let scenario = Scenario::at(&self.positions()).radio(Radio::disc(RANGE));
        scenario.movement(Movement::random_walk(self.speed * RANGE))
    }

    pub fn gradient(&self) -> Stepper {
        let started = (self.scenario()).start(|device| distance_to(device.id.0 == SOURCE));
        by_events(started.expect("a valid scenario"))
    }

    /// Checks the devices that must have settled in `steps`, since a large field takes too long to
    /// settle whole. Two hops of a shortest path span more than the range.
    pub fn check(self, steps: u32, results: &[f64]) -> Verdict {
        let (positions, reach) = (self.positions(), f64::from(steps / 2) * RANGE);
        let [x, y] = positions[SOURCE as usize];
        let (near, given): (Vec<_>, Vec<f64>) = (positions.into_iter().zip(results))
            .filter(|([across, along], _)| (across - x).hypot(along - y) <= reach)
            .unzip();
        let distances = dijkstra(&Topology::disc(&near, RANGE), |id| id.0 == SOURCE);
        let settled: Vec<_> = (distances.into_iter().zip(given))
            .filter(|&(distance, _)| distance <= reach)
            .collect();
        // Devices that move have no one right answer, and some lose touch.
        let (tolerance, needed) = match self.speed > 0.0 {
            true => (RANGE + reach / 10.0, settled.len() * 3 / 4),
            false => (1e-9, settled.len()),
        };
        let is_right = |(right, given): &&(f64, f64)| (right - given).abs() < tolerance;
        match settled.iter().filter(is_right).count() {
            right if right >= needed.max(2) => Ok(()),
            right => Err(format!(
                "is right on {right} of {} devices near the source",
                settled.len()
            )),
        }
    }
}
