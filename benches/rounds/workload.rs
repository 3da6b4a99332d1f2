//! What is computed, and its right answer.

pub const DEVICES: usize = 1000;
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
}

impl Workload {
    pub fn name(self) -> &'static str {
        match self {
            Self::Gradient => "gradient",
            Self::Channel => "channel",
        }
    }

    /// Compares settled results with those that FCPP gives on the same network.
    pub fn check(self, results: &[f64]) -> Result<(), String> {
        let (right_count, right_sum) = match self {
            Self::Gradient => (996, 8400.6614),
            Self::Channel => (DEVICES, 1428.0),
        };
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
}
