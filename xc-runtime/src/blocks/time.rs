//! State over rounds and seconds.
//!
//! Only [`shared_clock`] and [`replicated`] send anything. Like all state, a block in a branch
//! starts again after a round spent elsewhere, which is the way to reset one.

use crate::prelude::*;

/// The number of this round, from 1. It never settles, so a stabilising function may not call it.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// assert_eq!(net.run(3, |_| counter()), [3]);
/// ```
#[aggregate]
pub fn counter() -> u64 {
    rep(0, |rounds: u64| rounds.saturating_add(1))
}

/// Last round's `value`, or `first` in the first round. It settles a round after `value` does.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// let results = [1, 2, 3].map(|x| net.step(|_| delay(0, x))[0]);
/// assert_eq!(results, [0, 1, 2]);
/// ```
#[aggregate(stabilising)]
pub fn delay<T: Message>(first: T, value: T) -> T {
    let (last, _) = converging(
        (first.clone(), first),
        (value.clone(), value),
        |(_, last), (_, present)| (last, present),
    );
    last
}

/// Whether `signal` holds now and did not last round. Before the first round it counts as false. It
/// settles to false a round after `signal` settles.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// let results = [true, true, false, true].map(|x| net.step(|_| rising_edge(x))[0]);
/// assert_eq!(results, [true, false, false, true]);
/// ```
#[aggregate(stabilising)]
pub fn rising_edge(signal: bool) -> bool {
    signal & !delay(false, signal)
}

/// The seconds left of a countdown from `seconds`, which is read in the first round. It settles at
/// 0.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// let results = [1.5; 4].map(|x| net.step(|_| timer(x))[0]);
/// assert_eq!(results, [1.5, 0.5, 0.0, 0.0]);
/// ```
#[aggregate(stabilising)]
pub fn timer(seconds: f64) -> f64 {
    // Counting to a deadline gathers no rounding, and leaves out the time before the first round.
    let (_, left) = converging(
        (None::<f64>, seconds),
        (None, 0.0),
        |(end, left), (_, zero)| {
            let time = now();
            match end {
                _ if left <= zero => (None, zero),
                None => (Some(time + left), left),
                Some(end) => (Some(end), max(zero, min(left, end - time))),
            }
        },
    );
    left
}

/// Whether `condition` has held in every round for at least `seconds`. It settles to `condition`:
/// at once to false, and after `seconds` to true.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// let results = [true, true, false, true].map(|x| net.step(|_| true_for(x, 1.0))[0]);
/// assert_eq!(results, [false, true, false, false]);
/// ```
#[aggregate(stabilising)]
pub fn true_for(condition: bool, seconds: f64) -> bool {
    if condition {
        timer(seconds) == 0.0
    } else {
        false
    }
}

/// Smooths `value` with a first-order filter whose time constant is `seconds`.
///
/// It starts at `value`. A round `dt` long closes `dt / (seconds + dt)` of the gap, so it settles
/// to a steady `value` only in the limit, or when the gap is lost in rounding. An infinity or a NaN
/// passes straight through, and is not remembered.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// let results = [0.0, 8.0, 8.0].map(|x| net.step(|_| low_pass(x, 1.0))[0]);
/// assert_eq!(results, [0.0, 4.0, 6.0]);
/// ```
#[aggregate(stabilising)]
pub fn low_pass(value: f64, seconds: f64) -> f64 {
    converging(value, value, |old: f64, target| {
        let passed = delta_time();
        let next = old + (target - old) * (passed / (seconds + passed));
        let stalled = next == old && passed > 0.0;
        if next.is_finite() && !stalled {
            next
        } else {
            target
        }
    })
}

/// Starts from `initial` and applies `step` in every round, the first too, down to `floor`.
///
/// It settles at `floor`, provided that `step` gets there from any value above.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// let results = [20; 4].map(|x| net.step(|_| decay(x, 3, |x: u32| x / 2))[0]);
/// assert_eq!(results, [10, 5, 3, 3]);
/// ```
#[aggregate(stabilising)]
pub fn decay<T: Message + PartialOrd>(initial: T, floor: T, step: impl Fn(T) -> T) -> T {
    converging(initial, floor, |old: T, floor: T| {
        if old > floor {
            max(floor, plain(step(old)))
        } else {
            floor
        }
    })
}

/// A clock, in seconds, that connected devices agree on without any shared time.
///
/// It starts at 0, never runs backwards, and follows the device that is furthest ahead, at one hop
/// a round. Each hop may be behind by the time that a frame takes to arrive. A stabilising function
/// may not call it. It sends one `f64`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0]], 1.0));
/// net.run(5, |_| shared_clock());
/// net.reboot(DeviceId(1));
/// assert_eq!(net.run(2, |_| shared_clock()), [6.0, 6.0]);
/// ```
#[aggregate]
pub fn shared_clock() -> f64 {
    share(f64::NEG_INFINITY, |clocks| {
        let own = max(0.0, self_value(clocks) + delta_time());
        nfold(max, clocks + nbr_lag(), own)
    })
}

/// Runs `replicas` copies of `program`, starting a new one every `period` seconds of the
/// [`shared_clock`], and gives the result of the oldest.
///
/// That makes any program forget: nothing older than `replicas * period` seconds is left, and after
/// the start the oldest copy has always run for `(replicas - 1) * period`. A stabilising function
/// may not call it. It sends an `f64`, and a number and the program's messages for each copy.
///
/// Rust cannot infer `T` from `program` alone, so write the result's type.
///
/// # Panics
///
/// If `period` is not positive or `replicas` is 0. Without the `alloc` feature, if `replicas` is
/// over [`MAX_KEYS`](crate::MAX_KEYS).
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// let results: [u64; 7] = [2.0; 7].map(|x| net.step(|_| replicated(x, 2, counter))[0]);
/// assert_eq!(results, [1, 2, 3, 4, 3, 4, 3]);
/// ```
#[aggregate]
pub fn replicated<T>(period: f64, replicas: u32, program: impl AggregateFn() -> T) -> T {
    assert!(
        period > 0.0,
        "`replicated` needs a period above 0, not {period}"
    );
    assert!(replicas > 0, "`replicated` needs at least one replica");
    let newest = (shared_clock() / period) as u64;
    let mut oldest = None;
    for replica in newest.saturating_sub(u64::from(replicas - 1))..=newest {
        let result = align_on(replica, || program());
        oldest.get_or_insert(result);
    }
    oldest.expect("the newest replica always runs")
}
