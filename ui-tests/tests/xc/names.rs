use xc_runtime::prelude::*;

xc! {
    def distanceTo(source) { mux(source, 0, nfold(min, sense_dist, infinity)) }
    def misspelt(gateway) { distanceTwo(gatewya) and true }
    def foreign(x) { sqrt(x) }
    def twice(a, a) { 1 }
    def twice(a) { 2 }
    def low-pass(x) { x }
    def unclear(low, pass) { low-pass }
}

fn main() {}
