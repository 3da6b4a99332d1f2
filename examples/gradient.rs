//! Prints each device's distance from a source, along the links of your own network.
//!
//! ```text
//! cargo run --release --example gradient -- positions.csv --range 6 --source 1
//! ```

use std::error::Error;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use xc_runtime::DeviceId;
use xc_runtime::blocks::distance_to;
use xc_runtime::sim::{Lockstep, Positions, Topology};

/// Prints CSV of each device's distance from a source. A device out of reach gets `inf`.
#[derive(Parser)]
struct Arguments {
    /// A text file with columns id, x and y
    file: PathBuf,
    /// Devices at most this far apart are linked
    #[arg(long, allow_negative_numbers = true)]
    range: f64,
    /// The id of the source, as the file writes it
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    source: String,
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

fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let file = arguments.file.display();
    let positions = Positions::read(&arguments.file)?;
    for note in positions.notes() {
        eprintln!("note: {file}: {note}");
    }
    let names = positions.names();
    let source = names.id(&arguments.source).ok_or_else(|| {
        let first: Vec<_> = names.iter().take(3).collect();
        format!(
            "{file} has no device {:?} to be the source: its first ids are {first:?}",
            arguments.source
        )
    })?;
    let distances = settle(
        Topology::try_disc(positions.points(), arguments.range)?,
        source,
    );

    let mut output = csv::Writer::from_writer(io::stdout().lock());
    output.write_record(["id", "distance"])?;
    for (name, distance) in names.iter().zip(distances) {
        output.write_record([name, &distance.to_string()])?;
    }
    Ok(output.flush()?)
}

/// The distances are the program's whole state, so a step that changes none is the last needed.
fn settle(topology: Topology, source: DeviceId) -> Vec<f64> {
    let mut network = Lockstep::new(topology);
    let mut distances = Vec::new();
    loop {
        let latest = network.step(|id| distance_to(id == source));
        if latest == distances {
            return distances;
        }
        latest.clone_into(&mut distances);
    }
}
