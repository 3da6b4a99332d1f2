//! The city, its hazard and its blackout. Lengths are in metres and times in seconds.
//!
//! The figures are those of the SmartC study in "The eXchange Calculus (XC)" by Audrito, Casadei,
//! Damiani, Salvaneschi and Viroli.

use std::ops::RangeInclusive;

use xc_runtime::DeviceId;
use xc_runtime::sim::{Lockstep, Topology};

use super::program::{RADIO_RANGE, Report, Role, monitor};

pub const DURATION: u32 = 300;
pub const HAZARD_TIMES: RangeInclusive<u32> = 30..=250;
pub const BLACKOUT_TIME: u32 = 120;

pub const DETECTOR: DeviceId = DeviceId(0);
pub const CENTRE: DeviceId = DeviceId(1);

const PROVIDERS: usize = 600;
const CITY_SIZE: [f64; 2] = [563.0, 384.0];
const DETECTOR_POSITION: [f64; 2] = [159.4, 265.5];
const CENTRE_POSITION: [f64; 2] = [459.5, 52.6];

const PEAK_WARNING: f64 = 50.0;
/// The semi-axes are the standard deviations of a Gaussian.
const HAZARD: Ellipse = Ellipse {
    centre: [72.2, 215.6],
    semi_axes: [23.9, 33.4],
};
const BLACKOUT: Ellipse = Ellipse {
    centre: [279.6, 172.4],
    semi_axes: [56.3, 78.4],
};

struct Ellipse {
    centre: [f64; 2],
    semi_axes: [f64; 2],
}

impl Ellipse {
    /// 0 at the centre, and 1 on the edge.
    fn squared_radius(&self, point: [f64; 2]) -> f64 {
        (0..2)
            .map(|axis| ((point[axis] - self.centre[axis]) / self.semi_axes[axis]).powi(2))
            .sum()
    }
}

/// What is measured each second.
pub struct Sample {
    /// The mean warning over the live devices that are inspected.
    pub actual: f64,
    /// What the centre holds.
    pub report: Option<Report>,
}

impl Sample {
    /// The mean warning that the centre holds, or 0 if it has none.
    pub fn reported(&self) -> f64 {
        self.report
            .as_ref()
            .map_or(0.0, |report| report.mean_warning)
    }
}

/// One placement of the devices.
pub struct City {
    pub positions: Vec<[f64; 2]>,
}

impl City {
    pub fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut positions = vec![DETECTOR_POSITION, CENTRE_POSITION];
        positions.extend((0..PROVIDERS).map(|_| CITY_SIZE.map(|side| side * random.f64())));
        Self { positions }
    }

    pub fn devices(&self) -> impl Iterator<Item = DeviceId> + use<> {
        (0..self.positions.len() as u64).map(DeviceId)
    }

    /// What a device's sensor reads.
    pub fn warning(&self, id: DeviceId, time: u32) -> f64 {
        if HAZARD_TIMES.contains(&time) {
            PEAK_WARNING * (-HAZARD.squared_radius(self.positions[id.0 as usize]) / 2.0).exp()
        } else {
            0.0
        }
    }

    pub fn is_live(&self, id: DeviceId, time: u32) -> bool {
        time < BLACKOUT_TIME || BLACKOUT.squared_radius(self.positions[id.0 as usize]) > 1.0
    }

    /// The links between the live devices.
    pub fn topology(&self, time: u32) -> Topology {
        let mut topology = Topology::disc(&self.positions, RADIO_RANGE);
        self.devices()
            .filter(|&id| !self.is_live(id, time))
            .for_each(|id| topology.isolate(id));
        topology
    }

    /// Runs one round a second, and gives a sample for each time from 0 to [`DURATION`].
    pub fn simulate(&self) -> impl Iterator<Item = Sample> {
        let mut network = Lockstep::new(self.topology(0));
        (0..=DURATION).map(move |time| {
            if time == BLACKOUT_TIME {
                network.set_topology(self.topology(time));
            }
            let statuses = network.step(|id| monitor(role(id), self.warning(id, time)));
            // A silenced device hears no detector, so it is not inspected.
            let inspected = self
                .devices()
                .filter(|id| statuses[id.0 as usize].inspected);
            let (sum, count) = inspected.fold((0.0, 0.0), |(sum, count), id| {
                (sum + self.warning(id, time), count + 1.0)
            });
            Sample {
                actual: sum / count,
                report: statuses[CENTRE.0 as usize].report.clone(),
            }
        })
    }
}

fn role(id: DeviceId) -> Role {
    match id {
        DETECTOR => Role::Detector,
        CENTRE => Role::Centre,
        _ => Role::Provider,
    }
}
