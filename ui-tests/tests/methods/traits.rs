use xc_runtime::prelude::*;

trait Strategy {
    #[aggregate]
    fn step(&self) -> u32;
}

struct Forgetful;

impl Strategy for Forgetful {
    fn step(&self) -> u32 {
        1
    }
}

struct Counting;

impl Strategy for Counting {
    #[aggregate]
    fn step(&self) -> u32 {
        rep(0, |old| old + 1)
    }
}

#[aggregate]
fn chosen_at_run_time(strategy: &dyn Strategy) -> u32 {
    strategy.step()
}

trait Unmarked {
    fn step(&self) -> u32;
}

impl Unmarked for Counting {
    #[aggregate]
    fn step(&self) -> u32 {
        rep(0, |old| old + 1)
    }
}

#[aggregate]
impl Counting {}

fn main() {}
