//! How a lock-step round's cost grows with devices, threads and neighbours.
//!
//! `cargo bench --bench scale`. Each ratio compares medians of timings that are taken in turn.

#[path = "../tests/support/mod.rs"]
mod support;

use std::hint::black_box;
use std::thread;
use std::time::Instant;

use xc_runtime::blocks::{channel, distance_to};
use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Topology};

const SAMPLES: usize = 21;

/// Each neighbour is sent its own count of the messages that have gone to and fro.
#[aggregate]
fn ping_pong() -> u64 {
    exchange(0_u64, |counts| (nfold(max, counts, 0), counts + 1))
}

fn scattered(devices: usize, degree: f64) -> Topology {
    support::scattered_with_degree(devices, degree, 1)
}

/// A network to time: its devices, and a closure that runs one step.
type Contender<'c> = (usize, Box<dyn FnMut() + 'c>);

fn in_lockstep<'c, A: Aggregate + 'c>(
    topology: Topology,
    program: impl Fn(DeviceId) -> A + 'c,
) -> Contender<'c> {
    let devices = topology.len();
    let mut network = Lockstep::new(topology);
    (
        devices,
        Box::new(move || _ = black_box(network.step(&program))),
    )
}

/// Nanoseconds for one device's round in each of two networks.
fn medians(mut contenders: [Contender<'_>; 2]) -> [f64; 2] {
    let mut samples = [Vec::new(), Vec::new()];
    for _ in 0..SAMPLES {
        for ((devices, step), samples) in contenders.iter_mut().zip(&mut samples) {
            let steps = 500_000_usize.div_ceil(*devices).min(50);
            step();
            let start = Instant::now();
            (0..steps).for_each(|_| step());
            samples.push(start.elapsed().as_secs_f64() * 1e9 / (steps * *devices) as f64);
        }
    }
    samples.map(|mut samples| {
        samples.sort_by(f64::total_cmp);
        samples[SAMPLES / 2]
    })
}

fn compare(what: &str, contenders: [Contender<'_>; 2]) {
    let [first, second] = medians(contenders);
    println!("{what:<58}{first:>9.1}{second:>9.1}{:>8.2}", first / second);
}

fn compare_threads<A>(name: &str, program: impl Fn(DeviceId) -> A + Sync)
where
    A: Aggregate<Export: Send + Sync, Output: Send + PartialEq>,
{
    const DEVICES: usize = 100_000;
    let [mut one, mut two] = [(); 2].map(|()| Lockstep::new(scattered(DEVICES, 10.0)));
    compare(
        &format!("{name}, 100,000 devices, one thread against two"),
        [
            (DEVICES, Box::new(|| _ = black_box(one.step(&program)))),
            (
                DEVICES,
                Box::new(|| _ = black_box(two.step_on_threads(2, &program))),
            ),
        ],
    );
    assert!(
        one.outputs() == two.outputs(),
        "threads changed the results"
    );
}

/// The most memory that the process has held, where the system says.
fn peak_mebibytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<u64>().ok()? / 1024)
}

fn main() {
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let gradient = |id: DeviceId| distance_to(id.0 == 0);
    println!(
        "{:<58}{:>9}{:>9}{:>8}",
        "one device's round", "ns", "ns", "ratio"
    );

    let sizes = [1_000_000, 10_000].map(|devices| in_lockstep(scattered(devices, 10.0), gradient));
    compare("gradient, a million devices against 10,000", sizes);
    let peak = peak_mebibytes();

    compare_threads("gradient", gradient);
    compare_threads("channel", |id| channel(id.0 == 0, id.0 == 1, 3.0));
    let arithmetic =
        || _ = black_box((0..2_000_000_u64).fold(0, |sum, item| sum ^ black_box(item)));
    compare(
        "control: plain arithmetic, one thread against two",
        [
            (
                100_000,
                Box::new(|| [arithmetic; 2].iter().for_each(|work| work())),
            ),
            (
                100_000,
                Box::new(|| {
                    thread::scope(|scope| {
                        scope.spawn(arithmetic);
                        arithmetic();
                    })
                }),
            ),
        ],
    );

    let degrees = [100.0, 10.0];
    let gradients = degrees.map(|degree| in_lockstep(scattered(2000, degree), gradient));
    compare("gradient, 100 neighbours against 10", gradients);
    let counters = degrees.map(|degree| in_lockstep(scattered(2000, degree), |_| ping_pong()));
    compare(
        "a message for each neighbour, 100 neighbours against 10",
        counters,
    );
    let equal_links = [(2000, 100.0), (20_000, 10.0)]
        .map(|(devices, degree)| in_lockstep(scattered(devices, degree), |_| ping_pong()));
    compare("the same, with as many links in all", equal_links);

    if let Some(peak) = peak {
        println!("\nPeak memory with a million devices: {peak} MiB");
    }
}
