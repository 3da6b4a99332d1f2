//! Times one device's round in XC, in its release, in a hand-written loop and in yaair.
//!
//! ```text
//! cargo bench --bench rounds                                    # every contender
//! cargo bench --bench rounds -- channel                         # those whose name holds "channel"
//! cargo bench --bench rounds -- channel/events --no-release     # one, in this build alone
//! cargo bench --bench rounds -- channel/events --steps 1000     # one, for so many steps, to profile
//! ```

mod by_hand;
mod city;
mod city_by_hand;
mod city_run;
#[path = "../common/mod.rs"]
mod common;
#[path = "../harness/mod.rs"]
mod harness;
mod in_xc;
mod in_xc_macro;
mod in_yaair;
mod network;
#[allow(dead_code)]
#[path = "../../examples/smart_city/program.rs"]
mod program;
#[allow(dead_code)]
#[path = "../../examples/smart_city/scenario.rs"]
mod scenario;
mod workloads;

use std::process::ExitCode;

use harness::Measure::{self, Gain, Ratio};
use harness::Target::{self, AtLeast, AtMost, Unset};

const fn gain(name: &'static str) -> Measure {
    Gain(name, name)
}

#[rustfmt::skip]
const ROWS: &[(Measure, Target)] = &[
    (Ratio("gradient/lockstep", "gradient/hand-written"), AtMost(1.15)),
    (Ratio("channel/lockstep", "channel/hand-written"), AtMost(1.25)),
    (Ratio("city/lockstep", "city/hand-written"), AtMost(2.2)),
    (Ratio("channel/events", "channel/hand-written"), AtMost(4.0)),
    (Ratio("channel/events-lossy", "channel/hand-written"), AtMost(7.0)),
    (gain("city-at-rest/simulate"), AtLeast(1.8)),
    (gain("city-moving/simulate"), AtLeast(2.5)),
    (gain("gradient-moving/events"), AtLeast(2.5)),
    (gain("gradient/device"), AtLeast(1.7)),
    (gain("gradient-drifting/events"), Unset),
    (Ratio("gradient/xc!", "gradient/hand-written"), Unset),
    (Ratio("gradient/events", "gradient/hand-written"), Unset),
    (Ratio("gradient-moving/events", "gradient/events"), Unset),
    (Ratio("gradient/device", "gradient/hand-written"), Unset),
    (Ratio("gradient/yaair", "gradient/device"), Unset),
    (Ratio("channel/xc!", "channel/hand-written"), Unset),
    (Ratio("channel/events-jitter", "channel/hand-written"), Unset),
    (Ratio("channel/events-delayed", "channel/hand-written"), Unset),
    (Ratio("channel/lockstep", "channel/hand-untuned"), Unset),
    (Ratio("channel/events", "channel/hand-untuned"), Unset),
];

fn main() -> ExitCode {
    harness::main(vec![workloads::all()], ROWS)
}
