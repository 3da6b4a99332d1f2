//! `Lockstep` with many devices, on two threads, and with many neighbours.

use xc_runtime::blocks::{channel, distance_to};
use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Topology};

use crate::common::field::{Field, SOURCE};
use crate::common::steppers::in_lockstep;
use crate::common::support::{dijkstra, ids, scattered_with_degree};
use crate::harness::{Contender, Heat, Stepper, Verdict, Workload};

const STEPS_TO_SETTLE: u32 = 20;

/// Each neighbour is sent its own count of the messages that have gone to and fro.
#[aggregate]
fn ping_pong() -> u32 {
    exchange(0_u64, |counts| (nfold(max, counts, 0) as u32, counts + 1))
}

#[derive(Clone, Copy)]
struct Network {
    devices: usize,
    degree: f64,
}

impl Network {
    fn topology(self) -> Topology {
        scattered_with_degree(self.devices, self.degree, 1)
    }

    fn contender(self, name: &str, start: impl Fn(&Topology) -> Stepper + 'static) -> Contender {
        let mut contender = Contender::new(name, move || self.topology(), start);
        // Handing back the results then counts for little.
        contender.least_steps = 4;
        contender
    }
}

pub fn all() -> Heat {
    let network = |devices, degree| Network { devices, degree };
    let [sparse, dense] = [10.0, 100.0].map(|degree| network(2000, degree));
    vec![
        large_gradient("lockstep-10k/gradient", network(10_000, 10.0)),
        large_gradient("lockstep-1m/gradient", network(1_000_000, 10.0)),
        gradient_on_threads(network(100_000, 10.0)),
        channel_on_threads(network(100_000, 10.0)),
        small_gradient("degree-10/gradient", sparse),
        small_gradient("degree-100/gradient", dense),
        addressed("degree-10/addressed", sparse),
        addressed("degree-100/addressed", dense),
        // As many links in all as the dense network has.
        addressed("degree-10/addressed-20k", network(20_000, 10.0)),
    ]
}

fn gradient(topology: &Topology) -> Stepper {
    in_lockstep(topology, |id| distance_to(id.0 == SOURCE))
}

fn workload(contenders: Vec<Contender>, check: impl Fn(&[f64]) -> Verdict + 'static) -> Workload {
    Workload {
        steps_to_settle: STEPS_TO_SETTLE,
        check: Box::new(check),
        contenders,
    }
}

fn near_the_source(Network { devices, .. }: Network) -> impl Fn(&[f64]) -> Verdict {
    move |results| {
        Field {
            devices,
            speed: 0.0,
        }
        .check(STEPS_TO_SETTLE, results)
    }
}

fn expect(is_right: bool, fault: &str) -> Verdict {
    is_right.then_some(()).ok_or_else(|| fault.to_owned())
}

fn large_gradient(name: &str, network: Network) -> Workload {
    workload(
        vec![network.contender(name, gradient)],
        near_the_source(network),
    )
}

fn small_gradient(name: &str, network: Network) -> Workload {
    let check = move |results: &[f64]| {
        let distances = dijkstra(&network.topology(), |id| id.0 == SOURCE);
        expect(distances == results, "gave other distances than Dijkstra's")
    };
    Workload {
        steps_to_settle: 120,
        ..workload(vec![network.contender(name, gradient)], check)
    }
}

fn addressed(name: &str, network: Network) -> Workload {
    let start = |topology: &Topology| in_lockstep(topology, |_| ping_pong());
    workload(vec![network.contender(name, start)], move |results| {
        let topology = network.topology();
        let count = |id| {
            topology
                .neighbours(id)
                .next()
                .map_or(0, |_| STEPS_TO_SETTLE - 1)
        };
        let counts = ids(&topology).map(|id| f64::from(count(id)));
        expect(
            counts.eq(results.iter().copied()),
            "miscounted its messages",
        )
    })
}

fn gradient_on_threads(network: Network) -> Workload {
    let program = |id: DeviceId| distance_to(id.0 == SOURCE);
    let contenders = on_one_thread_and_two("lockstep-100k/gradient", network, program);
    workload(contenders, near_the_source(network))
}

/// Its ends are too far apart to meet in the steps that are run, but the two must agree.
fn channel_on_threads(network: Network) -> Workload {
    let program = |id: DeviceId| channel(id.0 == SOURCE, id.0 == 1, 3.0);
    let contenders = on_one_thread_and_two("lockstep-100k/channel", network, program);
    workload(contenders, |results| {
        expect(
            !results.contains(&1.0),
            "has a channel before its ends have met",
        )
    })
}

fn on_one_thread_and_two<A>(
    name: &str,
    network: Network,
    program: impl Fn(DeviceId) -> A + Copy + Sync + 'static,
) -> Vec<Contender>
where
    A: Aggregate<Export: Send + Sync, Output: Copy + Into<f64> + Send + 'static>,
{
    let on_two = move |topology: &Topology| -> Stepper {
        let mut network = Lockstep::new(topology.clone());
        Box::new(move |steps| {
            (0..steps).for_each(|_| _ = network.step_on_threads(2, program));
            network
                .outputs()
                .iter()
                .map(|&result| result.into())
                .collect()
        })
    };
    vec![
        network.contender(&format!("{name}-1"), move |topology| {
            in_lockstep(topology, program)
        }),
        network.contender(&format!("{name}-2"), on_two),
    ]
}
