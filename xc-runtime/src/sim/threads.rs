//! Threads that share out work.

use std::num::NonZero;
use std::panic::AssertUnwindSafe;
use std::sync::Mutex;
use std::thread;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The calling thread, and a pool of others that help it.
#[derive(Default)]
pub(super) struct Threads {
    /// A panic in a job leaves the pool fit for use.
    helpers: Option<AssertUnwindSafe<ThreadPool>>,
}

impl Threads {
    /// `count` threads in all, or one for each core if it is 0. If the system refuses to spawn
    /// them, the calling thread works alone.
    pub fn new(count: usize) -> Self {
        Self::for_jobs(count, usize::MAX)
    }

    /// As [`new`](Self::new), but no more threads than there are `jobs`.
    pub fn for_jobs(count: usize, jobs: usize) -> Self {
        let count = NonZero::new(count).or_else(|| thread::available_parallelism().ok());
        let helpers = count.map_or(1, NonZero::get).min(jobs).saturating_sub(1);
        let pool = NonZero::new(helpers).and_then(|helpers| {
            ThreadPoolBuilder::new()
                .num_threads(helpers.get())
                .build()
                .ok()
        });
        Self {
            helpers: pool.map(AssertUnwindSafe),
        }
    }

    /// How many threads work, with the calling one.
    pub fn count(&self) -> usize {
        1 + self
            .helpers
            .as_ref()
            .map_or(0, |pool| pool.current_num_threads())
    }

    /// Does `work` on each of `jobs`, which start in order as threads come free. A panic is passed
    /// on when all threads have finished.
    pub fn for_each<J>(&self, jobs: impl Iterator<Item = J> + Send, work: impl Fn(J) + Sync) {
        let Some(helpers) = &self.helpers else {
            return jobs.for_each(work);
        };
        let jobs = Mutex::new(jobs.fuse());
        let next_job = || jobs.lock().ok()?.next();
        let take_jobs = || std::iter::from_fn(next_job).for_each(&work);
        // The caller works too, so a short list need not wait for a helper to wake.
        helpers.in_place_scope(|scope| {
            for _ in 0..helpers.current_num_threads() {
                scope.spawn(|_| take_jobs());
            }
            take_jobs();
        });
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn one_thread_is_the_caller() {
        let caller = thread::current().id();
        Threads::new(1).for_each(0..3, |_| assert_eq!(thread::current().id(), caller));
    }

    #[test]
    fn all_threads_work_at_once() {
        let (threads, barrier) = (Threads::new(3), Barrier::new(3));
        let mut leaders = [false; 3];
        threads.for_each(leaders.iter_mut(), |led| *led = barrier.wait().is_leader());
        assert_eq!(leaders.iter().filter(|&&led| led).count(), 1);
    }

    #[test]
    fn no_thread_is_spawned_without_a_job() {
        assert_eq!(
            [0, 1, 2, 9].map(|jobs| Threads::for_jobs(3, jobs).count()),
            [1, 1, 2, 3]
        );
    }
}
