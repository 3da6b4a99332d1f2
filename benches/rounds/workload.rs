//! What is computed, on which network, and its right answer.

use xc_runtime::sim::Topology;

use crate::{city, support};

pub const STEPS_TO_SETTLE: u32 = 120;

pub const SOURCE: u64 = 0;
pub const DESTINATION: u64 = 1;
pub const CHANNEL_WIDTH: f64 = 3.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Workload {
    /// The distance to the source.
    Gradient,
    /// Two gradients, a broadcast of the distance between their sources and, in a branch taken by
    /// the channel between them, the size of each device's subtree.
    Channel,
    /// The program of the example `smart_city`.
    City,
}

impl Workload {
    pub fn name(self) -> &'static str {
        match self {
            Self::Gradient => "gradient",
            Self::Channel => "channel",
            Self::City => "city",
        }
    }

    pub fn network(self) -> Topology {
        match self {
            Self::Gradient | Self::Channel => support::scattered(1000, 1),
            Self::City => city::network(),
        }
    }

    /// Checks settled results. The two sums are those that FCPP gives on the same network.
    pub fn check(self, results: &[f64]) -> Result<(), String> {
        match self {
            Self::Gradient => check_sum(results, 996, 8400.6614),
            Self::Channel => check_sum(results, 1000, 1428.0),
            Self::City => city::check(results),
        }
    }
}

fn check_sum(results: &[f64], right_count: usize, right_sum: f64) -> Result<(), String> {
    let finite = results.iter().filter(|result| result.is_finite());
    let (count, sum) = (finite.clone().count(), finite.sum::<f64>());
    if count == right_count && (sum - right_sum).abs() < 1e-4 {
        Ok(())
    } else {
        Err(format!(
            "gave {count} finite values that sum to {sum}, not {right_count} that sum to {right_sum}"
        ))
    }
}
