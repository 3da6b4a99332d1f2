//! Times one device's round in XC, in a hand-written loop and in yaair.
//!
//! ```text
//! cargo bench                                      # every contender
//! cargo bench -- channel                           # those whose name holds "channel"
//! cargo bench -- gradient/lockstep --steps 1000    # one, for a fixed number of steps, to profile
//! ```

mod by_hand;
mod city;
mod city_by_hand;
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
#[path = "../../tests/support/mod.rs"]
mod support;
mod timing;
mod workload;

use std::process::ExitCode;

use clap::Parser;
use xc_runtime::sim::Topology;

use timing::Entrant;
use workload::Workload::{self, Channel, City, Gradient};

/// Runs so many steps of the whole network, and returns every device's last result.
type Stepper = Box<dyn FnMut(u32) -> Vec<f64>>;

type Contender = (Workload, &'static str, fn(&Topology) -> Stepper);

/// The first of each workload is the one that the others are compared with.
const CONTENDERS: &[Contender] = &[
    (Gradient, "hand-written", by_hand::gradient),
    (Gradient, "lockstep", in_xc::lockstep_gradient),
    (Gradient, "xc!", in_xc_macro::gradient),
    (Gradient, "device", in_xc::device_gradient),
    (Gradient, "yaair", in_yaair::gradient),
    (Channel, "hand-written", by_hand::channel::<true>),
    (Channel, "hand-untuned", by_hand::channel::<false>),
    (Channel, "lockstep", in_xc::lockstep_channel),
    (Channel, "events", in_xc::event_channel),
    (Channel, "events-jitter", in_xc::jittered_channel),
    (Channel, "xc!", in_xc_macro::channel),
    (City, "hand-written", city_by_hand::smart_city),
    (City, "lockstep", city::lockstep),
];

/// Further ratios to print, as (slower, faster).
const COMPARISONS: &[(&str, &str)] = &[
    ("channel/lockstep", "channel/hand-untuned"),
    ("channel/xc!", "channel/hand-untuned"),
    ("channel/events", "channel/hand-untuned"),
    ("gradient/yaair", "gradient/device"),
];

#[derive(Parser)]
struct Arguments {
    /// Run only the contenders whose name, such as gradient/lockstep, holds one of these
    filters: Vec<String>,
    /// Settle, check, then run exactly this many steps once
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    steps: Option<u32>,
    /// How many timings each median is taken from
    #[arg(long, default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    samples: u32,
    /// Cargo passes this. Without it, as under `cargo test`, answers are checked and not timed
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &Arguments) -> Result<(), String> {
    let full_name = |&(workload, name, _): &Contender| format!("{}/{name}", workload.name());
    let mut entrants = Vec::new();
    let mut first_answers: Vec<(Workload, Vec<f64>)> = Vec::new();
    for contender @ &(workload, _, build) in CONTENDERS {
        let name = full_name(contender);
        if arguments.filters.is_empty() || arguments.filters.iter().any(|part| name.contains(part))
        {
            let mut stepper = build(&workload.network());
            let answer = stepper(workload::STEPS_TO_SETTLE);
            workload
                .check(&answer)
                .map_err(|fault| format!("{name} {fault}"))?;
            let devices = answer.len();
            match first_answers.iter().find(|(of, _)| *of == workload) {
                Some((_, first)) if !agree(first, &answer) => {
                    return Err(format!(
                        "{name} differs from the first contender on some device"
                    ));
                }
                Some(_) => {}
                None => first_answers.push((workload, answer)),
            }
            entrants.push(Entrant::new(name, workload, devices, stepper));
        }
    }
    if entrants.is_empty() {
        let names: Vec<_> = CONTENDERS.iter().map(full_name).collect();
        return Err(format!(
            "no contender matches: there are {}",
            names.join(", ")
        ));
    }
    match arguments.steps {
        Some(steps) => entrants
            .iter_mut()
            .for_each(|entrant| entrant.sample(steps)),
        None if arguments.bench => timing::alternate(&mut entrants, arguments.samples),
        None => return Ok(()),
    }
    timing::print(&entrants, COMPARISONS);
    Ok(())
}

fn agree(these: &[f64], those: &[f64]) -> bool {
    (these.iter().zip(those)).all(|(a, b)| a == b || (a - b).abs() < 1e-9)
}
