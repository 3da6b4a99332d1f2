//! The built-ins that keep state in a way that recovers from any fault. They are the only state
//! that an `#[aggregate(stabilising)]` function may have. No call of these functions compiles.

#![allow(unused_variables)] // The parameters are named for the documentation.

use super::InAggregateBody;
use crate::NValue;

/// The least of `own` and of what each neighbour's result becomes: `minimising(own, |x| progress)`.
///
/// `x` is each aligned neighbour's last result, and `progress` applies to each entry. It stabilises
/// if `progress` is monotone (a greater `x` never gives less) and progressive (it gives more than
/// `x`, or the type's greatest value). The compiler cannot check those two.
///
/// ```
/// # use xc_runtime::prelude::*;
/// #[aggregate(stabilising)]
/// fn hops(source: bool) -> u8 {
///     minimising(mux(source, 0, u8::MAX), |x| x.saturating_add(1))
/// }
/// ```
pub fn minimising<T: InAggregateBody, F>(own: T, progress: F) -> T
where
    F: Fn(T) -> T,
{
    unreachable!()
}

/// [`minimising`], with a last step that may hold the result up:
/// `raising(own, |x| progress, |best, old| raised)`.
///
/// `best` is what `minimising` would give, and `old` is last round's result, or `own` at first. It
/// stabilises if, besides, `raised` is `best` when the two are equal, is never below both, and is
/// either `best` or a step above `old` in an order with no endless ascent. That last body may read
/// time and keep state.
pub fn raising<T: InAggregateBody, F, R>(own: T, progress: F, raise: R) -> T
where
    F: Fn(T) -> T,
    R: FnOnce(T, T) -> T,
{
    unreachable!()
}

/// An [`exchange`](crate::exchange) that hears only neighbours of lower rank:
/// `acyclic(rank, null, |lower| (ret, send))`.
///
/// `lower` is what each aligned neighbour of strictly lower `rank` last sent, and `null` for all
/// others and for the device itself. Values flow one way, so it stabilises once the ranks have.
///
/// ```
/// # use xc_runtime::prelude::*;
/// #[aggregate(stabilising)]
/// fn highest_upstream(distance: f64, level: u8) -> u8 {
///     acyclic(distance, 0, |lower| retsend(nfold(max, lower, level)))
/// }
/// ```
pub fn acyclic<Rank: InAggregateBody, T, Ret, Send, F>(rank: Rank, null: T, body: F) -> Ret
where
    F: FnOnce(NValue<T>) -> (Ret, Send),
{
    unreachable!()
}

/// State that follows a target: `converging(init, target, |old, target| next)`.
///
/// `old` is last round's result, or `init` at first. It stabilises if `next` is always nearer to a
/// steady target than `old` is, and gets there. The body may read time and keep state.
///
/// ```
/// # use xc_runtime::prelude::*;
/// #[aggregate(stabilising)]
/// fn ramp(level: i32) -> i32 {
///     converging(0, level, |old: i32, target| old + (target - old).signum())
/// }
/// ```
pub fn converging<T: InAggregateBody, F>(init: T, target: T, step: F) -> T
where
    F: FnOnce(T, T) -> T,
{
    unreachable!()
}
