use xc_runtime::prelude::*;

xc! {
    pub def mistyped(x) { x + True }
    pub def usesIt(x) { mistyped(x) }
    pub def unreadable(x y) { x }
    pub def sound(x) { x + 1 }
}

#[aggregate]
fn caller() -> f64 {
    let each: NValue<_> = usesIt(1.0);
    nfold(min, each, mistyped(1.0) + unreadable(1, 2) + sound(2.0))
}

fn main() {
    let mut net = sim::Lockstep::new(sim::Topology::unlinked(1));
    let _: &[f64] = net.step(|_| mistyped(1.0));
    let mut net = sim::Lockstep::new(sim::Topology::unlinked(1));
    net.step(|_| caller());
}
