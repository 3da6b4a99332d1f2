//! How a round's cost grows with devices, threads and neighbours.
//!
//! ```text
//! cargo bench --bench scale                              # every contender: minutes, and some GiB
//! cargo bench --bench scale -- rest-100k                 # those whose name holds "rest-100k"
//! cargo bench --bench scale -- rest-1m/threads-1 --no-release
//! ```

#[path = "../common/mod.rs"]
mod common;
#[path = "../harness/mod.rs"]
mod harness;
mod lockstep;
mod simulation;

use std::process::ExitCode;

use harness::Measure::{self, Gain, PeakMebibytes, Ratio};
use harness::Target::{self, AtLeast, AtMost, Unset};

#[rustfmt::skip]
const ROWS: &[(Measure, Target)] = &[
    (Gain("rest-100k/start", "rest-100k/threads-1"), AtLeast(5.0)),
    (Ratio("rest-1m/threads-1", "rest-10k/threads-1"), AtMost(3.0)),
    (PeakMebibytes("rest-1m/threads-1"), AtMost(700.0)),
    (Ratio("rest-100k/threads-1", "rest-100k/threads-2"), AtLeast(1.6)),
    (PeakMebibytes("lockstep-1m/gradient"), AtMost(1024.0)),
    (Ratio("control/threads-1", "control/threads-2"), Unset),
    (Gain("rest-100k/start", "rest-100k/start"), Unset),
    (Ratio("rest-100k/start", "rest-1k/start"), Unset),
    (Ratio("rest-1m/start", "rest-1k/start"), Unset),
    (Ratio("rest-1m/start", "rest-10k/start"), Unset),
    (PeakMebibytes("rest-1m/start"), Unset),
    (Gain("rest-1m/start", "rest-1m/threads-1"), Unset),
    (Gain("moving-1m/start", "moving-1m/threads-1"), Unset),
    (Ratio("lockstep-1m/gradient", "lockstep-10k/gradient"), Unset),
    (Ratio("lockstep-100k/gradient-1", "lockstep-100k/gradient-2"), Unset),
    (Ratio("lockstep-100k/channel-1", "lockstep-100k/channel-2"), Unset),
    (Ratio("degree-100/gradient", "degree-10/gradient"), Unset),
    (Ratio("degree-100/addressed", "degree-10/addressed"), Unset),
    (Ratio("degree-100/addressed", "degree-10/addressed-20k"), Unset),
];

fn main() -> ExitCode {
    // `cargo test` would take minutes to check these.
    if std::env::args().len() == 1 {
        return ExitCode::SUCCESS;
    }
    let heats = vec![simulation::at_rest(), simulation::moving(), lockstep::all()];
    harness::main(heats, ROWS)
}
