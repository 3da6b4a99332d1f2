//! Means over several runs.

use std::ops::RangeInclusive;

use super::scenario::Sample;

/// The system has had time to settle: before the blackout, and after it.
pub const STEADY_TIMES: [RangeInclusive<usize>; 2] = [80..=119, 220..=249];

/// The means over all runs at one time.
pub struct Means {
    pub actual: f64,
    pub reported: f64,
    /// How many devices the centre's logs name.
    pub logged: f64,
}

/// The means for each second.
pub fn over_time(runs: &[Vec<Sample>]) -> Vec<Means> {
    let logged =
        |sample: &Sample| sample.report.as_ref().map_or(0, |report| report.logs.len()) as f64;
    let at = |time: usize| {
        let samples = runs.iter().map(|run| &run[time]);
        Means {
            actual: mean(samples.clone().map(|sample| sample.actual)),
            reported: mean(samples.clone().map(Sample::reported)),
            logged: mean(samples.map(logged)),
        }
    };
    (0..runs[0].len()).map(at).collect()
}

/// The centre's error as a fraction of the actual warning, averaged over runs and `times`.
pub fn mean_error(runs: &[Vec<Sample>], times: RangeInclusive<usize>) -> f64 {
    let samples = runs.iter().flat_map(|run| &run[times.clone()]);
    mean(samples.map(|sample| (sample.reported() - sample.actual).abs() / sample.actual))
}

fn mean(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().sum::<f64>() / values.count() as f64
}
