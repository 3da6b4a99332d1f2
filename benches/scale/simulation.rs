//! The gradient on `Simulation`, from a thousand devices to a million.

use std::hint::black_box;
use std::thread;

use xc_runtime::blocks::distance_to;
use xc_runtime::sim::{Context, Scenario};

use crate::common::field::{Field, SOURCE};
use crate::common::steppers::by_events;
use crate::harness::{Contender, Heat, Stepper, Workload};

/// Reading the results goes by id, and would weigh too much in a shorter sample.
const LEAST_STEPS_ON_THREADS: u32 = 10;

pub fn at_rest() -> Heat {
    let field = |devices| Field {
        devices,
        speed: 0.0,
    };
    vec![
        gradient("rest-1k", field(1000), 120, &[]),
        gradient("rest-10k", field(10_000), 20, &[1]),
        gradient("rest-100k", field(100_000), 10, &[1, 2]),
        control(),
        gradient("rest-1m", field(1_000_000), 4, &[1, 2]),
    ]
}

pub fn moving() -> Heat {
    let field = Field {
        devices: 1_000_000,
        speed: 0.1,
    };
    vec![gradient("moving-1m", field, 2, &[1, 2])]
}

fn gradient(name: &str, field: Field, steps_to_settle: u32, threads: &[usize]) -> Workload {
    let mut contenders = vec![Contender::new(
        format!("{name}/start"),
        move || field,
        Field::gradient,
    )];
    for &count in threads {
        let start = move |field: &Field| on_threads(field.scenario(), count);
        let mut contender = Contender::new(format!("{name}/threads-{count}"), move || field, start);
        contender.least_steps = LEAST_STEPS_ON_THREADS;
        contenders.push(contender.without_release());
    }
    Workload {
        steps_to_settle,
        check: Box::new(move |results| field.check(steps_to_settle, results)),
        contenders,
    }
}

#[cfg_attr(feature = "against-release", expect(unused_variables))]
fn on_threads(scenario: Scenario, threads: usize) -> Stepper {
    let program = |device: Context| distance_to(device.id.0 == SOURCE);
    #[cfg(feature = "against-release")]
    let started = scenario.start(program);
    #[cfg(not(feature = "against-release"))]
    let started = scenario.start_on_threads(threads, program);
    by_events(started.expect("a valid scenario"))
}

/// Plain arithmetic, which shows how much a second thread can give on this machine just now.
fn control() -> Workload {
    const ITEMS: u64 = 4_000_000;
    let start = |&threads: &u64| -> Stepper {
        Box::new(move |steps| {
            let share = u64::from(steps) * ITEMS / threads;
            let count = || (0..share).map(|_| black_box(1)).sum::<u64>();
            let counted = thread::scope(|scope| {
                let others: Vec<_> = (1..threads).map(|_| scope.spawn(count)).collect();
                count()
                    + others
                        .into_iter()
                        .flat_map(|other| other.join())
                        .sum::<u64>()
            });
            vec![(counted / u64::from(steps)) as f64]
        })
    };
    let contender = |threads| {
        let mut contender =
            Contender::new(format!("control/threads-{threads}"), move || threads, start);
        contender.rounds_a_step = |_| ITEMS;
        contender.without_release()
    };
    Workload {
        steps_to_settle: 4,
        check: Box::new(|counted| match counted == [ITEMS as f64] {
            true => Ok(()),
            false => Err(format!("counted {counted:?} of {ITEMS}")),
        }),
        contenders: vec![contender(1), contender(2)],
    }
}
