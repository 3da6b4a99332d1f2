//! Checks contenders, times them in turn beside the release, and reports on the targets.

mod contender;
mod release;
mod report;
mod rival;
mod timing;
mod worker;

use std::env;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

pub use self::contender::{Contender, Stepper, Verdict, Workload};
use self::release::COMMIT;
pub use self::report::{Measure, Target};
use self::timing::{Build, Entrant};
use self::worker::{Outcome, Worker};

#[derive(Parser)]
struct Arguments {
    /// Run only the contenders with these names or, for what is no name, those whose name holds it
    filters: Vec<String>,
    /// Leave the release out
    #[arg(long)]
    no_release: bool,
    /// Settle, check, then run exactly this many steps once, in this process, for a profiler
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    steps: Option<u32>,
    /// How many timings each median is taken from. A fifth as many past a second each, and one past six
    #[arg(long, default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    samples: u32,
    /// Cargo passes this. Without it, as under `cargo test`, answers are checked and not timed
    #[arg(long, hide = true)]
    bench: bool,
    /// Be the worker for the one contender that is named
    #[arg(long, hide = true)]
    serve: bool,
}

/// Workloads whose contenders are in memory together, and take turns.
pub type Heat = Vec<Workload>;

pub fn main(heats: Vec<Heat>, rows: &[(Measure, Target)]) -> ExitCode {
    match run(&Arguments::parse(), heats, rows) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &Arguments, mut heats: Vec<Heat>, rows: &[(Measure, Target)]) -> Outcome<()> {
    let contenders = heats
        .iter()
        .flatten()
        .flat_map(|workload| &workload.contenders);
    let names: Vec<_> = contenders.map(|contender| contender.name.clone()).collect();
    for name in rows.iter().flat_map(|(measure, _)| measure.names()) {
        assert!(
            names.iter().any(|known| known == name),
            "a row names {name}, which is no contender"
        );
    }
    keep_wanted(&mut heats, &arguments.filters, &names);
    let Some(first) = heats.iter().flatten().next() else {
        return Err(format!("no contender matches: there are {}", names.join(", ")).into());
    };
    if arguments.serve {
        return worker::serve(&first.contenders[0], first.steps_to_settle);
    }
    if arguments.steps.is_some() || !arguments.bench {
        let mut workloads = heats.iter().flatten();
        return workloads.try_for_each(|workload| run_here(workload, arguments.steps));
    }

    let mut builds = vec![(Build::Now, env::current_exe()?)];
    if !arguments.no_release {
        match release::workspace() {
            Ok(workspace) => builds.push((Build::Release, rival::build(&workspace)?)),
            Err(error) => println!("{COMMIT} is left out, since it needs git's history: {error}"),
        }
    }
    let mut figures = Vec::new();
    for heat in &heats {
        let mut entrants = Vec::new();
        for workload in heat {
            entrants.extend(enter(workload, &builds)?);
        }
        figures.extend(timing::alternate(entrants, arguments.samples)?);
    }
    report::print_figures(&figures);
    report::print_targets(&figures, rows);
    Ok(())
}

fn keep_wanted(heats: &mut [Heat], filters: &[String], names: &[String]) {
    let is_wanted = |Contender { name, .. }: &Contender| {
        let picks = |filter| name == filter || (!names.contains(filter) && name.contains(filter));
        filters.is_empty() || filters.iter().any(picks)
    };
    for heat in heats {
        (heat.iter_mut()).for_each(|workload| workload.contenders.retain(is_wanted));
        heat.retain(|workload| !workload.contenders.is_empty());
    }
}

fn run_here(workload: &Workload, steps: Option<u32>) -> Outcome<()> {
    let mut first = None;
    let is_wanted = |contender: &&Contender| contender.is_tested || steps.is_some();
    for contender in workload.contenders.iter().filter(is_wanted) {
        let (mut stepper, settled) = contender.settle(workload.steps_to_settle);
        check(workload, &contender.name, &settled.answer, &mut first)?;
        if let Some(steps) = steps {
            let seconds = contender::seconds_a_step(&mut stepper, steps);
            let nanoseconds = seconds * 1e9 / settled.rounds_a_step as f64;
            println!("{}: {nanoseconds:.1} ns a round", contender.name);
        }
    }
    Ok(())
}

/// Starts a worker for each contender in each build, and checks its answer.
fn enter(workload: &Workload, builds: &[(Build, PathBuf)]) -> Outcome<Vec<Entrant>> {
    let (mut entrants, mut first) = (Vec::new(), None);
    for contender @ Contender { name, .. } in &workload.contenders {
        eprintln!("Settling {name}");
        let mut answer_now = None;
        for (build, executable) in builds {
            if *build == Build::Release && !contender.is_in_release {
                continue;
            }
            let (worker, settled) = Worker::start(executable, name)?;
            check(workload, name, &settled.answer, &mut first)?;
            let bits: Vec<_> = settled
                .answer
                .iter()
                .map(|result| result.to_bits())
                .collect();
            if *answer_now.get_or_insert_with(|| bits.clone()) != bits {
                return Err(format!("{name} gives another answer than at {COMMIT}").into());
            }
            entrants.push(Entrant::new(contender, *build, worker, &settled));
        }
    }
    Ok(entrants)
}

/// An answer must be right, and agree with the `first` that its workload had.
fn check(workload: &Workload, name: &str, answer: &[f64], first: &mut Option<Vec<f64>>) -> Verdict {
    (workload.check)(answer).map_err(|fault| format!("{name} {fault}"))?;
    let first = first.get_or_insert_with(|| answer.to_vec());
    let agree = |(a, b): (&f64, &f64)| a == b || (a - b).abs() < 1e-9;
    match first.len() == answer.len() && first.iter().zip(answer).all(agree) {
        true => Ok(()),
        false => Err(format!(
            "{name} differs from the first contender on some device"
        )),
    }
}
