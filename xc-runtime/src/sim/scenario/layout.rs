//! Where devices start.

use std::f64::consts::TAU;
use std::vec::Vec;

use super::{Rule, SetupError};
use crate::DeviceId;
use crate::sim::random::{Purpose, Seed};
use crate::sim::world::Area;
use crate::sim::{Point, Region, TopologyError};

/// How many random places may fall inside obstacles before a device is given up.
const ATTEMPTS: u64 = 10_000;

/// Some devices, with consecutive ids.
#[derive(Clone, Debug)]
pub(super) enum Group {
    At(Vec<Point>),
    Grid { counts: [usize; 3], spacing: f64 },
    Scattered { count: usize, ends: [Point; 2] },
}

impl Group {
    /// Evenly round a circle of radius 1.
    pub(super) fn ring(count: usize) -> Self {
        let angles = (0..count).map(|index| TAU * index as f64 / count as f64);
        Self::At(angles.map(|at| [at.cos(), at.sin(), 0.0]).collect())
    }

    fn len(&self) -> usize {
        match self {
            Self::At(points) => points.len(),
            Self::Grid { counts, .. } => counts.iter().fold(1, |all, &n| all.saturating_mul(n)),
            Self::Scattered { count, .. } => *count,
        }
    }
}

/// Every device's position, and the box that holds them and the room they were scattered in.
pub(super) fn place(
    groups: &[Group],
    obstacles: &[Region],
    seed: Seed,
) -> Result<(Vec<Point>, Area), SetupError> {
    let total = groups.iter().map(Group::len).fold(0, usize::saturating_add);
    if u32::try_from(total).is_err() {
        return Err(SetupError::Topology(TopologyError::TooManyDevices(total)));
    }
    let (mut points, mut corners) = (Vec::with_capacity(total), Vec::new());
    for group in groups {
        match *group {
            Group::At(ref given) => points.extend(given),
            Group::Grid { counts, spacing } => {
                Rule::Positive.check("the grid's spacing", spacing)?;
                let [across, along, _] = counts;
                points.extend((0..group.len()).map(|index| {
                    [
                        index % across,
                        index / across % along,
                        index / across / along,
                    ]
                    .map(|steps| steps as f64 * spacing)
                }));
            }
            Group::Scattered { count, ends } => {
                let area = Area::between(ends)?;
                corners.extend([area.low, area.high]);
                for _ in 0..count {
                    let luck = seed.of(Purpose::Placement, points.len() as u64);
                    let free = (0..ATTEMPTS)
                        .map(|attempt| area.random_point(luck.and(attempt)))
                        .find(|&place| !obstacles.iter().any(|region| region.contains(place)));
                    points.push(free.ok_or(SetupError::NoRoom)?);
                }
            }
        }
    }
    (points.iter().enumerate()).try_for_each(|(device, &at)| check_position(device, at))?;
    corners.extend(&points);
    Ok((points, Area::around(&corners)))
}

pub(in crate::sim) fn check_position(device: usize, position: Point) -> Result<(), SetupError> {
    let error = TopologyError::BadPosition(DeviceId(device as u64));
    match position.iter().all(|x| x.is_finite()) {
        true => Ok(()),
        false => Err(SetupError::Topology(error)),
    }
}
