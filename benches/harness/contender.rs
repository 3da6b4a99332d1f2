//! What is timed, and the answer that it must give first.

use std::hint::black_box;
use std::time::Instant;

use serde::{Deserialize, Serialize};

/// Runs so many steps of the whole network, and returns every device's last result.
pub type Stepper = Box<dyn FnMut(u32) -> Vec<f64>>;

pub type Verdict = Result<(), String>;
type Check = Box<dyn Fn(&[f64]) -> Verdict>;

/// A computation on a network, with one way to check it and several to run it.
pub struct Workload {
    /// How many steps are run before the answer is checked.
    pub steps_to_settle: u32,
    pub check: Check,
    pub contenders: Vec<Contender>,
}

/// Gives a stepper, and the seconds that starting it took.
type Start = Box<dyn Fn() -> (Stepper, f64)>;

/// One way to run a workload.
pub struct Contender {
    pub name: String,
    pub is_in_release: bool,
    /// The fewest steps that make a fair sample.
    pub least_steps: u32,
    /// The rounds in a step, given its results.
    pub rounds_a_step: fn(&[f64]) -> u64,
    /// Whether it is quick enough for `cargo test`, which does not optimise.
    pub is_tested: bool,
    start: Start,
}

/// What a contender has done before it is timed.
#[derive(Deserialize, Serialize)]
pub struct Settled {
    pub seconds_to_start: f64,
    pub seconds_a_step: f64,
    pub rounds_a_step: u64,
    pub answer: Vec<f64>,
}

impl Contender {
    /// `input` is left out of the time that `start` takes.
    pub fn new<I>(
        name: impl Into<String>,
        input: impl Fn() -> I + 'static,
        start: impl Fn(&I) -> Stepper + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            is_in_release: true,
            least_steps: 1,
            rounds_a_step: |results| results.len() as u64,
            is_tested: true,
            start: Box::new(move || {
                let (input, began) = (input(), Instant::now());
                (start(&input), began.elapsed().as_secs_f64())
            }),
        }
    }

    /// For one that the release cannot run, or that no figure of the release is compared with.
    pub fn without_release(self) -> Self {
        Self {
            is_in_release: false,
            ..self
        }
    }

    pub fn settle(&self, steps: u32) -> (Stepper, Settled) {
        let (mut stepper, seconds_to_start) = (self.start)();
        let began = Instant::now();
        let answer = stepper(steps);
        let settled = Settled {
            seconds_to_start,
            seconds_a_step: began.elapsed().as_secs_f64() / f64::from(steps),
            rounds_a_step: (self.rounds_a_step)(&answer),
            answer,
        };
        (stepper, settled)
    }
}

/// Never inlined, so that a profiler can be told to count this function alone.
#[inline(never)]
pub fn seconds_a_step(stepper: &mut Stepper, steps: u32) -> f64 {
    let began = Instant::now();
    black_box(stepper(black_box(steps)));
    began.elapsed().as_secs_f64() / f64::from(steps)
}
