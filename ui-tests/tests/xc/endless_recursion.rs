use xc_runtime::prelude::*;

xc! {
    pub def factorial(k) { mux(k < 1, 1, k * factorial(k - 1)) }
}

fn main() {}
