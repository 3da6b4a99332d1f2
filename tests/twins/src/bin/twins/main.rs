//! Writes each program twice, as `#[aggregate]` and as plain Rust, and checks that they do the same.

mod code;
mod compile;
mod forms;
mod generate;
mod method;
mod scope;

use std::cmp::Reverse;
use std::error::Error;
use std::process::{self, Command, ExitCode};
use std::{env, fs};

use clap::Parser;

use compile::Compiler;
use generate::Twins;

type Fallible<T> = Result<T, Box<dyn Error>>;

/// Few enough to keep rustc's memory small.
const BATCH: usize = 100;

/// Compares generated aggregate functions with their plain twins.
#[derive(Parser)]
struct Options {
    /// The seed of the first pair.
    #[arg(long, default_value_t = 0)]
    first: u64,
    /// How many pairs.
    #[arg(long, default_value_t = 200)]
    count: usize,
    /// About how many forms a program has.
    #[arg(long, default_value_t = 6)]
    size: u8,
}

#[derive(Default)]
struct Tally {
    matched: usize,
    refused: usize,
    warned: usize,
    different: usize,
    /// Those that differ, or draw a complaint with no doubtful form, and the evidence.
    failures: Vec<(Twins, String)>,
}

fn main() -> ExitCode {
    let options = Options::parse();
    match run(&options) {
        Ok(tally) => report(tally, options.count),
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Fallible<Tally> {
    let folder = env::current_exe()?.with_file_name(format!("twins-{}", process::id()));
    let compiler = Compiler::new(folder.clone())?;
    let mut tally = Tally::default();
    for seeds in Vec::from_iter((options.first..).take(options.count)).chunks(BATCH) {
        let generated = |&seed| generate::twins(seed, options.size.into());
        judge(&compiler, seeds.iter().map(generated).collect(), &mut tally)
            .map_err(|error| format!("{error}\nThe sources are in {}", folder.display()))?;
    }
    fs::remove_dir_all(folder)?;
    Ok(tally)
}

fn judge(compiler: &Compiler, batch: Vec<Twins>, tally: &mut Tally) -> Fallible<()> {
    let (program, complaints) = compiler.build(&batch)?;
    let output = Command::new(program).output()?;
    if !output.status.success() {
        let errors = String::from_utf8_lossy(&output.stderr);
        return Err(format!("the batch stopped ({}):\n{errors}", output.status).into());
    }
    let differences = String::from_utf8(output.stdout)?;
    for twins in batch {
        let refusal = complaints.refused.get(&twins.seed);
        let start = format!("{}\t", twins.seed);
        if let Some(complaint) = refusal.or(complaints.warned.get(&twins.seed)) {
            tally.refused += usize::from(refusal.is_some());
            tally.warned += usize::from(refusal.is_none());
            if !twins.doubtful {
                let evidence = format!("This must compile without a warning:\n{complaint}");
                tally.failures.push((twins, evidence));
            }
        } else if let Some(logs) = differences.lines().find_map(|it| it.strip_prefix(&start)) {
            tally.different += 1;
            tally.failures.push((twins, logs.replace('\t', "\n")));
        } else {
            tally.matched += 1;
        }
    }
    Ok(())
}

fn report(mut tally: Tally, count: usize) -> ExitCode {
    // The shortest comes last, where it stays on the screen.
    (tally.failures).sort_by_key(|(twins, _)| Reverse(twins.aggregate.len()));
    for (twins, evidence) in &tally.failures {
        println!("==== Seed {}\n\n{}", twins.seed, twins.aggregate);
        println!("{}\n{evidence}\n", twins.plain);
    }
    let share = |part: usize| format!("{part} ({:.1}%)", 100.0 * part as f64 / count.max(1) as f64);
    println!(
        "{count} twins: {} match, {} differ, {} refused, {} warned",
        tally.matched,
        tally.different,
        share(tally.refused),
        share(tally.warned),
    );
    if tally.failures.is_empty() {
        return ExitCode::SUCCESS;
    }
    let wrongly = tally.failures.len() - tally.different;
    println!("{wrongly} of those refused or warned have no doubtful form");
    ExitCode::FAILURE
}
