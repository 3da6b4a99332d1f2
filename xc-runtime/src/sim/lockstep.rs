//! A network in which every device runs once a step.

use std::fmt;
use std::mem;
use std::vec::Vec;

use super::Topology;
use crate::engine::round::{Here, Round};
use crate::engine::site::Site;
use crate::engine::view::Directory;
use crate::export::Export;
use crate::{Aggregate, DeviceId};

/// Runs a program on every device of a [`Topology`], all at once.
///
/// Ids are `0..n`. A step is one second, and each round reads the exports of the step before, in
/// place, so nothing is encoded. `E` is the program's export and `O` its result; both are inferred.
///
/// ```
/// use xc_runtime::prelude::*;
///
/// #[aggregate]
/// fn hops(source: bool) -> u32 {
///     share(u32::MAX, |n| mux(source, 0, nfold(min, n.saturating_add(1), u32::MAX)))
/// }
///
/// let line = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]];
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&line, 1.0));
/// assert_eq!(net.run(3, |id| hops(id == DeviceId(0))), [0, 1, 2]);
/// ```
pub struct Lockstep<E, O> {
    topology: Topology,
    wiring: Wiring<E>,
    /// Whether `wiring` must be rebuilt before the next step.
    rewire: bool,
    /// Devices whose last export is withdrawn.
    restarted: Vec<DeviceId>,
    /// The exports of the last step, by id.
    exports: Vec<E>,
    /// The exports of the step before, which the next step overwrites.
    spares: Vec<E>,
    outputs: Vec<O>,
    steps: u64,
}

/// Whom each device hears, in compressed rows, as a round reads it.
struct Wiring<E> {
    /// Where each device's row ends.
    row_ends: Vec<usize>,
    /// Whether each device has an export from the last step.
    has_run: Vec<bool>,
    ids: Vec<DeviceId>,
    distances: Vec<f64>,
    directory: Directory<E>,
    /// One second, as many times as the longest row needs.
    lags: Vec<f64>,
}

impl<E> Wiring<E> {
    fn rebuild(&mut self, topology: &Topology, exported: usize, restarted: &[DeviceId]) {
        self.has_run.clear();
        self.has_run
            .extend((0..topology.len()).map(|index| index < exported));
        for id in restarted {
            if let Some(has_run) = self.has_run.get_mut(id.0 as usize) {
                *has_run = false;
            }
        }
        self.row_ends.clear();
        self.ids.clear();
        self.distances.clear();
        self.directory.clear();
        for index in 0..topology.len() {
            let start = self.ids.len();
            for (id, distance) in topology.neighbours(DeviceId(index as u64)) {
                if self.has_run[index] && self.has_run[id.0 as usize] {
                    self.ids.push(id);
                    self.distances.push(distance);
                    self.directory.push(id.0 as usize);
                }
            }
            self.row_ends.push(self.ids.len());
            self.lags
                .resize(self.lags.len().max(self.ids.len() - start), 1.0);
        }
    }
}

impl<E: Export, O> Lockstep<E, O> {
    /// A network in which no device has run.
    pub fn new(topology: Topology) -> Self {
        Self {
            topology,
            wiring: Wiring {
                row_ends: Vec::new(),
                has_run: Vec::new(),
                ids: Vec::new(),
                distances: Vec::new(),
                directory: Directory::new(),
                lags: Vec::new(),
            },
            rewire: true,
            restarted: Vec::new(),
            exports: Vec::new(),
            spares: Vec::new(),
            outputs: Vec::new(),
            steps: 0,
        }
    }

    /// Runs one round on every device, in ascending id, and gives the results by id.
    ///
    /// `program` gives each device's call, with its sensors as the arguments.
    pub fn step<A>(&mut self, mut program: impl FnMut(DeviceId) -> A) -> &[O]
    where
        A: Aggregate<Export = E, Output = O>,
    {
        if self.rewire {
            self.wiring
                .rebuild(&self.topology, self.exports.len(), &self.restarted);
        }
        let wiring = &self.wiring;
        let (count, links) = (wiring.row_ends.len(), wiring.ids.len());
        let (ids, distances) = (&wiring.ids[..], &wiring.distances[..links]);
        let (has_run, lags) = (&wiring.has_run[..count], &wiring.lags[..]);
        let exports = &self.exports[..];
        let everyone = wiring.directory.view(exports).rows(0..links);
        let now = self.steps as f64;

        // Locals, so that the optimiser knows that writing them changes nothing else.
        let (mut spares, mut outputs) = (mem::take(&mut self.spares), mem::take(&mut self.outputs));
        spares.truncate(count);
        outputs.clear();
        let mut start = 0;
        outputs.extend(wiring.row_ends.iter().enumerate().map(|(index, &end)| {
            let row = mem::replace(&mut start, end)..end;
            let here = Here {
                id: DeviceId(index as u64),
                now,
                delta_time: f64::from(has_run[index]),
            };
            let (output, export) = program(here.id).run(Site {
                round: &Round::new(here, &ids[row.clone()], &distances[row.clone()], lags),
                neighbours: everyone.rows(row),
                own: exports.get(index).filter(|_| has_run[index]),
                spare: spares.get_mut(index),
            });
            match spares.get_mut(index) {
                Some(spare) => *spare = export,
                None => spares.push(export),
            }
            output
        }));

        // Devices that have just run for the first time can be heard from now on.
        self.rewire = self.rewire && has_run.contains(&false);
        self.restarted.clear();
        self.spares = mem::replace(&mut self.exports, spares);
        self.outputs = outputs;
        self.steps += 1;
        &self.outputs
    }

    /// Runs `steps` steps, and gives the results of the last.
    pub fn run<A>(&mut self, steps: usize, mut program: impl FnMut(DeviceId) -> A) -> &[O]
    where
        A: Aggregate<Export = E, Output = O>,
    {
        for _ in 0..steps {
            self.step(&mut program);
        }
        &self.outputs
    }
}

impl<E, O> Lockstep<E, O> {
    /// The results of the last step, by id.
    pub fn outputs(&self) -> &[O] {
        &self.outputs
    }

    /// How many steps have run, which is `now()` in the next.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The devices and their links.
    pub fn topology(&self) -> &Topology {
        &self.topology
    }

    /// Changes devices and links. The next step reads the last step's exports over the new links.
    pub fn topology_mut(&mut self) -> &mut Topology {
        self.rewire = true;
        &mut self.topology
    }

    /// Replaces the topology, as when devices move. Devices that remain keep their state.
    pub fn set_topology(&mut self, topology: Topology) {
        *self.topology_mut() = topology;
    }

    /// Restarts a device. In the next step it has no state, hears nobody and is not heard.
    ///
    /// # Panics
    ///
    /// If the topology has no such device.
    #[track_caller]
    pub fn restart(&mut self, id: DeviceId) {
        let count = self.topology.len();
        assert!(
            id.0 < count as u64,
            "there is no device {id}: the ids are 0..{count}"
        );
        self.restarted.push(id);
        self.rewire = true;
    }
}

impl<E, O: fmt::Debug> fmt::Debug for Lockstep<E, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lockstep")
            .field("steps", &self.steps)
            .field("outputs", &self.outputs)
            .finish_non_exhaustive()
    }
}
