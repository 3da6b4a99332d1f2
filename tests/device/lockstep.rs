//! Devices and links that change between steps.

use xc_runtime::prelude::*;

/// The device's own count of rounds, and the sum of its neighbours' last counts.
#[aggregate]
fn counts() -> (u32, u32) {
    let own = rep(0, |old| old + 1);
    (own, nfold(|a, b| a + b, nbr(0, own), 0))
}

fn pair() -> sim::Topology {
    sim::Topology::disc(&[[0.0, 0.0], [1.0, 0.0]], 1.0)
}

#[test]
fn a_round_reads_the_step_before() {
    let mut net = sim::Lockstep::new(pair());
    assert_eq!(net.step(|_| counts()), [(1, 0), (1, 0)]);
    assert_eq!(net.step(|_| counts()), [(2, 1), (2, 1)]);
    assert_eq!(net.steps(), 2);
}

#[test]
fn links_change_at_once_and_may_be_one_way() {
    let mut net = sim::Lockstep::new(pair());
    net.run(2, |_| counts());
    net.topology_mut().unlink(DeviceId(0), DeviceId(1));
    assert_eq!(net.step(|_| counts()), [(3, 0), (3, 0)]);
    net.topology_mut()
        .link_one_way(DeviceId(0), DeviceId(1), 1.0);
    assert_eq!(net.step(|_| counts()), [(4, 0), (4, 3)]);
}

#[test]
fn devices_join_restart_and_leave() {
    let mut net = sim::Lockstep::new(pair());
    net.run(3, |_| counts());
    let newcomer = net.topology_mut().add_device();
    net.topology_mut().link(newcomer, DeviceId(1), 1.0);
    assert_eq!(net.step(|_| counts()), [(4, 3), (4, 3), (1, 0)]);
    assert_eq!(net.step(|_| counts()), [(5, 4), (5, 5), (2, 4)]);

    net.reboot(DeviceId(1));
    assert_eq!(net.step(|_| counts()), [(6, 0), (1, 0), (3, 0)]);
    assert_eq!(net.step(|_| counts()), [(7, 1), (2, 9), (4, 1)]);

    net.set_topology(pair());
    assert_eq!(net.step(|_| counts()), [(8, 2), (3, 7)]);
    net.topology_mut().add_device();
    assert_eq!(net.step(|_| counts()), [(9, 3), (4, 8), (1, 0)]);
}

#[test]
fn threads_change_no_result_and_calls_are_asked_for_in_order() {
    #[aggregate]
    fn mixing(seed: u64) -> u64 {
        exchange(seed, |n| {
            let mixed = nfold(|all: u64, one| all.rotate_left(5) ^ one, n, seed);
            (mixed, mixed ^ nbr_uid().0)
        })
    }
    let positions: Vec<_> = (0..5000)
        .map(|id| [f64::from(id).sqrt() * 20.0, f64::from(id % 7)])
        .collect();
    let topology = sim::Topology::disc(&positions, 1.5);
    let (mut one, mut three) = (
        sim::Lockstep::new(topology.clone()),
        sim::Lockstep::new(topology),
    );
    for _ in 0..5 {
        let mut seeds = 0..;
        assert_eq!(
            one.step(|_| mixing(seeds.next().unwrap())),
            three.step_on_threads(3, |id| mixing(id.0))
        );
    }
}

#[test]
fn a_large_network_keeps_each_devices_state_as_it_grows_and_shrinks() {
    /// The device's id, its count of rounds, and the sum of the ids that it hears.
    #[aggregate]
    fn census(asked: u64) -> (u64, u32, u64) {
        let own = rep((asked, 0), |(first, rounds)| (first, rounds + 1));
        (own.0, own.1, nfold(|a, b| a + b, nbr(0, uid().0), 0))
    }
    // Each device hears the one 7,919 on from it, so neighbours are far apart in id.
    let next = |id: u64, count: u64| (id + 7919) % count;
    let ring = |count: u64| {
        let mut topology = sim::Topology::unlinked(count as usize);
        for id in 0..count {
            topology.link_one_way(DeviceId(next(id, count)), DeviceId(id), 1.0);
        }
        topology
    };
    let mut net = sim::Lockstep::new(ring(21_000));
    let mut expected = vec![0; 21_000];
    for (count, steps) in [(21_000, 3), (22_000, 3), (20_500, 3), (100, 2), (21_000, 3)] {
        net.set_topology(ring(count));
        expected.resize(count as usize, 0);
        for step in 0..steps {
            let mut ids = 0..;
            match step {
                2 => net.step_on_threads(2, |id| census(id.0)),
                _ => net.step(|_| census(ids.next().unwrap())),
            };
            expected.iter_mut().for_each(|rounds| *rounds += 1);
        }
        for (id, result) in (0..).zip(net.outputs()) {
            assert_eq!(*result, (id, expected[id as usize], next(id, count)));
        }
    }
}

#[test]
fn calls_may_hold_large_arguments() {
    #[aggregate]
    fn first(samples: [u8; 20_000]) -> u8 {
        samples[0]
    }
    assert_eq!(
        sim::Lockstep::new(pair()).run(4, |id| first([id.0 as u8; 20_000])),
        [0, 1]
    );
}

#[test]
fn a_network_may_be_empty() {
    assert_eq!(
        sim::Lockstep::new(sim::Topology::unlinked(0)).run(2, |_| counts()),
        []
    );
}
