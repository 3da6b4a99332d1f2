//! Alternating timings, their medians and their ratios.

use std::hint::black_box;
use std::time::Instant;

use crate::Stepper;
use crate::workload::Workload;

/// Short samples, taken in turn, meet the same disturbances from the rest of the machine.
const SECONDS_A_SAMPLE: f64 = 0.04;

/// A contender that has settled to the right answer.
pub struct Entrant {
    name: String,
    workload: Workload,
    devices: usize,
    stepper: Stepper,
    /// Nanoseconds for one device's round, in ascending order.
    samples: Vec<f64>,
}

impl Entrant {
    pub fn new(name: String, workload: Workload, devices: usize, stepper: Stepper) -> Self {
        Self {
            name,
            workload,
            devices,
            stepper,
            samples: Vec::new(),
        }
    }

    pub fn sample(&mut self, steps: u32) {
        let nanoseconds = self.seconds_a_step(steps) * 1e9 / self.devices as f64;
        self.samples.push(nanoseconds);
        self.samples.sort_by(f64::total_cmp);
    }

    /// Never inlined, so that a profiler can be told to count this function alone.
    #[inline(never)]
    fn seconds_a_step(&mut self, steps: u32) -> f64 {
        let start = Instant::now();
        black_box((self.stepper)(black_box(steps)));
        start.elapsed().as_secs_f64() / f64::from(steps)
    }

    fn median(&self) -> f64 {
        self.samples[self.samples.len() / 2]
    }
}

pub fn alternate(entrants: &mut [Entrant], samples: u32) {
    let steps_that_fit =
        |entrant: &mut Entrant| (SECONDS_A_SAMPLE / entrant.seconds_a_step(10)).ceil() as u32;
    let steps: Vec<_> = entrants.iter_mut().map(steps_that_fit).collect();
    for _ in 0..samples {
        for (entrant, &steps) in entrants.iter_mut().zip(&steps) {
            entrant.sample(steps);
        }
    }
}

pub fn print(entrants: &[Entrant], comparisons: &[(&str, &str)]) {
    println!("One device's round, on one thread. Every answer was right.\n");
    println!(
        "{:<24}{:>11}{:>11}{:>9}",
        "contender", "median ns", "least ns", "ratio"
    );
    for group in entrants.chunk_by(|a, b| a.workload == b.workload) {
        for entrant in group {
            let (name, median, least) = (&entrant.name, entrant.median(), entrant.samples[0]);
            println!(
                "{name:<24}{median:>11.1}{least:>11.1}{:>9.2}",
                median / group[0].median()
            );
        }
    }
    let median_of = |name| {
        entrants
            .iter()
            .find(|entrant| entrant.name == name)
            .map(Entrant::median)
    };
    for &(slower, faster) in comparisons {
        if let (Some(slow), Some(fast)) = (median_of(slower), median_of(faster)) {
            println!(
                "\n{slower} takes {:.2} times as long as {faster}",
                slow / fast
            );
        }
    }
}
