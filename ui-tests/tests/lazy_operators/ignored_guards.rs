#![deny(deprecated)]

use xc_runtime::prelude::*;

fn draw(seed: &mut u32) -> u32 {
    *seed += 1;
    *seed
}

#[aggregate]
fn unguarded(limit: Option<u32>, mut seed: u32) -> Option<bool> {
    let n = nbr(0, 2);
    let exit = n > 0 && n < limit?;
    let block = n > 0 && { let share = 6 / n; share > 1 };
    let call = n > seed.pow(2) && n > draw(&mut seed);
    Some(self_value(exit | block | call))
}

fn main() {}
