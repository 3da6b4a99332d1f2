//! What every device runs.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use xc_runtime::blocks::{
    broadcast, channel_broadcast, collect_idempotent, collect_mean, distance_to,
    targeted_channel_broadcast,
};
use xc_runtime::prelude::*;

/// Metres.
pub const RADIO_RANGE: f64 = 50.0;
/// Devices nearer than this to the detector, along links, are inspected.
pub const INSPECTION_RADIUS: f64 = 200.0;
pub const CHANNEL_WIDTH: f64 = 10.0;
/// Logs are gathered while the mean warning is above this.
pub const ALARM_THRESHOLD: f64 = 2.0;
/// A device logs itself while its own warning is above this.
pub const LOG_THRESHOLD: f64 = 10.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Detector,
    Centre,
    Provider,
}

/// What the detector tells the operations centre.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub detector: DeviceId,
    pub mean_warning: f64,
    /// The devices with a high warning, while the alarm is raised.
    pub logs: BTreeSet<DeviceId>,
}

/// What a device knows after a round.
pub struct Status {
    pub inspected: bool,
    /// The detector's report, on devices in the channel.
    pub report: Option<Report>,
}

/// Watches the area around the detector, and reports on it to the centre.
///
/// A targeted broadcast sends less, but drops the report whenever a device changes its parent. So
/// a network that is `moving` uses a plain one.
#[aggregate]
pub fn monitor(role: Role, warning: f64, moving: bool) -> Status {
    let (detector, centre) = (role == Role::Detector, role == Role::Centre);
    let distance = distance_to(detector);
    let inspected = distance < INSPECTION_RADIUS;
    let findings = if inspected {
        Some(inspect(distance, warning))
    } else {
        None
    };
    let report = if moving {
        channel_broadcast(detector, centre, CHANNEL_WIDTH, findings).flatten()
    } else {
        targeted_channel_broadcast(detector, centre, CHANNEL_WIDTH, findings).flatten()
    };
    Status { inspected, report }
}

/// The report is complete only at the detector: elsewhere it covers the devices further out.
#[aggregate]
fn inspect(distance: f64, warning: f64) -> Report {
    let mean_warning = collect_mean(distance, RADIO_RANGE, warning);
    let alarm = broadcast(distance, mean_warning > ALARM_THRESHOLD);
    let logs = if alarm {
        let own = BTreeSet::from_iter((warning > LOG_THRESHOLD).then_some(uid()));
        collect_idempotent(distance, RADIO_RANGE, own, union)
    } else {
        BTreeSet::new()
    };
    Report {
        detector: uid(),
        mean_warning,
        logs,
    }
}

fn union(mut all: BTreeSet<DeviceId>, more: BTreeSet<DeviceId>) -> BTreeSet<DeviceId> {
    all.extend(more);
    all
}
