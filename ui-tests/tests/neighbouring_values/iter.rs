use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use xc_runtime::prelude::*;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Route(Vec<u32>);

impl Route {
    fn iter(&self) -> impl Iterator<Item = &u32> {
        self.0.iter()
    }
}

#[aggregate]
fn forgot_to_fold(list: Vec<u32>) -> u32 {
    nbr(Vec::new(), list).iter().sum::<u32>()
}

#[aggregate]
fn pairs_either_way(map: BTreeMap<DeviceId, u32>) -> Vec<DeviceId> {
    nbr(BTreeMap::new(), map).iter().map(|(id, _)| id).collect()
}

#[aggregate]
fn own_method(route: Route) -> usize {
    nbr(Route::default(), route).iter().count()
}

#[aggregate]
fn behind_a_pointer(level: u32) -> usize {
    Rc::new([nbr(0, level)]).iter().count()
}

#[aggregate]
fn may_be_neighbouring(level: u32) {
    let n = nbr(0, level);
    println!("{:?}", n.iter().map(|(id, v)| (id, *v)).collect::<Vec<_>>());
}

#[aggregate]
fn folded() -> usize {
    nfold(max, nbr(0, 1).iter().count(), 0)
}

#[aggregate]
fn in_a_loop(level: u32) -> u32 {
    let (n, mut total) = (nbr(0, level), 0);
    for _ in 0..2 {
        total += n.iter().map(|(_, v)| v).sum::<u32>();
    }
    total
}

fn main() {}
