#![deny(deprecated)]

use xc_runtime::blocks::degree;
use xc_runtime::prelude::*;

#[aggregate]
fn any_key(attacker: bool, squad: u8) -> u32 {
    let in_squad = |squad: u8| align_on(squad, || degree());
    if attacker { in_squad(squad) } else { in_squad(squad) }
}

#[aggregate]
fn under_a_key(team: u8) -> u32 {
    let in_squad = |squad: u8| align_on(squad, || degree());
    align_on(team, || in_squad(1))
}

#[aggregate]
fn in_an_iterator(attacker: bool) -> u32 {
    let sizes = (1..3u8).map(|squad| align_on(squad, || degree()));
    if attacker { sizes.sum() } else { 0 + sizes.product::<u32>() }
}

#[aggregate]
fn by_role(attacker: bool, in_squad: &dyn Fn(u8) -> u32) -> u32 {
    if attacker { in_squad(1) } else { in_squad(1) }
}

#[aggregate]
fn lent(attacker: bool) -> u32 {
    by_role(attacker, &|squad| align_on(squad, || degree()))
}

fn main() {}
