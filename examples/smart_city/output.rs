//! The results as a table, a chart and a replay.

use std::fmt::Write;

use xc_runtime::sim::{Chart, Context, Look, Measures, Region, Replay};

use crate::program::Status;
use crate::scenario::{
    BLACKOUT_TIME, CENTRE_POSITION, DETECTOR_POSITION, DURATION, HAZARD, HAZARD_TIMES, Sample,
    warning,
};
use crate::summary::mean_at;

const CHANNEL: &str = "channel";
const INSPECTED: &str = "inspected area";
const IDLE: &str = "idle";

/// Every tenth second.
pub fn table(runs: &[Vec<Sample>]) -> String {
    let mut table = String::from("time  actual  reported  logs\n");
    for time in (0..=DURATION as usize).step_by(10) {
        let [actual, reported, logged] =
            [|at: &Sample| at.actual, Sample::reported, Sample::logged]
                .map(|measure| mean_at(runs, time, measure));
        let event = match time as f64 {
            time if time == *HAZARD_TIMES.start() => "  the hazard starts",
            BLACKOUT_TIME => "  a blackout cuts the channel",
            time if time == *HAZARD_TIMES.end() => "  the hazard ends",
            _ => "",
        };
        let _ = writeln!(
            table,
            "{time:>4}{actual:>8.2}{reported:>10.2}{logged:>6.1}{event}"
        );
    }
    table
}

pub fn chart(levels: &Measures, title: &str) -> Chart {
    let chart = levels.chart(title).y_label("mean warning");
    chart.mark(BLACKOUT_TIME, "blackout")
}

pub fn replay(moving: bool) -> Replay {
    Replay::new(if moving {
        "Smart city, moving"
    } else {
        "Smart city"
    })
    .legend("part")
    .colour(CHANNEL, [213, 94, 0])
    .colour(INSPECTED, [0, 114, 178])
    .colour(IDLE, [175, 180, 186])
    .region("hazard", HAZARD.region())
    .region("detector", Region::circle(DETECTOR_POSITION, 8.0))
    .region("centre", Region::circle(CENTRE_POSITION, 8.0))
}

pub fn look(device: Context, status: &Status) -> Look {
    let warning = format!("warning: {:.1}", warning(device));
    match &status.report {
        Some(report) => {
            Look::from(CHANNEL).note(format!("{warning}\nreported: {:.2}", report.mean_warning))
        }
        None if status.inspected => Look::from(INSPECTED).note(warning),
        None => Look::from(IDLE).note(warning),
    }
}
