//! Measures of one run, and means over several.

use std::ops::RangeInclusive;

use xc_runtime::sim::Measures;

use super::scenario::{Sample, mean};

/// The system has had time to settle: before the blackout, and after it.
pub const STEADY_TIMES: [RangeInclusive<usize>; 2] = [80..=119, 220..=249];

/// The actual and the reported warning, each second.
pub fn levels(run: &[Sample]) -> Measures {
    let mut levels = Measures::new();
    for (time, sample) in (0..).map(f64::from).zip(run) {
        levels.record(time, "actual", sample.actual);
        levels.record(time, "reported", sample.reported());
    }
    levels
}

/// The mean over all runs at one time.
pub fn mean_at(runs: &[Vec<Sample>], time: usize, measure: fn(&Sample) -> f64) -> f64 {
    mean(runs.iter().map(|run| measure(&run[time])))
}

/// The centre's error as a fraction of the actual warning, averaged over runs and `times`.
pub fn mean_error(runs: &[Vec<Sample>], times: RangeInclusive<usize>) -> f64 {
    let error = |sample: &Sample| (sample.reported() - sample.actual).abs() / sample.actual;
    mean(times.map(|time| mean_at(runs, time, error)))
}
