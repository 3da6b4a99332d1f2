use xc_runtime::prelude::*;

xc! {
    def degree() { nfold(+, 1, 0) }
    def total(f) { nfold(f, 1, 0) }
    pub def direct() { nfold((sum, x) => sum + self(nbr(0, x)), 1, 0) }
    pub def passed(c) { total(mux(c, +, (sum, x) => sum + degree())) }
    pub def escaping() { nfold((f, x) => val d = senseDist; () => d, 1, () => 0)() }
}

fn main() {}
