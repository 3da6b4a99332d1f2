#![deny(deprecated)]

use std::sync::Mutex;

use xc_runtime::blocks::{degree, gossip_max};
use xc_runtime::prelude::*;

static RADIO: Mutex<()> = Mutex::new(());

fn pick<T>(first: bool, a: impl Fn() -> T, b: impl Fn() -> T) -> T {
    if first { a() } else { b() }
}

fn locked<T>(work: impl Fn() -> T) -> T {
    let _radio = RADIO.lock();
    work()
}

#[aggregate]
fn picked(day: bool) -> u32 {
    pick(day, || gossip_max(20), || gossip_max(5))
}

#[aggregate]
fn by_name() -> u32 {
    locked(degree)
}

#[aggregate]
fn once(work: impl Fn() -> u32) -> u32 {
    work()
}

#[aggregate]
fn unlocked_too_soon() -> u32 {
    once(|| {
        let _radio = RADIO.lock();
        degree()
    })
}

struct Crowd;

impl Crowd {
    #[aggregate]
    fn size(_: bool) -> u32 {
        nfold(|a, b| a + b, 1, 0)
    }

    fn choose<A>(&self, side: bool, measure: impl Fn(bool) -> A) -> A {
        if side { measure(true) } else { measure(false) }
    }
}

#[aggregate]
fn among_methods(side: bool) -> u32 {
    Crowd.choose(side, |side| Crowd::size(side))
}

fn main() {}
