//! A city watches for a hazard, and keeps its operations centre informed through a blackout.
//!
//! ```text
//! cargo run --release --example smart_city -- --seeds 30 --out results
//! ```

mod output;
mod program;
mod scenario;
mod summary;

use std::error::Error;
use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use scenario::{City, DURATION, Sample};

/// Simulates 600 devices that collect a mean warning and report it to an operations centre.
#[derive(Parser)]
struct Arguments {
    /// How many placements of the devices to average over
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    seeds: u32,
    /// A folder to write smart_city.csv and smart_city.svg into
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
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

fn run(&Arguments { seeds, ref out }: &Arguments) -> Result<(), Box<dyn Error>> {
    if let Some(folder) = out {
        fs::create_dir_all(folder)
            .map_err(|error| format!("cannot make the folder {}: {error}", folder.display()))?;
    }
    let runs = simulate(seeds)?;
    let means = summary::over_time(&runs);
    let title = format!(
        "Warning in the inspected area, mean of {seeds} run{}",
        if seeds == 1 { "" } else { "s" }
    );

    if let Some(folder) = out {
        save(&folder.join("smart_city.csv"), &output::csv(&means))?;
        save(
            &folder.join("smart_city.svg"),
            &output::chart(&means, &title)?,
        )?;
    }
    let mut stdout = io::stdout().lock();
    writeln!(stdout, "{title}\n\n{}", output::table(&means))?;
    for times in summary::STEADY_TIMES {
        let (start, end) = (*times.start(), *times.end());
        let percent = 100.0 * summary::mean_error(&runs, times);
        writeln!(
            stdout,
            "Mean error at the centre from {start} s to {end} s: {percent:.3}%"
        )?;
    }
    Ok(())
}

/// Runs the seeds in parallel. Shows a progress bar on a terminal, or else a line a seed.
fn simulate(seeds: u32) -> Result<Vec<Vec<Sample>>, Box<dyn Error>> {
    let style = ProgressStyle::with_template("simulating {wide_bar} {percent}%, {eta} left")?;
    let progress = ProgressBar::new(u64::from(seeds) * u64::from(DURATION + 1)).with_style(style);
    let runs = (1..=seeds).into_par_iter().map(|seed| {
        if !io::stderr().is_terminal() {
            eprintln!("simulating seed {seed} of {seeds}");
        }
        City::new(seed.into())
            .simulate()
            .inspect(|_| progress.inc(1))
            .collect()
    });
    let runs = runs.collect();
    progress.finish_and_clear();
    Ok(runs)
}

fn save(path: &Path, contents: &str) -> Result<(), String> {
    fs::write(path, contents)
        .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    eprintln!("wrote {}", path.display());
    Ok(())
}
