use xc_runtime::prelude::*;

xc! {
    def one() { 1 }
    def direct() { one == one }
    def least(value) { nfold(min, nbr(value, value), value) }
    def inside() { least((0, one)) }
}

fn main() {}
