//! `stabilising def`, and the patterns.

use xc_runtime::prelude::*;
use xc_runtime::stabilisation::Trials;

use crate::journal::assert_agree;
use crate::{entries, round, row};

xc! {
    extern aggregate fn rustDistance(source: bool) -> f64 = xc_runtime::blocks::distance_to;

    def further(x, k) { if (k < 1) { x } else { further(x + senseDist, k - 1) } }
    def stepTo(old, target) { old + max(-deltaTime, min(deltaTime, target - old)) }

    pub stabilising def distance(source) { minimising(mux(source, 0, Infinity), (x) => further(x, 1)) }
    pub stabilising def raised(source) {
        raising(mux(source, 0, 50), (x) => x + 1, (best, old) => mux(best > old, best + now, best))
    }
    pub stabilising def upstream(source, level) {
        acyclic(rustDistance(source), 0, (lower) => retsend nfold(+, lower, level + self(lower)))
    }
    pub stabilising def ramp(level) { converging(0, level, stepTo) }
}

#[test]
fn the_patterns_give_what_they_give_in_rust() {
    #[aggregate]
    fn in_rust(source: bool, level: f64) -> (f64, f64, f64, f64) {
        let start = mux(source, 0.0, 50.0);
        let rank = xc_runtime::blocks::distance_to(source);
        (
            minimising(mux(source, 0.0, f64::INFINITY), |x| x + sense_dist()),
            raising(
                start,
                |x| x + 1.0,
                |best: f64, old| mux(best > old, best + now(), best),
            ),
            acyclic(rank, 0.0, |lower| {
                retsend(nfold(|a: f64, b| a + b, lower, level))
            }),
            converging(0.0, level, |old: f64, target: f64| {
                old + (target - old).clamp(-delta_time(), delta_time())
            }),
        )
    }
    // Being marked itself, this shows that Rust sees the marks.
    #[aggregate(stabilising)]
    fn in_xc(source: bool, level: f64) -> (f64, f64, f64, f64) {
        (
            distance(source),
            raised(source),
            upstream(source, level),
            ramp(level),
        )
    }
    assert_agree(
        |id| in_xc(id == 0, id.into()),
        |id| in_rust(id == 0, id.into()),
    );
}

#[test]
fn a_marked_program_recovers_from_any_history() {
    let settled = Trials::new(&row())
        .rounds(40)
        .run(|id, inputs| upstream(id.0 == 0, inputs.pick(1.0, [7.0])));
    assert_eq!(settled, Ok(vec![1.0, 2.0, 3.0, 4.0]));
}

#[test]
fn acyclic_hides_the_devices_own_message_when_its_rank_rises() {
    xc! {
        pub def heard() { acyclic(uid + now / 10, -1, (lower) => return lower send uid) }
    }
    assert_eq!(entries(&round(3, |_| heard())[1]), [0.0, -1.0, -1.0, -1.0]);
}

#[test]
fn the_mark_covers_only_what_runs_under_it() {
    xc! {
        stabilising def apply(f) { f() }
        def count() { rep(0, (k) => k + 1) }
        pub def mixed() {
            apply(() => converging(0, 1, (old, target) => count())) + count() + minimising(uid, (x) => x + nfold(+, 1, 0) / 4)
        }
    }
    assert_eq!(round(4, |_| mixed()), [8.0, 8.5, 9.0, 9.25]);
}
