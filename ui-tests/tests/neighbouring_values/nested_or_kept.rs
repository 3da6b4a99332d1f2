use xc_runtime::prelude::*;

#[aggregate]
fn nested(_: NValue<NValue<u32>>, _: Option<NValue<u32>>) {}

#[aggregate]
fn kept() -> f64 {
    rep(0.0, |old| old + sense_dist())
}

fn main() {}
