#![deny(deprecated)]

use xc_runtime::blocks::degree;
use xc_runtime::prelude::*;

macro_rules! by_side {
    ($attacker:expr, $size:expr) => { if $attacker { $size } else { $size } };
}

#[aggregate]
fn total(attacker: bool, sizes: &mut dyn Iterator<Item = u32>) -> u32 {
    if attacker { sizes.sum() } else { 1 + sizes.product::<u32>() }
}

#[aggregate]
fn lent_iterator(attacker: bool) -> u32 {
    let mut sizes = (1..3u8).map(|squad| align_on(squad, || degree()));
    total(attacker, &mut sizes)
}

#[aggregate]
fn in_a_macro(attacker: bool) -> u32 {
    let in_squad = |squad: u8| align_on(squad, || degree());
    by_side!(attacker, in_squad(1))
}

#[aggregate]
fn given_to_a_closure(attacker: bool) -> u32 {
    let in_squad = |squad: u8| align_on(squad, || degree());
    let by_side = |size: &dyn Fn(u8) -> u32| if attacker { size(1) } else { size(1) };
    by_side(&in_squad)
}

#[aggregate]
fn key_that_changes(attacker: bool) -> u32 {
    let in_squad = |mut squad: u8| {
        squad /= 10;
        align_on(squad, || degree())
    };
    if attacker { in_squad(1) } else { in_squad(2) }
}

fn main() {}
