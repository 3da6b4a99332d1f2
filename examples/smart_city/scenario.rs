//! The city, its hazard and its blackout. Lengths are in metres and times in seconds.
//!
//! The figures are those of the SmartC study in "The eXchange Calculus (XC)" by Audrito, Casadei,
//! Damiani, Salvaneschi and Viroli.

use std::ops::RangeInclusive;

use xc_runtime::DeviceId;
use xc_runtime::blocks::{broadcast, targeted_broadcast};
use xc_runtime::sim::{Context, Movement, Point, Radio, Region, Scenario, Simulation};

use super::program::{RADIO_RANGE, Report, Role, Status, monitor};

pub const DURATION: f64 = 300.0;
pub const HAZARD_TIMES: RangeInclusive<f64> = 30.0..=250.0;
pub const BLACKOUT_TIME: f64 = 120.0;
const RETENTION: f64 = 10.0;

pub const DETECTOR: DeviceId = DeviceId(0);
pub const CENTRE: DeviceId = DeviceId(1);

pub const PROVIDERS: usize = 600;
pub const CITY_SIZE: [f64; 2] = [563.0, 384.0];
pub const DETECTOR_POSITION: [f64; 2] = [159.4, 265.5];
pub const CENTRE_POSITION: [f64; 2] = [459.5, 52.6];
/// In metres a second.
const WANDERING_SPEED: f64 = 0.4;

const PEAK_WARNING: f64 = 50.0;
/// The semi-axes are the standard deviations of a Gaussian.
pub const HAZARD: Ellipse = Ellipse {
    centre: [72.2, 215.6],
    semi_axes: [23.9, 33.4],
};
pub const BLACKOUT: Ellipse = Ellipse {
    centre: [279.6, 172.4],
    semi_axes: [56.3, 78.4],
};

pub struct Ellipse {
    centre: [f64; 2],
    semi_axes: [f64; 2],
}

impl Ellipse {
    pub fn region(&self) -> Region {
        Region::ellipse(self.centre, self.semi_axes)
    }

    /// 0 at the centre, and 1 on the edge.
    fn squared_radius(&self, point: Point) -> f64 {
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

    /// How many devices the centre's logs name.
    pub fn logged(&self) -> f64 {
        self.report.as_ref().map_or(0, |report| report.logs.len()) as f64
    }
}

/// One placement of the devices.
#[derive(Clone, Copy)]
pub struct City {
    pub seed: u64,
    pub moving: bool,
}

impl City {
    /// Each device runs once a second, with its own phase.
    pub fn start(self) -> Simulation<'static, Status> {
        let speed = if self.moving { WANDERING_SPEED } else { 0.0 };
        let scenario = Scenario::at(&[DETECTOR_POSITION, CENTRE_POSITION])
            .and_scattered(PROVIDERS, CITY_SIZE)
            .radio(Radio::disc(RADIO_RANGE))
            .retention(RETENTION)
            .movement(Movement::random_walk(speed))
            .movement_of(DETECTOR, Movement::still())
            .movement_of(CENTRE, Movement::still())
            .seed(self.seed);
        // A targeted broadcast sends less, but drops the report whenever a device changes its parent.
        let started = if self.moving {
            scenario.start(|device| monitor(role(device.id), warning(device), broadcast))
        } else {
            scenario.start(|device| monitor(role(device.id), warning(device), targeted_broadcast))
        };
        started.expect("the city's figures are valid")
    }

    /// Gives a sample for each second from 0 to [`DURATION`], and lets `watch` see the city then.
    pub fn simulate(self, mut watch: impl FnMut(&Simulation<'_, Status>)) -> Vec<Sample> {
        let mut samples = Vec::new();
        self.start().run_sampling(DURATION, 1.0, |sim| {
            if sim.time() == BLACKOUT_TIME {
                sim.blackout(BLACKOUT.region());
            }
            let inspected = sim.outputs().filter(|(_, status)| status.inspected);
            samples.push(Sample {
                actual: mean(inspected.map(|(device, _)| warning(device))),
                report: sim.output(CENTRE).and_then(|status| status.report.clone()),
            });
            watch(sim);
        });
        samples
    }
}

/// What a device's sensor reads.
pub fn warning(device: Context) -> f64 {
    if HAZARD_TIMES.contains(&device.time) {
        hazard_at(device.position)
    } else {
        0.0
    }
}

/// The warning at a place, while the hazard lasts.
pub fn hazard_at(position: Point) -> f64 {
    PEAK_WARNING * (-HAZARD.squared_radius(position) / 2.0).exp()
}

/// The mean of no values is 0.
pub fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / f64::max(count, 1.0)
}

pub fn role(id: DeviceId) -> Role {
    match id {
        DETECTOR => Role::Detector,
        CENTRE => Role::Centre,
        _ => Role::Provider,
    }
}
