use xc_runtime::blocks::degree;
use xc_runtime::prelude::*;

#[aggregate]
fn teammates(attacker: bool) -> u32 {
    let in_squad = |squad: u8| align_on(squad, || degree());
    if attacker { in_squad(1) } else { in_squad(1) }
}

#[aggregate]
fn after_an_exit(attacker: bool) -> u32 {
    let in_squad = |squad: u8| align_on(squad, || degree());
    let in_first = || in_squad(1);
    if attacker {
        return in_first();
    }
    in_first()
}

fn main() {}
