//! What XC costs a user's build, and how that grows with the program.
//!
//! `cargo bench --bench build_cost`, or with `-- check` for that command alone. It writes crates under
//! `target/`, and times cargo on them.

mod programs;
#[path = "../harness/release.rs"]
mod release;
mod user_crate;

use std::io;

use self::programs::Program::{self, Arms, Sites};
use self::release::COMMIT;
use self::user_crate::UserCrate;

const SAMPLES: usize = 5;

fn functions(count: usize) -> Program {
    Program::Functions { count, depth: 4 }
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// Times two things in turn, and prints the median of each and of their ratio.
fn compare(name: &str, mut time: impl FnMut(usize) -> io::Result<f64>) -> io::Result<()> {
    let pairs = (0..=SAMPLES).map(|_| Ok((time(0)?, time(1)?)));
    // The first pair may build the dependencies.
    let pairs = &pairs.collect::<io::Result<Vec<_>>>()?[1..];
    let ratio = median(pairs.iter().map(|(first, second)| second / first).collect());
    let (first, second) = pairs.iter().copied().unzip();
    println!(
        "{name:<60}{:>8.2}{:>8.2}{ratio:>8.1}",
        median(first),
        median(second)
    );
    Ok(())
}

fn main() -> io::Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    if !arguments.iter().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let is_wanted =
        |command: &&str| arguments.len() == 1 || arguments.iter().any(|given| given == command);
    let mut users = [UserCrate::of_checkout()?, UserCrate::of_release()?];
    println!(
        "{:<60}{:>8}{:>8}{:>8}",
        "seconds", "first", "second", "ratio"
    );
    compare(
        &format!("check, 100 functions: now and at {COMMIT}"),
        |which| users[which].time("check", functions(100), false),
    )?;

    let user = &mut users[0];
    let deep = |depth| Program::Functions { count: 32, depth };
    for command in ["check", "build", "build --release"]
        .into_iter()
        .filter(is_wanted)
    {
        user.clean();
        let name = format!("{command}, 1 function and every dependency");
        println!(
            "{name:<60}{:>8.2}",
            user.time(command, functions(1), false)?
        );
        for (name, programs) in [
            ("10 and 100 functions", [10, 100].map(functions)),
            ("20 and 200 arms", [20, 200].map(Arms)),
            ("20 and 200 sites", [20, 200].map(Sites)),
            ("32 functions, 4 and 32 deep", [4, 32].map(deep)),
        ] {
            compare(&format!("{command}, {name}"), |which| {
                user.time(command, programs[which], false)
            })?;
        }
        if !command.contains("release") {
            let mut time = |incremental| {
                user.time(command, functions(100), incremental)?;
                user.time(command, functions(100), incremental)
            };
            compare(
                &format!("{command}, 100 functions: after one edit, and whole"),
                |which| time(which == 0),
            )?;
        }
    }
    Ok(())
}
