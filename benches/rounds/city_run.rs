//! The example `smart_city` as it runs, with its hazard and its blackout. A step is one whole run.

use std::ops::Range;

use crate::harness::{Contender, Stepper, Verdict, Workload};
use crate::scenario::{City, Sample, mean};

/// The seconds in which the centre has heard of the hazard, and the blackout is yet to come.
const STEADY: Range<usize> = 80..120;

pub fn workload<const MOVING: bool>(name: &str) -> Workload {
    let mut contender = Contender::new(name, city::<MOVING>, simulate);
    contender.rounds_a_step = |results| results[results.len() - 1] as u64;
    contender.is_tested = false;
    Workload {
        steps_to_settle: 1,
        check: Box::new(check),
        contenders: vec![contender],
    }
}

fn city<const MOVING: bool>() -> City {
    City {
        seed: 1,
        moving: MOVING,
    }
}

/// The results are three figures for each second, and then the count of rounds.
fn simulate(&city: &City) -> Stepper {
    Box::new(move |runs| {
        let (mut samples, mut rounds) = (Vec::new(), 0);
        (0..runs).for_each(|_| samples = city.simulate(|sim| rounds = sim.traffic().rounds));
        let figures = |sample: &Sample| [sample.actual, sample.reported(), sample.logged()];
        samples
            .iter()
            .flat_map(figures)
            .chain([rounds as f64])
            .collect()
    })
}

fn check(results: &[f64]) -> Verdict {
    let steady = &results.as_chunks::<3>().0[STEADY];
    let [actual, reported] = [0, 1].map(|column| mean(steady.iter().map(|row| row[column])));
    match (reported / actual - 1.0).abs() < 0.25 {
        true => Ok(()),
        false => Err(format!(
            "reported a mean warning of {reported}, where it was {actual}"
        )),
    }
}
