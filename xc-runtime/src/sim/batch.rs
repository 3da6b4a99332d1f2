//! Many runs at once.

use std::eprintln;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::vec::Vec;

use super::progress::Progress;
use super::threads::Threads;

/// Runs over many seeds and parameters, on all cores. Results come in order, whatever the threads.
///
/// ```
/// use xc_runtime::{blocks::distance_to, sim::*};
///
/// let times = Batch::seeds(1..=8).sweep(&[0.0, 0.6], |&loss, seed| {
///     let scenario = Scenario::grid([12], 1.0).loss(loss).retention(60.0).seed(seed);
///     let mut sim = scenario.start(|device| distance_to(device.index() == 0)).unwrap();
///     sim.run_until_equal(200.0, |device| device.position[0]).unwrap()
/// });
/// assert!(times[0].iter().sum::<f64>() < times[1].iter().sum());
/// ```
#[derive(Clone, Debug)]
#[must_use = "a batch does nothing until it is run"]
pub struct Batch {
    seeds: Vec<u64>,
    threads: usize,
    progress: bool,
}

impl Batch {
    /// One run for each of `seeds`.
    pub fn seeds(seeds: impl IntoIterator<Item = u64>) -> Self {
        Self {
            seeds: seeds.into_iter().collect(),
            threads: 0,
            progress: Progress::is_watched(),
        }
    }

    /// Sets the number of threads. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Shows or hides the progress bar. By default it shows if standard error is a terminal.
    pub fn progress(self, progress: bool) -> Self {
        Self { progress, ..self }
    }

    /// Gives the result of `run` for each seed.
    ///
    /// # Panics
    /// If a run does, after printing its seed. No further runs start.
    pub fn run<R: Send>(&self, run: impl Fn(u64) -> R + Sync) -> Vec<R> {
        self.sweep(&[()], |(), seed| run(seed)).remove(0)
    }

    /// Gives, for each of `parameters`, the result of `run` for each seed.
    ///
    /// # Panics
    /// As [`run`](Self::run) does.
    pub fn sweep<P: Sync, R: Send>(
        &self,
        parameters: &[P],
        run: impl Fn(&P, u64) -> R + Sync,
    ) -> Vec<Vec<R>> {
        let seeds = self.seeds.len();
        let total = parameters.len() * seeds;
        let mut outcomes: Vec<_> = (0..total).map(|_| None).collect();
        let progress = Progress::new(self.progress, total as u64, "runs");
        let panicked = AtomicBool::new(false);
        let jobs = outcomes.iter_mut().enumerate();
        let jobs = jobs.take_while(|_| !panicked.load(Ordering::Relaxed));
        Threads::for_jobs(self.threads, total).for_each(jobs, |(job, outcome)| {
            let attempt = || run(&parameters[job / seeds], self.seeds[job % seeds]);
            if outcome
                .insert(panic::catch_unwind(AssertUnwindSafe(attempt)))
                .is_err()
            {
                panicked.store(true, Ordering::Relaxed);
            }
            progress.advance(1);
        });
        drop(progress);
        // Runs start in order, so those that never did come after one that panicked.
        let mut results = outcomes
            .into_iter()
            .flatten()
            .enumerate()
            .map(|(job, outcome)| {
                outcome.unwrap_or_else(|payload| {
                    let (seed, index) = (self.seeds[job % seeds], job / seeds);
                    match parameters.len() {
                        1 => eprintln!("the run with seed {seed} panicked"),
                        _ => eprintln!("the run with seed {seed} and parameters[{index}] panicked"),
                    }
                    panic::resume_unwind(payload)
                })
            });
        let for_each_seed = |_| results.by_ref().take(seeds).collect();
        parameters.iter().map(for_each_seed).collect()
    }
}
