use xc_runtime::prelude::*;

#[derive(Clone, Copy)]
struct Tank(u32);

impl Tank {
    fn drain(&mut self, litres: u32) -> u32 {
        self.0 -= litres;
        litres
    }
}

#[aggregate]
fn indexed(tanks: &mut [Tank]) -> u32 {
    nfold(max, tanks[0].drain(nbr(0, 1)), 0)
}

#[aggregate]
fn changed_before_it_is_read(mut levels: [u32; 2]) -> u32 {
    self_value(levels[nbr(0usize, 1)] + { levels[1] = 9; 0 })
}

fn main() {}
