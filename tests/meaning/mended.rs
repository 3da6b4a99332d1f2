//! Each program here follows the advice of an error or a warning, and gives what the refused one should have.

#![deny(deprecated)]

use std::cell::RefCell;
use std::panic::Location;
use std::rc::Rc;
use std::time::Duration;

use tracing::{Event, Metadata, Subscriber, span};
use xc_runtime::blocks::{degree, gossip_max};
use xc_runtime::prelude::*;

use super::{Noisy, add, alone, logged, note, on_line};

#[test]
fn a_function_with_keys_has_a_slot_in_each_arm() {
    #[aggregate]
    fn in_squad(squad: u8) -> u32 {
        align_on(squad, || degree())
    }
    #[aggregate]
    fn teammates(attacker: bool) -> u32 {
        if attacker { in_squad(1) } else { in_squad(1) }
    }
    assert_eq!(on_line(|id| teammates(id == 2)), [1, 1, 0]);
}

#[test]
fn an_aggregate_function_runs_the_closures_that_it_is_given() {
    #[aggregate]
    fn pick(first: bool, a: impl Fn() -> u32, b: impl Fn() -> u32) -> u32 {
        let _guard = Noisy('e');
        if first { a() } else { b() }
    }
    #[aggregate]
    fn picked(day: bool) -> u32 {
        pick(day, || gossip_max(20), || rep(0, |_| note('b', 5)))
    }
    assert_eq!(on_line(|id| picked(id == 2)), [5, 5, 20]);
    assert_eq!(logged(|| alone(picked(false))), "be");
}

#[test]
fn a_marked_closure_keeps_its_guards_and_shares_its_cell() {
    #[aggregate]
    fn twice(work: impl Fn(Noisy, u32) -> u32) -> u32 {
        work(Noisy('p'), 1) + work(Noisy('q'), 2)
    }
    #[aggregate]
    fn heard() -> Vec<u32> {
        let seen = Rc::new(RefCell::new(Vec::new()));
        twice(
            #[aggregate]
            |guard, k| {
                let _kept = guard;
                seen.borrow_mut().push(k);
                note('b', degree())
            },
        );
        seen.take()
    }
    assert_eq!(logged(|| assert_eq!(alone(heard()), [1, 2])), "bpbq");
}

#[test]
fn an_exit_that_is_bound_first_splits_the_network() {
    #[aggregate]
    fn paused(mut pause: Option<Duration>) -> Option<u64> {
        let longer = pause.as_mut()?;
        *longer *= nfold(add, 1, 1);
        Some(pause?.as_secs())
    }
    #[aggregate]
    fn logging(level: Option<u32>) -> Option<u32> {
        let level = level?;
        tracing::info!(level = %level);
        Some(degree())
    }
    let second = Duration::from_secs(1);
    assert_eq!(
        on_line(|id| paused((id < 2).then_some(second))),
        [Some(2), Some(2), None]
    );
    assert_eq!(
        on_line(|id| logging((id < 2).then_some(0))),
        [Some(1), Some(1), None]
    );
}

#[test]
fn a_fold_changes_a_place_and_an_assignment_changes_entries() {
    #[aggregate]
    fn drained() -> (u32, u32) {
        let (mut tanks, mut wanted) = ([7], nbr(None, Some(4)));
        wanted = wanted.map(|litres| litres + 1);
        let mut drain = |given: u32, litres: u32| {
            let taken = litres.min(tanks[0]);
            tanks[0] -= taken;
            given + taken
        };
        (nfold(drain, wanted.unwrap_or(0), 0), tanks[0])
    }
    assert_eq!(on_line(|_| drained()), [(5, 2), (7, 0), (5, 2)]);
}

/// Notes where spans are entered and left.
struct Spans;

impl Subscriber for Spans {
    fn enabled(&self, _: &Metadata<'_>) -> bool {
        true
    }
    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }
    fn enter(&self, _: &span::Id) {
        note('(', ());
    }
    fn exit(&self, _: &span::Id) {
        note(')', ());
    }
    fn event(&self, _: &Event<'_>) {}
    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
}

#[test]
fn an_attribute_above_reaches_the_body_and_a_location_is_passed() {
    #[tracing::instrument(skip_all)]
    #[aggregate]
    fn blamed(caller: &'static Location<'static>) -> u32 {
        note('b', degree()) + caller.line()
    }
    let (caller, line) = (Location::caller(), line!());
    let round = || assert_eq!(alone(blamed(caller)), line);
    assert_eq!(
        logged(|| tracing::subscriber::with_default(Spans, round)),
        "(b)"
    );
}
