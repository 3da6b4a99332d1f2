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
use xc_runtime::sim::{Lockstep, Positions, Topology, spreadsheet_text};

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
    match run(&Arguments::parse(), io::stdout().lock()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &Arguments, output: impl io::Write) -> Result<(), Box<dyn Error>> {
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

    let mut output = csv::Writer::from_writer(output);
    output.write_record(["id", "distance"])?;
    for (name, distance) in names.iter().zip(distances) {
        output.write_record([&*spreadsheet_text(name), &distance.to_string()])?;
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

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(name: &str, text: Option<&str>, source: &str) -> Result<String, String> {
        let file = std::env::temp_dir().join(format!("xc-{}-{name}", std::process::id()));
        if let Some(text) = text {
            std::fs::write(&file, text).unwrap();
        }
        let arguments = Arguments {
            file,
            range: 5.0,
            source: source.to_owned(),
        };
        let mut output = Vec::new();
        let outcome = run(&arguments, &mut output);
        let _ = std::fs::remove_file(&arguments.file);
        outcome.map_err(|error| error.to_string())?;
        Ok(String::from_utf8(output).unwrap())
    }

    #[test]
    fn distances_follow_the_links() {
        let text = "id x y\n7 0 0\n8 3 4\n9 6 0\n10 50 50\n";
        assert_eq!(
            printed("links", Some(text), "7").unwrap(),
            "id,distance\n7,0\n8,5\n9,10\n10,inf\n"
        );
    }

    #[test]
    fn each_fault_is_named() {
        assert!(
            printed("absent", None, "1")
                .unwrap_err()
                .contains("-absent")
        );
        assert!(
            printed("line", Some("id,x,y\n1,0,0\n2,far,0\n"), "1")
                .unwrap_err()
                .contains("line 3")
        );
        assert!(
            printed("source", Some("id,x,y\n1,0,0\n"), "12")
                .unwrap_err()
                .contains("no device \"12\"")
        );
    }
}
