//! `#[cfg]` on parameters, and `#[must_use]`. The build fails if a lint here is missed or is raised wrongly.

#![deny(unfulfilled_lint_expectations, unused_must_use)]

use super::*;

#[aggregate]
fn optional<#[cfg(false)] T: Message, #[cfg(true)] const STEP: u64>(
    #[cfg(false)] gone: &T,
    #[cfg(not(test))] trace: impl Fn(u64) -> u64,
    #[cfg(true)] measure: impl AggregateFn(u64) -> u64,
    depth: u64,
) -> u64 {
    if depth == 0 {
        return 0;
    }
    measure(STEP)
        + optional(
            #[cfg(false)]
            gone,
            #[cfg(true)]
            measure,
            depth - 1,
        )
}

#[test]
fn a_build_may_leave_any_parameter_out() {
    assert_eq!(
        settled(line(), |_| optional::<5, _, _, _>(sum_of, 2)),
        [10, 20, 10]
    );
}

#[must_use]
fn plain_marked(value: u32) -> u32 {
    value
}

struct Meter;

impl Meter {
    #[aggregate]
    #[must_use]
    fn marked(&self) -> u32 {
        counter()
    }

    #[aggregate]
    fn fallible(&self) -> Result<u32, ()> {
        Ok(counter())
    }
}

#[aggregate]
fn drops_results(level: f64) -> u32 {
    #[expect(unused_must_use)]
    plain_marked(counter());
    #[expect(unused_must_use)]
    level.abs();
    #[expect(unused_must_use)]
    Meter.marked();
    #[expect(unused_must_use)]
    Meter.fallible();
    counter();
    _ = Meter.marked();
    Meter.marked()
}

#[test]
fn a_dropped_result_is_linted_as_in_plain_rust() {
    assert_eq!(trace(2, |_| drops_results(1.0)), [1, 2]);
}
