//! Many runs at once.

use std::io::{self, IsTerminal};
use std::num::NonZero;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Instant;
use std::vec::Vec;
use std::{eprint, eprintln, thread};

const BAR_WIDTH: usize = 30;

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
            progress: io::stderr().is_terminal(),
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
        let (total, next) = (parameters.len() * seeds, AtomicUsize::new(0));
        let threads = NonZero::new(self.threads).or_else(|| thread::available_parallelism().ok());
        let mut outcomes = Vec::with_capacity(total);
        thread::scope(|scope| {
            let (sender, finished) = mpsc::channel();
            for _ in 0..threads.map_or(1, NonZero::get).min(total) {
                let (sender, next, run) = (sender.clone(), &next, &run);
                scope.spawn(move || {
                    let jobs = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                    for job in jobs.take_while(|&job| job < total) {
                        let attempt = || run(&parameters[job / seeds], self.seeds[job % seeds]);
                        let outcome = panic::catch_unwind(AssertUnwindSafe(attempt));
                        if outcome.is_err() {
                            next.store(total, Ordering::Relaxed);
                        }
                        // The receiver outlives every sender.
                        let _ = sender.send((job, outcome));
                    }
                });
            }
            drop(sender);
            let start = Instant::now();
            self.show(0, total, start);
            for outcome in finished {
                outcomes.push(outcome);
                self.show(outcomes.len(), total, start);
            }
        });
        if self.progress {
            eprint!("\r{:79}\r", "");
        }
        outcomes.sort_unstable_by_key(|&(job, _)| job);
        let mut results = outcomes.into_iter().map(|(job, outcome)| {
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

    fn show(&self, done: usize, total: usize, start: Instant) {
        if !self.progress {
            return;
        }
        let bar = "#".repeat(BAR_WIDTH * done / total.max(1));
        eprint!("\r[{bar:BAR_WIDTH$}] {done} of {total} runs");
        if done > 0 {
            let left = start.elapsed().as_secs_f64() * (total - done) as f64 / done as f64;
            eprint!(", {left:.0} s left  ");
        }
    }
}
