use xc_runtime::prelude::*;

macro_rules! println {
    ($loud:expr, $value:expr) => { if $loud { std::println!("{}", $value) } };
}

#[aggregate]
fn report(loud: bool) {
    println!(loud, nfold(max, 1, 0));
}

fn main() {}
