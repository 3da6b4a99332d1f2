//! Elections against greedy choices made with a view of the whole network.

use crate::*;

const SPACING: f64 = 1.3;
const FLOOR: f64 = 0.25;

#[test]
fn each_connected_part_elects_its_best_device() {
    let steps = 2 * DIAMETER as usize + 1;
    follows(
        steps,
        |_, _| elect_leader(DIAMETER),
        |s| s.each(|id| reachable(&s.topology, id)[0]),
    );
    follows(
        steps,
        |s, id| elect_leader_by(s.value(id), DIAMETER),
        |s| {
            s.each(|id| {
                reachable(&s.topology, id)
                    .into_iter()
                    .min_by_key(|&id| s.value(id))
                    .unwrap()
            })
        },
    );
}

fn best_first(scene: &Scene) -> Vec<DeviceId> {
    let mut order = scene.each(|id| id);
    order.sort_by_key(|&id| scene.value(id));
    order
}

#[aggregate(stabilising)]
pub fn bounded(rank: u32) -> LeaderRegion {
    bounded_election(rank, SPACING, max(sense_dist(), FLOOR))
}

#[test]
fn each_bounded_region_takes_what_better_ones_have_left() {
    follows(
        40,
        |s, id| bounded(s.value(id)),
        |s| {
            let mut rest = remeasured(&s.topology, |link| link.max(FLOOR));
            let mut regions = [None; DEVICES];
            for leader in best_first(s) {
                for (id, distance) in (0..).zip(dijkstra(&rest, |id| id == leader)) {
                    if distance <= SPACING {
                        regions[id as usize].get_or_insert(LeaderRegion { leader, distance });
                        rest.isolate(DeviceId(id));
                    }
                }
            }
            regions.into_iter().flatten().collect()
        },
    );
}

/// Each candidate leads unless a leader is near already, and each device follows the nearest.
fn greedy(topology: &Topology, candidates: Vec<DeviceId>) -> Vec<LeaderRegion> {
    let mut regions = vec![
        LeaderRegion {
            leader: SOURCE,
            distance: FAR
        };
        topology.len()
    ];
    for leader in candidates {
        if regions[leader.0 as usize].distance > SPACING {
            for (region, distance) in regions
                .iter_mut()
                .zip(dijkstra(topology, |id| id == leader))
            {
                if distance < region.distance {
                    *region = LeaderRegion { leader, distance };
                }
            }
        }
    }
    regions
}

#[aggregate]
pub fn sparse(rank: u32) -> LeaderRegion {
    sparse_choice_by(rank, SPACING, max(sense_dist(), FLOOR))
}

#[test]
fn sparse_leaders_are_the_greedy_choice() {
    follows(
        40,
        |s, id| sparse(s.value(id)),
        |s| {
            greedy(
                &remeasured(&s.topology, |link| link.max(FLOOR)),
                best_first(s),
            )
        },
    );
    follows(
        100,
        |_, _| sparse_choice(SPACING),
        |s| greedy(&s.topology, s.each(|id| id)),
    );
}

#[test]
fn sparse_leaders_keep_their_distance_across_a_third_region() {
    let fork = linked(4, &[(0, 1, 1.25), (1, 2, 0.5), (1, 3, 0.5)]);
    let leaders =
        |regions: Vec<LeaderRegion>| Vec::from_iter(regions.iter().map(|region| region.leader.0));
    assert_eq!(leaders(after(20, &fork, |_| bounded(0))), [0, 0, 2, 3]);
    assert_eq!(leaders(after(20, &fork, |_| sparse(0))), [0, 2, 2, 2]);
}

#[test]
fn too_many_nearby_leaders_still_leave_everyone_covered() {
    let spokes = Vec::from_iter((0..12).map(|leaf| (leaf, 12, 1.0)));
    let regions = after(20, &linked(13, &spokes), |_| sparse_choice(SPACING));
    assert!(
        regions
            .iter()
            .map(|region| region.leader.0)
            .eq((0..12).chain([0]))
    );
}
