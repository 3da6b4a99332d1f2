use xc_runtime::prelude::*;

xc! {
    extern aggregate fn counter() -> u64 = xc_runtime::blocks::counter;

    def ever(event) { share(False, (n) => nfold(or, n, event)) }
    pub stabilising def alarm(smoke) { ever(smoke) and now > 1 }

    stabilising def apply(f) { f() }
    pub def passed() { apply(() => rep(0, (k) => k + 1)) }

    def total(x, k) { if (k < 1) { nfold(+, x, 0) } else { total(x + 1, k - 1) } }
    pub def folded() { minimising(uid, (x) => x + total(x, 2)) }
    pub def branched() { minimising(uid, (x) => if (x > 1) { x } else { x + 1 }) }
    pub def nested() { minimising(uid, (x) => minimising(9, (y) => x + y)) }

    pub stabilising def foreign() { counter() }
    pub def unmarked() { 1 }
}

#[aggregate(stabilising)]
fn caller() -> f64 {
    unmarked()
}

fn main() {}
