//! Samples taken in turn, and their medians.

use super::contender::{Contender, Settled};
use super::worker::{Outcome, Worker};

/// Short samples, taken in turn, meet the same disturbances from the rest of the machine.
const SECONDS_A_SAMPLE: f64 = 0.04;

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    Now,
    Release,
}

/// What was measured of one contender in one build.
pub struct Figures {
    pub name: String,
    pub build: Build,
    pub seconds_to_start: f64,
    pub peak_mebibytes: Option<f64>,
    /// Nanoseconds for one device's round, in ascending order.
    samples: Vec<f64>,
}

impl Figures {
    pub fn median(&self) -> f64 {
        self.samples[self.samples.len() / 2]
    }

    pub fn least(&self) -> f64 {
        self.samples[0]
    }
}

/// A contender that has settled to the right answer.
pub struct Entrant {
    worker: Worker,
    steps: u32,
    /// What its last sample took.
    seconds: f64,
    rounds_a_step: u64,
    figures: Figures,
}

impl Entrant {
    pub fn new(contender: &Contender, build: Build, worker: Worker, settled: &Settled) -> Self {
        let steps_that_fit = (SECONDS_A_SAMPLE / settled.seconds_a_step).ceil() as u32;
        let steps = steps_that_fit.max(contender.least_steps);
        Self {
            worker,
            steps,
            seconds: 0.0,
            rounds_a_step: settled.rounds_a_step,
            figures: Figures {
                name: contender.name.clone(),
                build,
                seconds_to_start: settled.seconds_to_start,
                peak_mebibytes: None,
                samples: Vec::new(),
            },
        }
    }

    /// Long samples are taken less often, to keep a whole run to minutes.
    fn joins(&self, turn: u32) -> bool {
        match self.seconds {
            ..1.0 => true,
            1.0..6.0 => turn.is_multiple_of(5),
            _ => false,
        }
    }

    fn sample(&mut self) -> Outcome<()> {
        let (sample, figures) = (self.worker.sample(self.steps)?, &mut self.figures);
        self.seconds = sample.seconds_a_step * f64::from(self.steps);
        figures.peak_mebibytes = sample.peak_mebibytes;
        (figures.samples).push(sample.seconds_a_step * 1e9 / self.rounds_a_step as f64);
        figures.samples.sort_by(f64::total_cmp);
        Ok(())
    }
}

pub fn alternate(mut entrants: Vec<Entrant>, turns: u32) -> Outcome<Vec<Figures>> {
    for turn in 0..turns {
        for entrant in &mut entrants {
            if entrant.joins(turn) {
                entrant.sample()?;
            }
        }
    }
    Ok((entrants.into_iter().map(|entrant| entrant.figures)).collect())
}
