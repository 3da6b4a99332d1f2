//! `iter` over the neighbours.

use std::collections::{BTreeMap, BTreeSet};

use xc_runtime::prelude::*;

use crate::{add, line, settled, triangle};

#[test]
fn a_value_that_must_be_local_iterates_over_the_neighbours() {
    #[aggregate]
    fn program(id: u64) -> (Vec<(u64, u64)>, [u64; 5]) {
        let n = nbr(0, id * 10 + 1);
        let typed: usize = n.iter().len();
        let (mut looped, mut each) = (0, 0);
        for (from, value) in n.iter().rev() {
            looped = looped * 100 + from.0 + value;
        }
        n.iter().for_each(|(_, value)| each += value);
        assert!(n.iter().all(|(from, _)| from != uid()));
        let lifted: u64 = (42 / n).iter().map(|(_, share)| share).sum();
        let far: f64 = sense_dist().iter().map(|(_, far)| far).sum();
        let mut untyped = n.iter().rev().collect::<Vec<_>>();
        untyped.sort();
        (
            untyped.iter().map(|(id, v)| (id.0, **v)).collect(),
            [typed as u64, looped, each, lifted, far as u64],
        )
    }
    assert_eq!(
        settled(line(), program)[1],
        (vec![(0, 1), (2, 21)], [2, 2301, 22, 44, 2])
    );
}

#[test]
fn it_sees_the_neighbours_that_a_fold_would() {
    #[aggregate]
    fn iterated(id: u64) -> u64 {
        let n = nbr(0, id + 1);
        if id == 1 {
            return 0;
        }
        if id < 9 {
            n.iter().map(|(_, v)| v).sum()
        } else {
            0
        }
    }
    #[aggregate]
    fn folded(id: u64) -> u64 {
        let n = nbr(0, id + 1);
        if id == 1 {
            return 0;
        }
        if id < 9 { nfold(add, n, 0) } else { 0 }
    }
    assert_eq!(settled(triangle(), iterated), [3, 0, 1]);
    assert_eq!(settled(triangle(), folded), [3, 0, 1]);
}

#[test]
fn it_serves_in_conditions_and_in_the_body_of_a_share() {
    #[aggregate]
    fn hops(source: bool) -> u32 {
        share(u32::MAX, |n| {
            let nearest = n.iter().map(|(_, hops)| hops.saturating_add(1)).min();
            mux(source, 0, nearest.unwrap_or(u32::MAX))
        })
    }
    #[aggregate]
    fn beside_source(id: u64) -> &'static str {
        if nbr(false, id == 0).iter().any(|(_, source)| *source) {
            return "beside";
        }
        "apart"
    }
    assert_eq!(settled(line(), |id| hops(id == 0)), [0, 1, 2]);
    assert_eq!(settled(line(), beside_source), ["apart", "beside", "apart"]);
}

#[test]
fn collections_keep_their_own_iter() {
    #[aggregate]
    fn program(id: u64) -> (u64, u64, Vec<u64>, Vec<(DeviceId, u64)>) {
        let n = nbr(Vec::new(), vec![id, 10]);
        let map = nbr(BTreeMap::new(), BTreeMap::from([(id, 5)]));
        let mut all = BTreeSet::new();
        // Numbers are no pairs, so the pattern settles it.
        for (_, list) in n.iter() {
            all.extend(list);
        }
        let sums = n.iter().sum::<u64>();
        (
            nfold(add, n.iter().sum::<u64>(), 0),
            nfold(add, map.iter().map(|(k, v)| k * v).sum::<u64>(), 0),
            all.into_iter().collect(),
            sums.iter().map(|(id, sum)| (id, *sum)).collect(),
        )
    }
    assert_eq!(
        settled(line(), program)[1],
        (
            22,
            10,
            vec![0, 2, 10],
            vec![(DeviceId(0), 10), (DeviceId(2), 12)]
        )
    );
}

#[test]
fn spelled_out_it_means_the_neighbours_anywhere() {
    #[aggregate]
    fn program(id: u64, given: &NValue<u64>) -> (usize, u64, String) {
        let map = nbr(BTreeMap::new(), BTreeMap::from([(id, 5), (7, 7), (8, 8)]));
        (
            NValue::iter(&map).count(),
            nfold(add, given * NValue::iter(given).count() as u64, 0),
            format!("{:?}", NValue::iter(&nbr(0, id)).map(|(_, v)| *v).max()),
        )
    }
    let given = NValue::uniform(3);
    assert_eq!(
        settled(line(), |id| program(id, &given))[1],
        (2, 12, "Some(2)".into())
    );
}
