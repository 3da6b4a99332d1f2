//! A network in which every device runs once a step.

mod wiring;

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::vec::Vec;
use std::{fmt, mem, thread};

use self::wiring::{BLOCK, Wiring};
use super::Topology;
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
    restarted: BTreeSet<DeviceId>,
    /// The exports of the last step, by id.
    exports: Vec<E>,
    /// The exports of the step before, which the next step overwrites.
    spares: Vec<E>,
    outputs: Vec<O>,
    steps: u64,
}

impl<E: Export, O> Lockstep<E, O> {
    /// A network in which no device has run.
    pub fn new(topology: Topology) -> Self {
        Self {
            topology,
            wiring: Wiring::new(),
            rewire: true,
            restarted: BTreeSet::new(),
            exports: Vec::new(),
            spares: Vec::new(),
            outputs: Vec::new(),
            steps: 0,
        }
    }

    /// Runs one round on every device, and gives the results by id.
    ///
    /// `program` gives each device's call, with its sensors as the arguments. It is asked in
    /// ascending id; the rounds themselves run in an order that suits the processor.
    pub fn step<A>(&mut self, mut program: impl FnMut(DeviceId) -> A) -> &[O]
    where
        A: Aggregate<Export = E, Output = O>,
    {
        if self.start_step(&mut program) {
            let step = self.wiring.step(&self.exports, self.steps as f64);
            step.overwrite(0, &mut self.spares, &mut self.outputs, program);
        }
        self.finish_step()
    }

    /// [`step`](Self::step) on several threads, with the same results. It pays from some tens of
    /// thousands of devices.
    pub fn step_on_threads<A>(
        &mut self,
        threads: usize,
        program: impl Fn(DeviceId) -> A + Sync,
    ) -> &[O]
    where
        A: Aggregate<Export = E, Output = O>,
        E: Send + Sync,
        O: Send,
    {
        /// Enough devices that threads seldom wait for each other to take some.
        const SHARE: usize = 8 * BLOCK;

        if self.start_step(&program) {
            let step = self.wiring.step(&self.exports, self.steps as f64);
            let helpers = threads
                .min(self.outputs.len().div_ceil(SHARE))
                .saturating_sub(1);
            let shares = self
                .spares
                .chunks_mut(SHARE)
                .zip(self.outputs.chunks_mut(SHARE));
            let shares = Mutex::new(shares.enumerate());
            let next_share = || shares.lock().ok()?.next();
            let work = || {
                while let Some((share, (spares, outputs))) = next_share() {
                    step.overwrite(share * SHARE, spares, outputs, &program);
                }
            };
            thread::scope(|scope| {
                for _ in 0..helpers {
                    scope.spawn(work);
                }
                work();
            });
        }
        self.finish_step()
    }

    /// Readies a step. If there are no earlier results to overwrite, it runs the rounds as well,
    /// and returns false.
    fn start_step<A>(&mut self, mut program: impl FnMut(DeviceId) -> A) -> bool
    where
        A: Aggregate<Export = E, Output = O>,
    {
        let count = self.topology.len();
        if self.rewire {
            let has_run =
                |id: DeviceId| id.0 < self.exports.len() as u64 && !self.restarted.contains(&id);
            self.wiring.rebuild(&self.topology, has_run);
        }
        if self.spares.len() == count && self.outputs.len() == count {
            return true;
        }
        self.spares.clear();
        self.outputs.clear();
        let step = self.wiring.step(&self.exports, self.steps as f64);
        for first in (0..count).step_by(BLOCK) {
            for (output, export) in step.create(first, &mut program) {
                self.outputs.push(output);
                self.spares.push(export);
            }
        }
        false
    }

    fn finish_step(&mut self) -> &[O] {
        // Devices that have just run for the first time can be heard from now on.
        self.rewire = self.exports.len() < self.spares.len() || !self.restarted.is_empty();
        self.restarted.clear();
        mem::swap(&mut self.exports, &mut self.spares);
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
        self.restarted.insert(id);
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
