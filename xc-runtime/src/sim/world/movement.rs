//! How devices move by themselves.

use std::sync::Arc;

use crate::sim::Point;
use crate::sim::context::point;
use crate::sim::random::Seed;
use crate::sim::scenario::{Rule, SetupError};
use crate::sim::topology::distance;

/// How a device moves. It takes one straight step just before each of its rounds, and stays where
/// it is if an obstacle is in the way. Speeds are lengths a second.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Movement {
    speed: f64,
    kind: Kind,
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Kind {
    #[default]
    Walk,
    Waypoints,
    Route(Arc<[Point]>),
}

impl Movement {
    /// Stays where it is.
    pub fn still() -> Self {
        Self::default()
    }

    /// Steps in a new random direction each round, within the scenario's area.
    pub fn random_walk(speed: f64) -> Self {
        let kind = Kind::Walk;
        Self { speed, kind }
    }

    /// Heads for a random place in the scenario's area, and for another once there or blocked.
    pub fn random_waypoints(speed: f64) -> Self {
        let kind = Kind::Waypoints;
        Self { speed, kind }
    }

    /// Visits `waypoints` in order, ending a step at each, and stops at the last.
    pub fn route<const D: usize>(speed: f64, waypoints: &[[f64; D]]) -> Self {
        let kind = Kind::Route(waypoints.iter().copied().map(point).collect());
        Self { speed, kind }
    }

    pub(in crate::sim) fn check(&self) -> Result<(), SetupError> {
        if let Kind::Route(waypoints) = &self.kind {
            let finite = |&x| Rule::Finite.check("a coordinate of a waypoint", x);
            waypoints.iter().flatten().try_for_each(finite)?;
        }
        Rule::Length.check("the speed", self.speed)
    }

    #[inline]
    pub(in crate::sim) fn is_still(&self) -> bool {
        self.speed == 0.0
    }

    /// Whether most steps go the way of the one before.
    pub(in crate::sim) fn is_straight(&self) -> bool {
        !matches!(self.kind, Kind::Walk)
    }

    pub(in crate::sim) fn speed(&self) -> f64 {
        self.speed
    }
}

/// Unlike `map` on an array, this is always inlined.
#[inline(always)]
fn each_axis(coordinate: impl Fn(usize) -> f64) -> Point {
    [coordinate(0), coordinate(1), coordinate(2)]
}

/// A box whose sides lie along the axes.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::sim) struct Area {
    pub(in crate::sim) low: Point,
    pub(in crate::sim) high: Point,
}

impl Area {
    pub(in crate::sim) fn between(corners: [Point; 2]) -> Result<Self, SetupError> {
        let finite = |&x| Rule::Finite.check("a corner of the area", x);
        corners.iter().flatten().try_for_each(finite)?;
        Ok(Self::around(&corners))
    }

    pub(in crate::sim) fn around(points: &[Point]) -> Self {
        let corner = |pick: fn(f64, f64) -> f64| {
            each_axis(|axis| points.iter().map(|p| p[axis]).reduce(pick).unwrap_or(0.0))
        };
        Self {
            low: corner(f64::min),
            high: corner(f64::max),
        }
    }

    pub(in crate::sim) fn random_point(&self, luck: Seed) -> Point {
        each_axis(|axis| {
            let share = luck.and(axis as u64).unit();
            self.low[axis] + share * (self.high[axis] - self.low[axis])
        })
    }

    /// Of length 1, along the axes where the area has room. Drawing from a ball avoids sines, which
    /// differ between platforms.
    fn random_direction(&self, luck: Seed) -> Point {
        let has_room = each_axis(|axis| f64::from(self.high[axis] > self.low[axis]));
        for attempt in 0..64 {
            let luck = luck.and(attempt);
            let vector = each_axis(|axis| has_room[axis] * luck.and(axis as u64).signed());
            let length = distance(&vector, &[0.0; 3]);
            if length > 0.0 && length <= 1.0 {
                return each_axis(|axis| vector[axis] / length);
            }
        }
        [0.0; 3]
    }
}

/// One device's progress through its movement.
pub(in crate::sim) struct Mover {
    pub(in crate::sim) movement: Movement,
    luck: Seed,
    /// How many steps of a walk, or waypoints, are behind it.
    leg: u64,
}

impl Mover {
    pub(in crate::sim) fn new(movement: Movement, luck: Seed) -> Self {
        Self {
            movement,
            luck,
            leg: 0,
        }
    }

    /// Where it is after `seconds`. `is_blocked` says whether a step to a place is impossible.
    pub(in crate::sim) fn step(
        &mut self,
        from: Point,
        seconds: f64,
        area: &Area,
        is_blocked: impl Fn(Point) -> bool,
    ) -> Point {
        let (length, luck) = (self.movement.speed * seconds, self.luck.and(self.leg));
        let goal = match &self.movement.kind {
            Kind::Walk => {
                let direction = area.random_direction(luck);
                each_axis(|axis| {
                    let (low, high) = (area.low[axis], area.high[axis]);
                    // A device that was put outside the area does not jump back into it.
                    (from[axis] + length * direction[axis])
                        .clamp(low.min(from[axis]), high.max(from[axis]))
                })
            }
            Kind::Waypoints => area.random_point(luck),
            Kind::Route(waypoints) => *waypoints.get(self.leg as usize).unwrap_or(&from),
        };
        let remaining = match self.movement.kind {
            Kind::Walk => 0.0,
            _ => distance(&from, &goal),
        };
        let arrives = remaining <= length;
        let to = match arrives {
            true => goal,
            false => each_axis(|axis| from[axis] + (goal[axis] - from[axis]) * length / remaining),
        };
        if is_blocked(to) {
            self.leg += u64::from(!matches!(self.movement.kind, Kind::Route(_)));
            return from;
        }
        self.leg += u64::from(arrives);
        to
    }
}
