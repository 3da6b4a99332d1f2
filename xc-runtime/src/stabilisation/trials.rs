//! Runs a program from many histories into one network.

use core::iter;
use core::time::Duration;
use std::vec::Vec;

use fastrand::Rng;

use super::network::{Listeners, Network};
use super::{Difference, Failure, History, Inputs, Schedule};
use crate::sim::Topology;
use crate::{Aggregate, Device, DeviceId, Export};

const SCHEDULES: [Schedule; 3] = [Schedule::Lockstep, Schedule::Shuffled, Schedule::Uneven];
/// A history has this many stretches, each with its own links and inputs.
const STRETCHES: usize = 3;
const LONGEST_STRETCH: usize = 8;
/// The chance of each fault in a stretch: a missing link, an extra one, a restart, a lost frame.
const FAULT: f64 = 0.2;

/// Runs a program from many histories and schedules into the same final network and inputs.
///
/// A history has missing and extra links, lost frames, restarts, and whatever other arguments the
/// program draws from its [`Inputs`]. Each must settle to the results of a clean start.
///
/// ```
/// use xc_runtime::{blocks::*, sim::Topology, stabilisation::*};
///
/// let trials = Trials::new(&Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// let settled = trials.run(|id, inputs| hop_distance(inputs.flag(id.0 == 0)));
/// assert_eq!(settled, Ok(vec![0, 1, 2]));
///
/// let settled = trials.run(|_, inputs| gossip_ever(inputs.flag(false)));
/// assert!(matches!(settled, Err(Failure::Differs { .. })));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Trials {
    links: Listeners,
    histories: usize,
    rounds: usize,
    seed: u64,
}

type Program<'p, E, O> = &'p dyn Fn(&mut Device<E>, Duration, &mut Inputs) -> O;
type Same<'s, O> = &'s dyn Fn(&O, &O) -> bool;

impl Trials {
    /// Trials that end in `topology`: 12 histories, with 100 rounds each to settle.
    pub fn new(topology: &Topology) -> Self {
        let mut links = std::vec![Vec::new(); topology.len()];
        for (sender, listener, distance) in topology.arrows() {
            links[sender].push((listener, distance));
        }
        Self {
            links,
            histories: 12,
            rounds: 100,
            seed: 0,
        }
    }

    /// Sets the number of histories, besides the clean start. They take each [`Schedule`] in turn.
    ///
    /// # Panics
    ///
    /// If it is 0.
    #[track_caller]
    pub fn histories(self, histories: usize) -> Self {
        assert!(histories > 0, "trials need at least one history to compare");
        Self { histories, ..self }
    }

    /// Sets the rounds that the slowest device runs in the final network. Results must hold still
    /// for the last quarter. Links that have gone are still heard for the first four seconds.
    ///
    /// # Panics
    ///
    /// If it is less than 4.
    #[track_caller]
    pub fn rounds(self, rounds: usize) -> Self {
        assert!(rounds >= 4, "trials need at least 4 rounds, not {rounds}");
        Self { rounds, ..self }
    }

    /// Chooses other histories.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Runs the trials, and gives each device's settled result.
    ///
    /// # Errors
    ///
    /// The first history that did not settle, or that settled to other results.
    pub fn run<A: Aggregate<Output: PartialEq>>(
        &self,
        program: impl Fn(DeviceId, &mut Inputs) -> A,
    ) -> Result<Vec<A::Output>, Failure<A::Output>> {
        self.run_comparing(PartialEq::eq, program)
    }

    /// Like [`run`](Self::run), where `same` says which results count as equal: for those that
    /// settle only in the limit, or hold NaN.
    ///
    /// # Errors
    ///
    /// As for `run`.
    pub fn run_comparing<A: Aggregate>(
        &self,
        same: impl Fn(&A::Output, &A::Output) -> bool,
        program: impl Fn(DeviceId, &mut Inputs) -> A,
    ) -> Result<Vec<A::Output>, Failure<A::Output>> {
        let program: Program<'_, _, _> =
            &|device, now, inputs| device.round(now, program(device.id(), inputs));
        let mut random = Rng::with_seed(self.seed);
        let mut settle = |number| {
            let schedule = SCHEDULES[number % SCHEDULES.len()];
            let history = History { number, schedule };
            Ok((history, self.settle(history, &mut random, &same, program)?))
        };
        let (_, clean) = settle(0)?;
        for number in 1..=self.histories {
            let (history, results) = settle(number)?;
            if !iter::zip(&clean, &results).all(|(a, b)| same(a, b)) {
                let differences = (0..)
                    .zip(iter::zip(clean, results))
                    .filter(|(_, (a, b))| !same(a, b));
                return Err(Failure::Differs {
                    history,
                    differences: differences.map(difference).collect(),
                });
            }
        }
        Ok(clean)
    }

    fn settle<E: Export, O>(
        &self,
        history: History,
        random: &mut Rng,
        same: Same<'_, O>,
        program: Program<'_, E, O>,
    ) -> Result<Vec<O>, Failure<O>> {
        let devices = self.links.len();
        let bad_frame = |(id, reason)| Failure::Frame { id, reason };
        let mut network = Network::new(devices, history.schedule, random.fork());
        for _ in 0..if history.number == 0 { 0 } else { STRETCHES } {
            let links = self.disturbed_links(random);
            let choices: Vec<_> = (0..devices).map(|_| random.fork()).collect();
            (0..devices)
                .filter(|_| random.f64() < FAULT)
                .for_each(|device| network.restart(device));
            let mut turn = |device: &mut Device<E>, now| {
                let mut inputs = Inputs(Some(choices[device.id().0 as usize].clone()));
                program(device, now, &mut inputs);
            };
            for _ in 0..random.usize(1..=LONGEST_STRETCH) {
                network.round(&links, FAULT, &mut turn).map_err(bad_frame)?;
            }
        }

        // Each device's result as the last quarter began, and the first after it that differed.
        let mut results: Vec<(Option<O>, Option<O>)> = (0..devices).map(|_| (None, None)).collect();
        for rounds_left in (0..self.rounds).rev() {
            let mut turn = |device: &mut Device<E>, now| {
                let result = program(device, now, &mut Inputs(None));
                match &mut results[device.id().0 as usize] {
                    (held, _) if rounds_left >= self.rounds / 4 => *held = Some(result),
                    (Some(held), changed @ None) if !same(held, &result) => *changed = Some(result),
                    _ => {}
                }
            };
            network
                .round(&self.links, 0.0, &mut turn)
                .map_err(bad_frame)?;
        }
        if results.iter().all(|(_, changed)| changed.is_none()) {
            return Ok(results.into_iter().filter_map(|(held, _)| held).collect());
        }
        let changes = (0..)
            .zip(results)
            .filter_map(|(id, (held, changed))| Some((id, held.zip(changed)?)));
        Err(Failure::Unsettled {
            history,
            differences: changes.map(difference).collect(),
        })
    }

    /// The final links with some missing, and some extra ones of lengths that they have.
    fn disturbed_links(&self, random: &mut Rng) -> Listeners {
        let lengths: Vec<_> = self.links.iter().flatten().map(|link| link.1).collect();
        let mut links = self.links.clone();
        for device in 0..links.len() {
            links[device].retain(|_| random.f64() >= FAULT);
            let other = random.usize(..links.len());
            if random.f64() < FAULT {
                let length = random.choice(&lengths).copied().unwrap_or(1.0);
                links[device].push((other, length));
                links[other].push((device, length));
            }
        }
        links
    }
}

fn difference<O>((id, (expected, found)): (u64, (O, O))) -> Difference<O> {
    Difference {
        id: DeviceId(id),
        expected,
        found,
    }
}
