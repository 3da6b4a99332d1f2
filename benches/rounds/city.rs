//! The smart city at rest, while its hazard lasts: the workload with per-neighbour messages.

use xc_runtime::DeviceId;
use xc_runtime::blocks::targeted_broadcast;
use xc_runtime::sim::{Lockstep, Topology};

use crate::common::support::{Random, dijkstra};
use crate::harness::Stepper;
use crate::program::{
    ALARM_THRESHOLD, INSPECTION_RADIUS, LOG_THRESHOLD, RADIO_RANGE, Report, monitor,
};
use crate::scenario::{
    CENTRE, CENTRE_POSITION, CITY_SIZE, DETECTOR, DETECTOR_POSITION, PROVIDERS, hazard_at, role,
};

fn positions() -> Vec<[f64; 2]> {
    let mut random = Random::new(1);
    let providers = (0..PROVIDERS).map(|_| CITY_SIZE.map(|side| random.unit() * side));
    [DETECTOR_POSITION, CENTRE_POSITION]
        .into_iter()
        .chain(providers)
        .collect()
}

pub fn network() -> Topology {
    Topology::disc(&positions(), RADIO_RANGE)
}

/// What each device's sensor reads.
pub fn warnings() -> Vec<f64> {
    positions()
        .into_iter()
        .map(|[x, y]| hazard_at([x, y, 0.0]))
        .collect()
}

/// A device's report as one number, or -1 if it has none.
pub fn digest(report: Option<&Report>) -> f64 {
    report.map_or(-1.0, |report| {
        report.mean_warning + report.logs.iter().map(|id| id.0 as f64).sum::<f64>()
    })
}

/// Compares the centre's report with one worked out from shortest paths.
pub fn check(results: &[f64]) -> Result<(), String> {
    let distances = dijkstra(&network(), |id| id == DETECTOR);
    let readings = (0..).map(DeviceId).zip(warnings());
    let inspected: Vec<_> = readings
        .filter(|(id, _)| distances[id.0 as usize] < INSPECTION_RADIUS)
        .collect();
    let logged = inspected
        .iter()
        .filter(|&&(_, warning)| warning > LOG_THRESHOLD);
    let report = Report {
        detector: DETECTOR,
        mean_warning: inspected.iter().map(|(_, warning)| warning).sum::<f64>()
            / inspected.len() as f64,
        logs: logged.map(|&(id, _)| id).collect(),
    };
    assert!(report.mean_warning > ALARM_THRESHOLD, "no logs would flow");
    let (right, given) = (digest(Some(&report)), results[CENTRE.0 as usize]);
    if (given - right).abs() < 1e-9 {
        Ok(())
    } else {
        Err(format!("gave the centre a report of {given}, not {right}"))
    }
}

pub fn lockstep(topology: &Topology) -> Stepper {
    let (mut network, warnings) = (Lockstep::new(topology.clone()), warnings());
    Box::new(move |steps| {
        let program = |id: DeviceId| monitor(role(id), warnings[id.0 as usize], targeted_broadcast);
        let statuses = network.run(steps as usize, program).iter();
        statuses
            .map(|status| digest(status.report.as_ref()))
            .collect()
    })
}
