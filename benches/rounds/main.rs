//! Times one device's round in XC, in a hand-written loop and in yaair.
//!
//! ```text
//! cargo bench                                      # every contender
//! cargo bench -- channel                           # those whose name holds "channel"
//! cargo bench -- gradient/lockstep --steps 1000    # one, for a fixed number of steps, to profile
//! ```

mod by_hand;
mod in_xc;
mod in_xc_macro;
mod in_yaair;
mod network;
#[allow(dead_code)]
#[path = "../../tests/support/random.rs"]
mod random;
mod timing;
mod workload;

use std::process::ExitCode;

use clap::Parser;
use xc_runtime::sim::Topology;

use timing::Entrant;
use workload::Workload::{self, Channel, Gradient};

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
    (Channel, "hand-written", by_hand::channel),
    (Channel, "lockstep", in_xc::lockstep_channel),
    (Channel, "events", in_xc::event_channel),
    (Channel, "events-jitter", in_xc::jittered_channel),
    (Channel, "xc!", in_xc_macro::channel),
];

/// Further ratios to print, as (slower, faster).
const COMPARISONS: &[(&str, &str)] = &[
    ("gradient/xc!", "gradient/lockstep"),
    ("channel/xc!", "channel/lockstep"),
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
    let topology = network::scattered(workload::DEVICES);
    let full_name = |&(workload, name, _): &Contender| format!("{}/{name}", workload.name());
    let mut entrants = Vec::new();
    for contender @ &(workload, _, build) in CONTENDERS {
        let name = full_name(contender);
        if arguments.filters.is_empty() || arguments.filters.iter().any(|part| name.contains(part))
        {
            let mut stepper = build(&topology);
            let answer = stepper(workload::STEPS_TO_SETTLE);
            workload
                .check(&answer)
                .map_err(|fault| format!("{name} {fault}"))?;
            entrants.push(Entrant::new(name, workload, stepper));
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
