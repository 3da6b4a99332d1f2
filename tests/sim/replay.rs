//! Replays. The pages are saved for `tests/replay/check.mjs` to open in a browser.

use std::fs;
use std::path::Path;

use xc_runtime::blocks::distance_to;
use xc_runtime::prelude::*;
use xc_runtime::sim::*;

use crate::{A, B, each_second_from};

/// `check.mjs` expects to read this back.
const MARKUP: &str = "</script><b id=\"bold\">&amp; 'x' \\ é <!--<script>";

fn save(name: &str, text: &str) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("replay");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join(name), text).unwrap();
}

fn gradient(scenario: Scenario) -> Simulation<'static, f64> {
    scenario
        .start(|device| distance_to(device.id == A))
        .unwrap()
}

#[test]
fn a_short_run_keeps_every_frame() {
    let wall = Region::rectangle([1.4, -0.2], [1.6, 1.2]);
    let mut sim = gradient(
        Scenario::grid([7, 5], 1.0)
            .obstacle(wall)
            .timing(each_second_from(0.0)),
    );
    let mut replay = Replay::new("A gradient round a wall").legend("distance");
    let mut measures = Measures::new();
    sim.run_sampling(30.0, 1.0, |sim| {
        if sim.time() == 15.0 {
            sim.blackout(Region::circle([3.0, 2.0], 0.4));
            sim.cut_one_way(DeviceId(34), DeviceId(33));
            sim.join([6.0, 0.5]);
        }
        let reached = sim.outputs().filter(|(_, distance)| distance.is_finite());
        measures.record(sim.time(), "reached", reached.count() as f64);
        replay.capture(sim, |_, &distance| distance);
    });
    assert!(replay.times().eq((0..=30).map(f64::from)));
    let chart = measures.chart("Devices reached").y_label("devices");
    save(
        "gradient.html",
        &replay.chart(chart.mark(15.0, "blackout")).html(),
    );
}

#[test]
fn users_text_is_never_markup() {
    let mut sim = gradient(Scenario::grid([3], 1.0).names([MARKUP; 3]));
    let mut measures = Measures::new();
    measures.record(0.0, MARKUP, 1.0);
    measures.record(0.0, "bell \u{7}", 2.0);
    let chart = measures.chart(MARKUP).y_label(MARKUP).mark(0.0, MARKUP);
    let mut replay = (Replay::new(MARKUP).legend(MARKUP).chart(chart.clone()))
        .colour(MARKUP, [200, 0, 0])
        .region(MARKUP, Region::circle([1.0, 0.0], 0.5));
    sim.run_for(2.0);
    replay.capture(&sim, |_, _| Look::from(MARKUP).note(MARKUP));
    for (name, text) in [("text.html", replay.html()), ("text.svg", chart.svg())] {
        assert!(!text.contains("<b id") && !text.contains("<!--"));
        save(name, &text);
    }
}

#[test]
fn a_long_run_is_thinned_evenly_and_keeps_its_end() {
    let mut sim = gradient(Scenario::grid([3, 3], 1.0).movement_of(B, Movement::random_walk(0.2)));
    let mut replay = Replay::new("A long run");
    sim.run_sampling(5003.0, 1.0, |sim| {
        replay.capture(sim, |_, &distance| distance)
    });
    let expected = (0..5003).step_by(16).chain([5003]);
    assert!(replay.times().eq(expected.map(f64::from)));
    assert!(replay.html().len() < 200_000);
    save("long.html", &replay.html());
}

#[test]
fn a_large_network_is_sampled() {
    let mut sim = gradient(Scenario::grid([150, 150], 1.0));
    let mut replay = Replay::new("A large network");
    sim.run_for(1.0);
    replay.capture(&sim, |device, _| device.position[0]);
    assert!(replay.html().len() < 400_000);
    save("large.html", &replay.html());
    save("empty.html", &Replay::new("Nothing").html());
}

#[test]
#[should_panic(expected = "a replay holds one run, but a frame at 0 s follows one at 1 s")]
fn a_replay_refuses_to_go_back_in_time() {
    let (mut sim, mut replay) = (gradient(Scenario::grid([1], 1.0)), Replay::new(""));
    sim.run_for(1.0);
    replay.capture(&sim, |_, _| true);
    replay.capture(&gradient(Scenario::grid([1], 1.0)), |_, _| true);
}

#[test]
fn each_note_adds_a_line() {
    let twice = Look::from(1).note("first").note("second");
    assert_eq!(twice, Look::from(1).note("first\nsecond"));
}
