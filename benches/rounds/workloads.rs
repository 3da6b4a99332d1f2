//! What is computed, by whom, on which network, and its right answer.

use xc_runtime::sim::Topology;

use crate::common::field::Field;
use crate::common::support::scattered;
use crate::harness::{Contender, Stepper, Verdict, Workload};
use crate::{by_hand, city, city_by_hand, city_run, in_xc, in_xc_macro, in_yaair};

const DEVICES: usize = 1000;
const STEPS_TO_SETTLE: u32 = 120;

pub use crate::common::field::SOURCE;
pub const DESTINATION: u64 = 1;
pub const CHANNEL_WIDTH: f64 = 3.0;

pub fn all() -> Vec<Workload> {
    vec![
        gradient(),
        moving_gradient("gradient-moving/events", 0.1),
        moving_gradient("gradient-drifting/events", 0.01),
        channel(),
        city_in_lockstep(),
        city_run::workload::<false>("city-at-rest/simulate"),
        city_run::workload::<true>("city-moving/simulate"),
    ]
}

fn on_network(name: &str, start: fn(&Topology) -> Stepper) -> Contender {
    Contender::new(name, || scattered(DEVICES, 1), start)
}

fn field(speed: f64) -> Field {
    Field {
        devices: DEVICES,
        speed,
    }
}

/// The distance to the source.
fn gradient() -> Workload {
    Workload {
        steps_to_settle: STEPS_TO_SETTLE,
        check: Box::new(|results| check_sum(results, 996, 8400.6614)),
        contenders: vec![
            on_network("gradient/hand-written", by_hand::gradient),
            on_network("gradient/lockstep", in_xc::lockstep_gradient),
            on_network("gradient/xc!", in_xc_macro::gradient),
            Contender::new("gradient/events", || field(0.0), Field::gradient),
            on_network("gradient/device", in_xc::device_gradient),
            on_network("gradient/yaair", in_yaair::gradient).without_release(),
        ],
    }
}

fn moving_gradient(name: &str, speed: f64) -> Workload {
    Workload {
        steps_to_settle: STEPS_TO_SETTLE,
        check: Box::new(move |results| field(speed).check(STEPS_TO_SETTLE, results)),
        contenders: vec![Contender::new(name, move || field(speed), Field::gradient)],
    }
}

/// Two gradients, a broadcast of the distance between their sources and, in a branch taken by the
/// channel between them, the size of each device's subtree.
fn channel() -> Workload {
    Workload {
        steps_to_settle: STEPS_TO_SETTLE,
        check: Box::new(|results| check_sum(results, 1000, 1428.0)),
        contenders: vec![
            on_network("channel/hand-written", by_hand::channel::<true>),
            on_network("channel/hand-untuned", by_hand::channel::<false>),
            on_network("channel/lockstep", in_xc::lockstep_channel),
            on_network("channel/xc!", in_xc_macro::channel),
            on_network("channel/events", in_xc::event_channel),
            on_network("channel/events-jitter", in_xc::jittered_channel),
            on_network("channel/events-lossy", in_xc::lossy_channel),
            on_network("channel/events-delayed", in_xc::delayed_channel),
        ],
    }
}

/// The program of the example `smart_city`.
fn city_in_lockstep() -> Workload {
    Workload {
        steps_to_settle: STEPS_TO_SETTLE,
        check: Box::new(city::check),
        contenders: vec![
            Contender::new("city/hand-written", city::network, city_by_hand::smart_city),
            Contender::new("city/lockstep", city::network, city::lockstep),
        ],
    }
}

/// The sums are those that FCPP gives on the same network.
fn check_sum(results: &[f64], right_count: usize, right_sum: f64) -> Verdict {
    let finite = results.iter().filter(|result| result.is_finite());
    let (count, sum) = (finite.clone().count(), finite.sum::<f64>());
    if count == right_count && (sum - right_sum).abs() < 1e-4 {
        Ok(())
    } else {
        Err(format!(
            "gave {count} finite values that sum to {sum}, not {right_count} that sum to {right_sum}"
        ))
    }
}
