//! The smart-city example against known levels, and against Dijkstra.

#[allow(dead_code)]
#[path = "../examples/smart_city"]
mod city {
    pub mod program;
    pub mod scenario;
    pub mod summary;
}
mod support;

use std::collections::BTreeSet;
use std::sync::LazyLock;

use city::program::{ALARM_THRESHOLD, INSPECTION_RADIUS, LOG_THRESHOLD};
use city::scenario::{City, DETECTOR, Sample};
use city::summary::{STEADY_TIMES, mean_error, over_time};
use support::{assert_close, dijkstra};
use xc_runtime::DeviceId;

const SEEDS: [u64; 2] = [1, 2];

static RUNS: LazyLock<[Vec<Sample>; 2]> =
    LazyLock::new(|| SEEDS.map(|seed| City::new(seed).simulate().collect()));

/// The warnings in the inspected area, and their mean.
fn inspected_warnings(city: &City, time: u32) -> (Vec<(DeviceId, f64)>, f64) {
    let distances = dijkstra(&city.topology(time), |id| id == DETECTOR);
    let inspected = city
        .devices()
        .filter(|id| distances[id.0 as usize] < INSPECTION_RADIUS);
    let warnings: Vec<_> = inspected.map(|id| (id, city.warning(id, time))).collect();
    let mean = warnings.iter().map(|(_, warning)| warning).sum::<f64>() / warnings.len() as f64;
    (warnings, mean)
}

#[test]
fn the_scenario_has_the_levels_of_a_separate_implementation() {
    // Placements differ by about 0.45, so two means of 30 differ by about 0.12.
    for (time, level) in [(60, 2.62), (190, 3.02)] {
        let means = (1..=30).map(|seed| inspected_warnings(&City::new(seed), time).1);
        let mean = means.sum::<f64>() / 30.0;
        assert!((mean - level).abs() < 0.35, "{mean} at {time} s");
    }
}

#[test]
fn the_centre_is_within_one_percent_before_and_after_the_blackout() {
    for times in STEADY_TIMES {
        let error = mean_error(&*RUNS, times.clone());
        assert!(error < 0.01, "the error is {error} for {times:?}");
    }
}

#[test]
fn the_report_follows_the_hazard_and_the_blackout() {
    let means = over_time(&*RUNS);
    for time in [60, 190, 250] {
        assert!(
            (means[time].reported / means[time].actual - 1.0).abs() < 0.01,
            "at {time} s"
        );
    }
    assert!(
        means[31].actual > 0.0 && means[31].reported == 0.0,
        "news takes time to travel"
    );
    assert_close(means[120].reported, means[119].actual);
    assert!(
        means[121..150]
            .iter()
            .any(|at| at.reported < at.actual / 2.0),
        "the channel is cut"
    );
    assert_eq!((means[280].actual, means[280].logged), (0.0, 0.0));
    assert!(means[280].reported < 1e-3);
}

#[test]
fn the_centre_gets_the_true_mean_and_the_logs_of_the_inspected_area() {
    let mut alarms = 0;
    for (seed, run) in SEEDS.into_iter().zip(&*RUNS) {
        let city = City::new(seed);
        for time in [29, 119, 249, 300] {
            let (warnings, mean) = inspected_warnings(&city, time);
            let high = warnings
                .iter()
                .filter(|(_, warning)| mean > ALARM_THRESHOLD && *warning > LOG_THRESHOLD);
            let logs: BTreeSet<DeviceId> = high.map(|&(id, _)| id).collect();

            let sample = &run[time as usize];
            assert_close(sample.actual, mean);
            assert!(
                (sample.reported() - mean).abs() < 1e-9,
                "seed {seed} at {time} s"
            );
            if time > 29 {
                let report = sample.report.as_ref().unwrap();
                assert_eq!(
                    (report.detector, &report.logs),
                    (DETECTOR, &logs),
                    "seed {seed} at {time} s"
                );
            }
            alarms += usize::from(!logs.is_empty());
        }
    }
    assert!(alarms >= 2, "only {alarms} of the checks had logs");
}
