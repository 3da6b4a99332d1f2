#![deny(deprecated)]

use std::cell::Cell;

use xc_runtime::prelude::*;

#[aggregate]
fn once(work: impl Fn() -> u32) -> u32 {
    work()
}

#[aggregate]
fn captured_cell() -> u32 {
    let runs = Cell::new(0);
    once(|| rep(0, |_| runs.replace(1))) + runs.get()
}

#[aggregate]
fn cell_in_a_table(seen: &[Cell<bool>]) -> bool {
    nfold(max, seen[nbr_uid().0 as usize].replace(true), false)
}

#[aggregate]
fn through_a_pattern(mut spare: Option<u32>) -> u32 {
    let n = nbr(0, 1);
    nfold(max, if n > 0 { match spare { Some(ref mut left) => { *left -= n; n } None => 0 } } else { 0 }, 0)
}

#[aggregate]
fn field_of_a_move(mut totals: (u32, u32)) -> u32 {
    rep(0, move |old| { totals.0 += 1; old }) + totals.0
}

#[aggregate]
fn guard_of_a_move(lock: &std::sync::Mutex<(u32, u32)>) -> bool {
    let totals = lock.lock().unwrap();
    rep(0, move |old| old + totals.0);
    lock.try_lock().is_ok()
}

fn main() {}
