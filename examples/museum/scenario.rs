//! The gallery, the people in it, and the docent's timetable.

use std::ops::Range;

use fastrand::Rng;
use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Topology};

use super::program::virtualMachine;

type Point = [f64; 2];

/// Lengths are in metres.
const GALLERY: Point = [100.0, 30.0];
const RADIO_RANGE: f64 = 10.0;
pub const PROCESS_RANGE: f64 = 25.0;

pub const DOCENT: DeviceId = DeviceId(0);
const DOCENT_POSITION: Point = [50.0, 15.0];

/// The group sets off eastwards from a rectangle of this size, in the middle of the west wall.
const GROUP_SIZE: Point = [20.0, 14.0];
/// In metres a second.
pub const WALKING_SPEED: f64 = 1.0;

pub const STEPS_PER_SECOND: u32 = 10;
/// Times are in seconds.
pub const INJECTED: Range<f64> = 10.0..70.0;
pub const DURATION: u32 = 80;

/// The gallery after one step.
pub struct Sample {
    pub time: f64,
    /// The patrons within [`PROCESS_RANGE`] of the docent, in a straight line.
    pub actual: f64,
    /// The docent's result.
    pub estimate: f64,
    /// Whether each device ran the injected function.
    pub running: Vec<bool>,
}

pub struct Gallery {
    /// By device id: the docent, the wanderers, then the group.
    positions: Vec<Point>,
    /// Where each wanderer is heading.
    goals: Vec<Point>,
    /// In metres a second.
    pace: f64,
    random: Rng,
}

fn somewhere(random: &mut Rng, size: Point) -> Point {
    size.map(|side| side * random.f64())
}

fn distance([ax, ay]: Point, [bx, by]: Point) -> f64 {
    (ax - bx).hypot(ay - by)
}

impl Gallery {
    /// Two patrons in five are in the group.
    pub fn new(patrons: usize, seed: u64, pace: f64) -> Self {
        let wanderers = patrons - patrons * 2 / 5;
        let mut random = Rng::with_seed(seed);
        let mut positions = vec![DOCENT_POSITION];
        positions.extend((0..wanderers).map(|_| somewhere(&mut random, GALLERY)));
        let margin = (GALLERY[1] - GROUP_SIZE[1]) / 2.0;
        let group = (wanderers..patrons).map(|_| somewhere(&mut random, GROUP_SIZE));
        positions.extend(group.map(|[x, y]| [x, y + margin]));
        let goals = (0..wanderers)
            .map(|_| somewhere(&mut random, GALLERY))
            .collect();
        Self {
            positions,
            goals,
            pace,
            random,
        }
    }

    pub fn topology(&self) -> Topology {
        Topology::disc(&self.positions, RADIO_RANGE)
    }

    fn walk(&mut self) {
        let stride = self.pace / f64::from(STEPS_PER_SECOND);
        let (wanderers, group) = self.positions[1..].split_at_mut(self.goals.len());
        for (position, goal) in wanderers.iter_mut().zip(&mut self.goals) {
            let left = distance(*position, *goal);
            if left <= stride {
                *position = std::mem::replace(goal, somewhere(&mut self.random, GALLERY));
            } else {
                *position = [0, 1]
                    .map(|axis| position[axis] + (goal[axis] - position[axis]) * stride / left);
            }
        }
        for [x, _] in group {
            *x = (*x + stride).min(GALLERY[0]);
        }
    }

    /// Every step of the visit.
    pub fn simulate(mut self) -> impl Iterator<Item = Sample> {
        let mut network = Lockstep::new(self.topology());
        (0..=DURATION * STEPS_PER_SECOND).map(move |step| {
            let time = f64::from(step) / f64::from(STEPS_PER_SECOND);
            let results = network.step(|id| {
                virtualMachine(
                    PROCESS_RANGE,
                    id == DOCENT,
                    id == DOCENT && INJECTED.contains(&time),
                )
            });
            let near = |patron: &&Point| distance(**patron, DOCENT_POSITION) < PROCESS_RANGE;
            let sample = Sample {
                time,
                actual: self.positions[1..].iter().filter(near).map(|_| 1.0).sum(),
                estimate: results[0].1,
                running: results.iter().map(|(running, _)| *running).collect(),
            };
            if self.pace > 0.0 {
                self.walk();
                network.set_topology(self.topology());
            }
            sample
        })
    }
}

/// The mean error of the estimate as a share of the actual count, once the process has had two
/// seconds to spread.
pub fn mean_error(samples: &[Sample]) -> f64 {
    let counting = samples
        .iter()
        .filter(|at| (INJECTED.start + 2.0..INJECTED.end).contains(&at.time));
    let (sum, count) = counting.fold((0.0, 0.0), |(sum, count), at| {
        (
            sum + (at.estimate - at.actual).abs() / at.actual,
            count + 1.0,
        )
    });
    sum / count
}

/// How long after its withdrawal the process had ended on every device, if it had.
pub fn time_to_end(samples: &[Sample]) -> Option<f64> {
    let quiet = samples
        .iter()
        .rev()
        .take_while(|at| !at.running.contains(&true));
    quiet.last().map(|at| at.time - INJECTED.end)
}
