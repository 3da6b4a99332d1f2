use xc_runtime::prelude::*;

struct Pump;

fn strokes(_: bool) -> u32 {
    0
}

impl Pump {
    #[aggregate]
    fn count(into: &mut u32) {
        *into = rep(0, |old| old + 1);
    }

    #[aggregate]
    fn strokes(again: bool) -> u32 {
        if again { strokes(false) } else { 1 }
    }
}

#[aggregate]
fn counted() -> u32 {
    let mut count = 0;
    let _ = Pump::count(&mut count);
    count
}

fn main() {}
