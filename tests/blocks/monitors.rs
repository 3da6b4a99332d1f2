//! Past-time logic against every path through a recorded run, and spatial logic against searches.

use crate::*;

/// The two propositions in one round of one device.
type Facts = (bool, bool);

#[aggregate]
fn past(a: bool, b: bool) -> [[bool; 3]; 4] {
    [
        [
            yesterday(a),
            yesterday_on_some_path(a),
            yesterday_on_all_paths(a),
        ],
        [
            since(a, b),
            since_on_some_path(a, b),
            since_on_all_paths(a, b),
        ],
        [
            previously(b),
            previously_on_some_path(b),
            previously_on_all_paths(b),
        ],
        [
            historically(a),
            historically_on_some_path(a),
            historically_on_all_paths(a),
        ],
    ]
}

/// Every path back from the last of `rounds`, the device's own first.
fn paths(rounds: &[(Topology, Vec<Facts>)], id: DeviceId) -> Vec<Vec<Facts>> {
    let ((topology, facts), earlier) = rounds.split_last().unwrap();
    let here = [facts[id.0 as usize]];
    if earlier.is_empty() {
        return vec![here.to_vec()];
    }
    let steps = [id]
        .into_iter()
        .chain(topology.neighbours(id).map(|link| link.0));
    let tails = steps.flat_map(|before| paths(earlier, before));
    tails.map(|tail| [&here[..], &tail].concat()).collect()
}

fn verdicts(paths: &[Vec<Facts>]) -> [[bool; 3]; 4] {
    let formulas: [fn(&Vec<Facts>) -> bool; 4] = [
        |path| path.get(1).is_some_and(|facts| facts.0),
        |path| {
            (0..path.len()).any(|start| path[start].1 && path[..start].iter().all(|facts| facts.0))
        },
        |path| path.iter().any(|facts| facts.1),
        |path| path.iter().all(|facts| facts.0),
    ];
    let mut verdicts = formulas.map(|f| [f(&paths[0]), paths.iter().any(f), paths.iter().all(f)]);
    // With no step back, `yesterday_on_all_paths` has nothing to refute it.
    verdicts[0][2] |= paths[0].len() == 1;
    verdicts
}

#[test]
fn past_operators_agree_with_every_path_while_links_change() {
    let mut seen = std::collections::BTreeSet::new();
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let mut network = Lockstep::new(Topology::unlinked(5));
        let mut rounds = Vec::new();
        for _ in 0..5 {
            let topology = Topology::disc(&[(); 5].map(|()| [random.unit()]), 0.2);
            let facts = Vec::from_iter((0..5).map(|_| (random.below(5) > 0, random.below(4) == 0)));
            network.set_topology(topology.clone());
            let results = network.step(|id| past(facts[id.0 as usize].0, facts[id.0 as usize].1));
            rounds.push((topology, facts));
            for (id, result) in (0..).map(DeviceId).zip(results) {
                assert_eq!(
                    *result,
                    verdicts(&paths(&rounds, id)),
                    "seed {seed}, device {id}"
                );
                seen.extend(result.iter().flatten().copied().enumerate());
            }
        }
    }
    assert_eq!(seen.len(), 24, "each operator gives both verdicts");
}

#[aggregate(stabilising)]
pub fn spatial(common: bool, rare: bool, hops: u32) -> [bool; 6] {
    [
        interior(common),
        closure(rare),
        boundary(rare),
        somewhere(rare, hops),
        everywhere(!rare, hops),
        reaches(common, rare, hops),
    ]
}

#[test]
fn spatial_operators_agree_with_searches() {
    for hops in [2, DIAMETER] {
        follows(
            hops as usize + 1,
            |s, id| spatial(!s.one_in(3, id), s.one_in(13, id), hops),
            |s| {
                let (common, rare) = (|id| !s.one_in(3, id), |id| s.one_in(13, id));
                let to_rare = hop_counts(&s.topology, rare);
                let inside = hop_counts(&restricted(&s.topology, common), |id| {
                    common(id) && rare(id)
                });
                s.each(|id| {
                    let hood = || s.around(id).chain([id]);
                    let near = to_rare[id.0 as usize] <= hops;
                    let mixed = hood().any(rare) && !hood().all(rare);
                    [
                        hood().all(common),
                        hood().any(rare),
                        mixed,
                        near,
                        !near,
                        inside[id.0 as usize] <= hops,
                    ]
                })
            },
        );
    }
}
