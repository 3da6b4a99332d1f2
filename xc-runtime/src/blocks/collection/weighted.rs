//! Collection along many paths, each weighed by how reliable it looks.
//!
//! These are the acyclic pattern with its filter at the sender, which has the ranks already for the
//! weights: `acyclic` would send them a second time. A total goes into the frame once, however many
//! neighbours take a part of it.

use crate::prelude::*;
use crate::values::guessing::either;

/// A link at or beyond the radio's range counts this much: little, but it may be the only one.
const LEAST_RELIABILITY: f64 = 1e-6;

/// The least float above zero.
const LEAST_WEIGHT: f64 = f64::from_bits(1);

/// Adds up `value` towards the sources. A source settles to the total of the devices that drain
/// into it, and every other device to the part that passes through it.
///
/// `distance` is the distance to the sources, as from [`distance_to`](crate::blocks::distance_to), and
/// `range` is the radio's. Each device divides its total among its strictly nearer neighbours,
/// favouring those that are much nearer and well within range. `scale` takes a fraction of a
/// total, and `add` joins two. Links must go both ways. A device at no distance from a source
/// counts as a source.
///
/// Once `distance` has settled, it takes one round for each hop of the longest path that descends
/// it. It sends an `f64` and a `T` to all, and to each nearer neighbour its share, an `f64`.
///
/// ```
/// use xc_runtime::{blocks::*, prelude::*, sim};
///
/// #[aggregate]
/// fn net_force(sink: bool, force: [f64; 2]) -> [f64; 2] {
///     let add = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
///     collect_arithmetic(distance_to(sink), 1.5, force, add, |f: &[f64; 2], k| f.map(|x| x * k))
/// }
///
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.5));
/// assert_eq!(net.run(6, |id| net_force(id.0 == 0, [1.0, -2.0]))[0], [3.0, -6.0]);
/// ```
#[aggregate(stabilising(
    proof = "Audrito et al., The eXchange Calculus (XC), 2024, Theorem 5: the acyclic pattern"
))]
pub fn collect_arithmetic<T: Message>(
    distance: f64,
    range: f64,
    value: T,
    add: impl Fn(T, T) -> T,
    scale: impl Fn(&T, f64) -> T,
) -> T {
    let weight = pointwise(weigh(
        distance - nbr(f64::INFINITY, distance),
        sense_dist(),
        range,
    ));
    let all_weights = nfold(|sum, weight| sum + weight, weight, 0.0);
    let shares = nbr(0.0, max(0.0, weight / all_weights));
    exchange(None::<T>, |totals| {
        let take = |total, (theirs, share): (&Option<T>, f64)| match theirs {
            Some(theirs) if share > 0.0 => add(total, scale(theirs, share)),
            _ => total,
        };
        // The total may outlive a call. This keeps it off the stack while it is added up.
        let total = core::hint::black_box(nfold(take, (&totals, shares), value));
        (total.clone(), (all_weights > 0.0).then_some(total))
    })
}

/// The sum of `value`, by [`collect_arithmetic`].
///
/// ```
/// use xc_runtime::{blocks::*, prelude::*, sim};
///
/// #[aggregate]
/// fn head_count(sink: bool) -> f64 {
///     collect_sum(distance_to(sink), 1.5, 1.0)
/// }
///
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.5));
/// let settled = net.run(6, |id| head_count(id.0 == 0));
/// assert_eq!(settled, [3.0, 2.0, 1.0]);
/// ```
#[aggregate(stabilising)]
pub fn collect_sum(distance: f64, range: f64, value: f64) -> f64 {
    collect_arithmetic(
        distance,
        range,
        value,
        |a: f64, b: f64| a + b,
        |total: &f64, share: f64| total * share,
    )
}

/// The mean of `value`, by [`collect_arithmetic`] of a sum and a count. A lone device gets its own.
///
/// ```
/// use xc_runtime::{blocks::*, prelude::*, sim};
///
/// #[aggregate]
/// fn mean_reading(sink: bool, reading: f64) -> f64 {
///     collect_mean(distance_to(sink), 1.5, reading)
/// }
///
/// let readings = [18.0, 19.0, 23.0];
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.5));
/// let program = |id: DeviceId| mean_reading(id.0 == 0, readings[id.0 as usize]);
/// assert_eq!(net.run(6, program)[0], 20.0);
/// ```
#[aggregate(stabilising)]
pub fn collect_mean(distance: f64, range: f64, value: f64) -> f64 {
    let add = |a: (f64, f64), b: (f64, f64)| (a.0 + b.0, a.1 + b.1);
    let scale = |total: &(f64, f64), share: f64| (total.0 * share, total.1 * share);
    let (sum, count) = collect_arithmetic(distance, range, (value, 1.0), add, scale);
    sum / count
}

/// Merges `value` towards the sources, where merging a value twice does no harm, as with a minimum
/// or a union. A source settles to the merger of the devices that drain into it. Unlike gossip, it
/// forgets a value that is withdrawn.
///
/// Neighbours are weighed, and time is taken, as in [`collect_arithmetic`]. It sends an `f64` and a
/// `T` to all, and a `bool` to each nearer neighbour that weighs at least half as much as the best:
/// only those merge the `T`.
///
/// ```
/// use xc_runtime::{blocks::*, prelude::*, sim};
///
/// #[aggregate]
/// fn hottest(sink: bool, reading: u8) -> u8 {
///     collect_idempotent(distance_to(sink), 1.5, reading, u8::max)
/// }
///
/// let readings = [18, 31, 23];
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.5));
/// let program = |id: DeviceId| hottest(id.0 == 0, readings[id.0 as usize]);
/// assert_eq!(net.run(6, program), [31, 31, 23]);
/// ```
#[aggregate(stabilising(
    proof = "Audrito et al., The eXchange Calculus (XC), 2024, Theorem 5: the acyclic pattern"
))]
pub fn collect_idempotent<T: Message>(
    distance: f64,
    range: f64,
    value: T,
    merge: impl Fn(T, T) -> T,
) -> T {
    let weight = pointwise(weigh(
        distance - nbr(f64::INFINITY, distance),
        sense_dist(),
        range,
    ));
    // A fixed share of the total would leave a device with many equal neighbours sending to none.
    let enough = nfold(max, weight, 0.0) / 2.0;
    let is_for_me = nbr(false, weight >= max(enough, LEAST_WEIGHT));
    exchange(None::<T>, |totals| {
        // Passed by value, a large total would be copied for every neighbour that gives nothing.
        let mut total = Some(value);
        let mut take = |(), (theirs, is_for_me): (&Option<T>, bool)| {
            if is_for_me && let Some(theirs) = theirs {
                total = total.take().map(|total| merge(total, theirs.clone()));
            }
        };
        nfold(take, (&totals, is_for_me), ());
        let total = total.expect("it is put back");
        (total.clone(), (enough > 0.0).then_some(total))
    })
}

/// The weight of a neighbour that is `descent` nearer to the sources and `length` away. It is
/// finite, and 0 for one that is no nearer or not yet heard.
#[inline]
fn weigh(descent: f64, length: f64, range: f64) -> f64 {
    let weight = max(0.0, descent) * max(LEAST_RELIABILITY, 1.0 - length / range);
    either(weight < f64::INFINITY, weight, 0.0)
}
