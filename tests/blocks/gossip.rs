//! Gossip against the values of each connected part.

use crate::*;

fn connected(scene: &Scene, id: DeviceId) -> impl Iterator<Item = u32> {
    reachable(&scene.topology, id)
        .into_iter()
        .map(|other| scene.value(other))
}

#[aggregate]
fn remembered(value: u32) -> (u32, u32, bool, u32) {
    (
        gossip_min(value),
        gossip_max(value),
        gossip_ever(value == 20),
        gossip(value, |a: u32, b: u32| a | b),
    )
}

#[test]
fn plain_gossip_reaches_every_connected_device_and_never_forgets() {
    for seed in 1..=3 {
        let topology = restricted(&scattered(DEVICES, seed), |id| id.0 != 7);
        let expected = Vec::from_iter(ids(&topology).map(|id| {
            let values = Vec::from_iter(reachable(&topology, id).iter().map(|id| id.0 as u32));
            let union = values.iter().fold(0, |all, value| all | value);
            (
                values[0],
                values[values.len() - 1],
                values.contains(&20),
                union,
            )
        }));
        let mut network = Lockstep::new(topology);
        assert_eq!(network.run(15, |id| remembered(id.0 as u32)), expected);
        network.set_topology(Topology::unlinked(DEVICES));
        assert_eq!(
            network
                .run(3, |_| remembered(7))
                .iter()
                .map(|r| r.2)
                .collect::<Vec<_>>(),
            Vec::from_iter(expected.iter().map(|r| r.2))
        );
    }
}

#[test]
fn bounded_gossip_follows_the_present_values() {
    let steps = 2 * DIAMETER as usize + 1;
    follows(
        steps,
        |s, id| network_min(s.value(id), DIAMETER),
        |s| s.each(|id| connected(s, id).min().unwrap()),
    );
    follows(
        steps,
        |s, id| network_max(s.value(id), DIAMETER),
        |s| s.each(|id| connected(s, id).max().unwrap()),
    );
}

#[test]
fn bounded_gossip_goes_no_further_than_its_bound() {
    assert_eq!(
        after(9, &line(5), |id| network_min(id.0, 2)),
        [0, 0, 0, 3, 3]
    );
}

#[test]
fn replicated_gossip_follows_the_present_values_without_flicker() {
    // Each count of steps ends in another phase of the period.
    for steps in [18, 19] {
        follows(
            steps,
            |s, id| replicated_gossip(s.value(id), u32::max, 6.0, 3),
            |s| s.each(|id| connected(s, id).max().unwrap()),
        );
    }
}
