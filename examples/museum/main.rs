//! A docent counts the patrons nearby, by sending a function to their devices.
//!
//! ```text
//! cargo run --release --example museum -- --out results
//! ```

mod program;
#[path = "../support/report.rs"]
mod report;
mod scenario;

use std::error::Error;
use std::fmt::Write as _;
use std::io::{self, Write as _};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use report::Comparison;
use scenario::{Gallery, INJECTED, STEPS_PER_SECOND, Sample, WALKING_SPEED};

const PATRONS: usize = 250;

/// Simulates a docent and 250 patrons whose devices run a small virtual machine.
#[derive(Parser)]
struct Arguments {
    /// Chooses where the patrons start and wander
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Keeps the patrons where they start
    #[arg(long)]
    at_rest: bool,
    /// A folder to write museum.csv and museum.svg into
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

fn main() -> ExitCode {
    report::exit_code(run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let speed = if arguments.at_rest {
        0.0
    } else {
        WALKING_SPEED
    };
    let samples: Vec<_> = Gallery::new(PATRONS, arguments.seed, speed)
        .simulate()
        .collect();
    if let Some(folder) = &arguments.out {
        report::make_folder(folder)?;
        let comparison = Comparison {
            title: "Patrons within 25 m of the docent",
            quantity: "patrons",
            estimate: ("estimated", "estimated by the docent"),
            rows: samples
                .iter()
                .map(|at| [at.time, at.actual, at.estimate])
                .collect(),
            events: &[(INJECTED.start, "injected"), (INJECTED.end, "withdrawn")],
        };
        comparison.save(folder, "museum")?;
    }
    Ok(io::stdout().write_all(summary(&samples)?.as_bytes())?)
}

fn summary(samples: &[Sample]) -> Result<String, std::fmt::Error> {
    let mut text = String::from("time  actual  estimated  devices running the function\n");
    for at in samples.iter().step_by(5 * STEPS_PER_SECOND as usize) {
        let running = at.running.iter().filter(|running| **running).count();
        writeln!(
            text,
            "{:>4}{:>8}{:>11.1}{running:>9}",
            at.time, at.actual, at.estimate
        )?;
    }
    writeln!(
        text,
        "\nMean error while counting: {:.1}%",
        100.0 * scenario::mean_error(samples)
    )?;
    match scenario::time_to_end(samples) {
        Some(time) => writeln!(
            text,
            "It had ended everywhere {time:.1} s after it was withdrawn"
        )?,
        None => writeln!(text, "It was still running somewhere at the end")?,
    }
    Ok(text)
}
