//! Gradients against Dijkstra.

use crate::*;

const STEPS: usize = 120;
const FLEX: Flex = Flex {
    tolerance: 0.5,
    shortest_link: 0.2,
    patience: 3,
};

#[aggregate]
fn tolled(source: bool) -> f64 {
    distance_with(source, sense_dist() * 2.0 + 1.0)
}

#[test]
fn plain_and_healing_gradients_settle_to_the_distance() {
    follows(
        STEPS,
        |s, id| distance_to(s.is_source(id)),
        Scene::distances,
    );
    follows(
        STEPS,
        |s, id| bis_distance(s.is_source(id), 0.2, 1.0),
        Scene::distances,
    );
    follows(
        STEPS,
        |s, id| crf_distance(s.is_source(id), 0.5),
        Scene::distances,
    );
}

#[test]
fn metrics_and_floors_change_the_links() {
    let under = |metric: fn(f64) -> f64| {
        move |s: &Scene| dijkstra(&remeasured(&s.topology, metric), |id| s.is_source(id))
    };
    follows(
        30,
        |s, id| tolled(s.is_source(id)),
        under(|link| link * 2.0 + 1.0),
    );
    follows(
        STEPS,
        |s, id| flex_distance(s.is_source(id), FLEX),
        under(|link| link.max(0.2)),
    );
}

#[test]
fn limits_cut_gradients_off() {
    let hops = |s: &Scene| hop_counts(&s.topology, |id| s.is_source(id));
    follows(20, |s, id| hop_distance(s.is_source(id)), hops);
    follows(
        3,
        |s, id| hop_distance_within(s.is_source(id), 2),
        |s| {
            hops(s)
                .into_iter()
                .map(|n| if n > 2 { u32::MAX } else { n })
                .collect()
        },
    );
    follows(
        STEPS,
        |s, id| distance_within(s.is_source(id), 1.2),
        |s| {
            s.distances()
                .into_iter()
                .map(|d| if d > 1.2 { FAR } else { d })
                .collect()
        },
    );
}

#[test]
fn obstacles_are_walked_around() {
    let is_wall = |id: DeviceId| id.0 % 6 == 5;
    follows(
        STEPS,
        |s, id| distance_around(s.is_source(id), is_wall(id)),
        |s| {
            dijkstra(&restricted(&s.topology, |id| !is_wall(id)), |id| {
                s.is_source(id)
            })
        },
    );
    assert_eq!(
        after(3, &line(2), |id| distance_around(true, id == SOURCE)),
        [FAR, 0.0]
    );
}

#[aggregate]
fn along_paths(source: bool, area: bool) -> (bool, (DeviceId, Vec<f64>)) {
    let record =
        |(origin, links): (DeviceId, Vec<f64>), link: f64| (origin, [links, vec![link]].concat());
    (
        sector(source, area),
        gradient_cast(source, (uid(), Vec::new()), record),
    )
}

#[test]
fn sectors_and_casts_follow_the_shortest_paths() {
    follows(
        STEPS,
        |s, id| along_paths(s.is_source(id), s.one_in(5, id)),
        |s| {
            let distances = s.distances();
            s.each(|id| {
                let path = shortest_path(&s.topology, &distances, id);
                let crossed = path.iter().any(|&(on, _)| s.one_in(5, on));
                (
                    crossed,
                    (path[0].0, path[1..].iter().map(|step| step.1).collect()),
                )
            })
        },
    );
}

#[test]
fn every_connected_device_learns_the_distance_between_two() {
    follows(
        STEPS,
        |s, id| distance_between(id == s.sources[0], id == s.sources[1]),
        |s| {
            let from = dijkstra(&s.topology, |id| id == s.sources[1]);
            let span = from[s.sources[0].0 as usize];
            from.iter()
                .map(|d| if d.is_finite() { span } else { FAR })
                .collect()
        },
    );
}

#[aggregate]
fn every_gradient(source: bool) -> ([f64; 7], [u32; 2]) {
    let distances = [
        distance_to(source),
        distance_with(source, sense_dist()),
        distance_around(source, false),
        distance_within(source, 50.0),
        bis_distance(source, 0.3, 1.0),
        crf_distance(source, 0.5),
        flex_distance(source, FLEX),
    ];
    (
        distances,
        [hop_distance(source), hop_distance_within(source, 50)],
    )
}

#[test]
fn a_device_cut_off_from_the_source_is_infinitely_far_in_every_gradient() {
    let mut network = Lockstep::new(line(2));
    let program = |id| every_gradient(id == SOURCE);
    assert_eq!(
        network.run(2, program),
        [([0.0; 7], [0; 2]), ([1.0; 7], [1; 2])]
    );
    network.topology_mut().unlink(SOURCE, DeviceId(1));
    for _ in 0..20 {
        assert_eq!(
            network.step(program),
            [([0.0; 7], [0; 2]), ([FAR; 7], [u32::MAX; 2])]
        );
    }
}

#[test]
fn linked_devices_with_no_source_left_rise_and_only_bounded_gradients_arrive() {
    let mut network = Lockstep::new(line(3));
    network.run(5, |id| every_gradient(id == SOURCE));
    for (distances, hops) in network.run(200, |_| every_gradient(false)) {
        assert!(
            distances.iter().all(|&distance| distance > 50.0),
            "{distances:?}"
        );
        assert!(distances[0].is_finite() && hops[0] < u32::MAX);
        assert_eq!((distances[3], hops[1]), (FAR, u32::MAX));
    }
}

#[test]
fn hops_saturate_with_no_source() {
    let mut network = Lockstep::new(line(3));
    assert_eq!(network.run(9, |_| hop_distance(false)), [u32::MAX; 3]);
    assert_eq!(network.run(3, |id| hop_distance(id == SOURCE)), [0, 1, 2]);
    assert_eq!(
        after(9, &line(3), |_| hop_distance_within(false, u32::MAX)),
        [u32::MAX; 3]
    );
}

#[test]
fn bis_and_crf_heal_across_a_short_link_where_the_plain_gradient_crawls() {
    let mut network = Lockstep::new(linked(4, &[(0, 1, 1.0), (1, 2, 1.0 / 128.0), (2, 3, 5.0)]));
    network.run(9, |id| every_gradient(id.0 == 0 || id.0 == 3));
    network.topology_mut().isolate(SOURCE);
    let ([plain, .., bis, crf, _], _) = network.run(25, |id| every_gradient(id.0 == 3))[2];
    assert!(plain < 1.5);
    assert_eq!((bis, crf), (5.0, 5.0));
}

#[test]
fn bis_overestimates_when_its_speed_is_too_high() {
    assert_eq!(
        after(9, &line(4), |id| bis_distance(id == SOURCE, 3.0, 1.0)),
        [0.0, 1.0, 3.0, 6.0]
    );
}

#[test]
fn flex_puts_up_with_a_small_error_for_a_while_and_trims_a_large_one() {
    let mut network = Lockstep::new(line(2));
    let program = |id| {
        flex_distance(
            id == SOURCE,
            Flex {
                tolerance: 0.25,
                ..FLEX
            },
        )
    };
    network.run(2, program);
    for (length, expected) in [
        (1.25, [1.0, 1.0, 1.0, 1.25]),
        (2.0, [1.5, 1.5, 1.5, 2.0]),
        (9.0, [9.0; 4]),
    ] {
        network.set_topology(linked(2, &[(0, 1, length)]));
        assert_eq!([(); 4].map(|()| network.step(program)[1]), expected);
    }
}
