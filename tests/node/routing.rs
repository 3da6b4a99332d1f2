use xc_runtime::DeviceId;
use xc_runtime::blocks::distance_to;
use xc_runtime::node::{Node, Senders};
use xc_runtime::secure::Key;

use crate::rig::{Air, FOR_EVER, Gradient, PERIOD, run_for};
use crate::support::{dijkstra, ids, scattered};
use crate::waiting::{eventually, source_frame};

const FAR: f64 = f64::INFINITY;

#[test]
fn three_sealed_nodes_settle_on_shortest_paths() {
    let (air, topology) = (Air::default(), scattered(60, 3));
    let expected = dijkstra(&topology, |id| id == DeviceId(0));
    assert!(
        expected
            .iter()
            .filter(|distance| distance.is_finite())
            .count()
            > 50
    );
    let nodes = [0, 1, 2].map(|part| {
        let node = Node::new(air.radio(), 4 * PERIOD).retention(FOR_EVER);
        let share = ids(&topology).skip(part).step_by(3);
        Gradient::start(share.fold(node.key(&Key::from_bytes([7; 32])), |node, id| {
            node.device_with_neighbours(id, topology.neighbours(id))
        }))
    });
    for (part, node) in nodes.iter().enumerate() {
        node.settles_on(&Vec::from_iter(
            expected.iter().copied().skip(part).step_by(3),
        ));
    }
    for node in nodes {
        let frames = node.stop().frames;
        assert_eq!((frames.unauthentic, frames.duplicate), (0, 0));
        assert!(frames.own > 0, "echoes are known as such: {frames}");
    }
}

#[test]
fn a_distance_is_from_the_list_the_function_the_transport_or_else_1() {
    let air = Air::default();
    let _source = Gradient::start(air.node().device(DeviceId(0)));
    let ranging = || {
        let mut radio = air.radio();
        radio.measure = Some(0.75);
        Node::new(radio, PERIOD).retention(FOR_EVER)
    };
    let only_the_source = |listener: DeviceId, sender: DeviceId| {
        (sender.0 == 0 && listener.0 != 4).then_some(10.0 * listener.0 as f64)
    };
    Gradient::start(air.node().device(DeviceId(1))).settles_on(&[1.0]);
    Gradient::start(ranging().device(DeviceId(2))).settles_on(&[0.75]);
    let node = ranging().distance(only_the_source).device(DeviceId(3));
    let node = node.device(DeviceId(4));
    let node = node.device_with_neighbours(DeviceId(5), [(DeviceId(0), 2.5)]);
    Gradient::start(node).settles_on(&[30.0, FAR, 2.5]);
}

#[test]
fn neighbours_change_while_running_and_the_transport_is_told() {
    let air = Air::default();
    let [source, relay, tag] = [0, 1, 2].map(DeviceId);
    let _source = Gradient::start(air.node().device(source));
    let radio = air.radio();
    let listening = radio.listening.clone();
    let node = Node::new(radio, PERIOD)
        .retention(20 * PERIOD)
        .device(relay);
    let node = Gradient::start(node.device_with_neighbours(tag, [(relay, 2.0)]));
    node.settles_on(&[1.0, 3.0]);

    node.handle.set_neighbours(relay, [(source, 5.0)]).unwrap();
    node.settles_on(&[5.0, 7.0]);
    node.handle.set_neighbours(tag, [(source, 9.0)]).unwrap();
    node.settles_on(&[5.0, 9.0]);
    node.handle.set_neighbours(relay, []).unwrap();
    node.handle.set_neighbours(tag, []).unwrap();
    node.settles_on(&[FAR, FAR]);

    let told = [
        Senders::Everyone,
        Senders::Only([source].into()),
        Senders::Only([].into()),
    ];
    eventually(|| listening.lock().unwrap().clone(), |calls| *calls == told);
}

#[test]
fn frames_that_are_not_taken_are_counted_by_cause() {
    let air = Air::default();
    let node = air
        .node()
        .device_with_neighbours(DeviceId(1), [(DeviceId(0), 2.0)]);
    let good = source_frame(0);
    let mut other_program = good.clone();
    other_program[1] ^= 1;
    for frame in [
        &good,
        &good,
        &good[..10],
        &[],
        &other_program,
        &source_frame(8),
    ] {
        air.transmit(frame);
    }
    let node = Gradient::start(node);
    node.settles_on(&[2.0]);
    let counters = node.counts(|counters| counters.unwanted == 1);
    let frames = counters.frames;
    assert_eq!((frames.taken, frames.duplicate), (1, 1));
    assert_eq!(
        (frames.truncated, frames.other_program, frames.refused()),
        (2, 1, 3)
    );
    assert_eq!(counters.received, 6 + frames.own);
}

#[test]
fn a_key_keeps_out_other_keys_plain_frames_and_replays() {
    let (air, key) = (Air::default(), Key::from_bytes([1; 32]));
    let node = air.node().key(&key);
    let node = Gradient::start(node.device_with_neighbours(DeviceId(1), [(DeviceId(0), 2.0)]));
    let stranger = air.node().key(&Key::from_bytes([2; 32]));
    let stranger = Gradient::start(stranger.device(DeviceId(0)));
    let plain = Gradient::start(air.node().device(DeviceId(0)));
    node.counts(|counters| counters.frames.unauthentic >= 20);
    assert!(stranger.stop().frames.taken == 0 && plain.stop().frames.taken == 0);
    assert_eq!(node.handle.counters().frames.taken, 0);
    node.settles_on(&[FAR]);

    let recorder = air.radio();
    let _source = Gradient::start(air.node().key(&key).device(DeviceId(0)));
    node.settles_on(&[2.0]);
    let from_source = |frame: &Vec<u8>| xc_runtime::frame_sender(frame) == Ok(DeviceId(0));
    air.transmit(&recorder.incoming.iter().find(from_source).unwrap());
    node.counts(|counters| counters.frames.replayed == 1);
}

#[test]
fn a_sealed_frame_is_opened_once_for_all_its_listeners() {
    let (air, key) = (Air::default(), Key::from_bytes([1; 32]));
    let node = (1..=3).fold(air.node().key(&key), |node, id| {
        node.device_with_neighbours(DeviceId(id), [(DeviceId(0), id as f64)])
    });
    let node = Gradient::start(node);
    node.settles_on(&[FAR; 3]);
    run_for(air.node().key(&key).device(DeviceId(0)), 1, |_| {
        distance_to(true)
    })
    .unwrap();
    node.settles_on(&[1.0, 2.0, 3.0]);
    let frames = node.stop().frames;
    assert_eq!((frames.taken, frames.refused()), (3, 0));
}

#[test]
fn each_run_seals_under_a_boot_number_of_its_own() {
    let (air, key) = (Air::default(), Key::from_bytes([1; 32]));
    let recorder = air.radio();
    let [first, second] = [(); 2].map(|()| {
        run_for(air.node().key(&key).device(DeviceId(0)), 1, |_| {
            distance_to(true)
        })
        .unwrap();
        let sealed = recorder.incoming.try_recv().unwrap();
        sealed[sealed.len() - 32..][..8].to_vec()
    });
    assert_ne!(first, second);
}
