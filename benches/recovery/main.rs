//! Counts the rounds that each gradient takes to recover after a source is removed.
//!
//! ```text
//! cargo bench --bench recovery
//! ```
//!
//! Each network starts with two sources at opposite ends, and settles. A gradient has
//! recovered from the loss of one once every device has its true distance, and keeps it.

#[path = "../../tests/support/mod.rs"]
mod support;

use support::{dijkstra, ids, reachable, remeasured, restricted, scattered};
use xc_runtime::blocks::*;
use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Topology};

const DEVICES: usize = 400;
const SEEDS: u64 = 11;
/// How long results must stay right.
const STEADY: usize = 50;
const GIVE_UP: usize = 100_000;

/// A connected network, the source that stays, and the one that is removed.
struct Case {
    topology: Topology,
    kept: DeviceId,
    removed: DeviceId,
}

impl Case {
    fn new(topology: Topology) -> Self {
        let is_large = |part: &Vec<_>| part.len() > topology.len() / 2;
        let part = ids(&topology)
            .map(|id| reachable(&topology, id))
            .find(is_large);
        let part = part.expect("most devices are connected");
        let furthest = |from| {
            let distances = dijkstra(&topology, |id| id == from);
            let distance = |id: &DeviceId| distances[id.0 as usize];
            part.iter()
                .copied()
                .max_by(|a, b| distance(a).total_cmp(&distance(b)))
                .unwrap_or(from)
        };
        let kept = furthest(part[0]);
        Self {
            kept,
            removed: furthest(kept),
            topology: restricted(&topology, |id| part.contains(&id)),
        }
    }

    /// The rounds to settle from a clean start, and then to recover.
    fn rounds<A: Aggregate<Output = f64>>(
        &self,
        metric: fn(f64) -> f64,
        gradient: &impl Fn(bool) -> A,
    ) -> [usize; 2] {
        let mut network = Lockstep::new(self.topology.clone());
        let measured = remeasured(&self.topology, metric);
        [&[self.kept, self.removed][..], &[self.kept]].map(|sources| {
            let truth = dijkstra(&measured, |id| sources.contains(&id));
            let mut right_for = 0;
            let last = (1..GIVE_UP).find(|_| {
                let is_right = network.step(|id| gradient(sources.contains(&id))) == truth;
                right_for = if is_right { right_for + 1 } else { 0 };
                right_for > STEADY
            });
            last.expect("the gradient settles to the true distances") - STEADY
        })
    }
}

#[aggregate]
fn hops(source: bool) -> f64 {
    match hop_distance(source) {
        u32::MAX => f64::INFINITY,
        hops => f64::from(hops),
    }
}

#[aggregate]
fn floored(source: bool) -> f64 {
    distance_with(source, max(sense_dist(), 0.2))
}

fn row<A: Aggregate<Output = f64>>(
    name: &str,
    (grid, random): &(Case, Vec<Case>),
    metric: fn(f64) -> f64,
    gradient: impl Fn(bool) -> A,
) {
    let counts = random.iter().map(|case| case.rounds(metric, &gradient));
    let (mut start, mut recovery): (Vec<_>, Vec<_>) = counts.map(|[a, b]| (a, b)).unzip();
    start.sort_unstable();
    recovery.sort_unstable();
    let (middle, worst) = (random.len() / 2, random.len() - 1);
    let [_, on_grid] = grid.rounds(metric, &gradient);
    println!(
        "| {name} | {} | {} | {} | {on_grid} |",
        start[middle], recovery[middle], recovery[worst]
    );
}

fn main() {
    let side = DEVICES.isqrt();
    let grid: Vec<_> = (0..DEVICES)
        .map(|n| [(n % side) as f64, (n / side) as f64])
        .collect();
    let random = (1..=SEEDS).map(|seed| Case::new(scattered(DEVICES, seed)));
    let cases = (Case::new(Topology::disc(&grid, 1.0)), random.collect());
    let (length, floor) = (|link| link, |link: f64| link.max(0.2));

    println!(
        "| Gradient | Clean start, median | Recovery, median | Recovery, worst | Recovery, grid |"
    );
    println!("|---|--:|--:|--:|--:|");
    row("`distance_to`", &cases, length, distance_to);
    row("`distance_around`, no obstacle", &cases, length, |source| {
        distance_around(source, false)
    });
    row("`distance_within`, limit 40", &cases, length, |source| {
        distance_within(source, 40.0)
    });
    row(
        "`distance_with`, links of at least 0.2",
        &cases,
        floor,
        floored,
    );
    row("`hop_distance`", &cases, |_| 1.0, hops);
    row("`bis_distance`, speed 0.33", &cases, length, |source| {
        bis_distance(source, 0.33, 1.0)
    });
    row("`crf_distance`, speed 1", &cases, length, |source| {
        crf_distance(source, 1.0)
    });
    row(
        "`flex_distance`, `Flex::for_range(1.0)`",
        &cases,
        floor,
        |source| flex_distance(source, Flex::for_range(1.0)),
    );
}
